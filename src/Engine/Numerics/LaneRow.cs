using System.Runtime.CompilerServices;

namespace DistCrowd.Engine.Numerics;

/// <summary>One float for each lane of the widest vector: filled lane by lane and then read whole, or the other way round.</summary>
[InlineArray(VectorLanes.Most)]
internal struct LaneRow
{
    private float _first;

    /// <summary>Each lane's own number.</summary>
    public static readonly LaneRow Numbers = Count();

    /// <summary>The remainder tells the compiler that no bounds check is needed.</summary>
    public static int Index(int lane) => lane & (VectorLanes.Most - 1);

    private static LaneRow Count()
    {
        LaneRow row = default;
        for (int lane = 0; lane < VectorLanes.Most; lane++)
        {
            row[lane] = lane;
        }

        return row;
    }
}
