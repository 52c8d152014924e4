using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Numerics;

namespace DistCrowd.Engine.Movement;

/// <summary>What the person in each lane has decided: the first fields of a <see cref="Person"/>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct Wishes<T>
    where T : unmanaged, IWide<T>
{
    public WideVec<T> Heading, Aim;
    public T Pace, Speed, Radius, TimeGap;

    /// <summary>Integers, in the lanes' bits.</summary>
    public WallNumbers Walls;

    /// <summary>The mask of the lanes that hold one of the region's own people. The others' wishes mean nothing.</summary>
    public T Stepped;

    /// <summary>False if all are ghosts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Take(ReadOnlySpan<Person> members)
    {
        ulong own = 0;
        for (int lane = 0; lane < members.Length; lane++)
        {
            own |= BitSet.Of(lane, members[lane].Presence == Presence.Own);
        }

        Gathering<T>.Fetch<Person, Fetched, Wishes<T>>(members, [T.Load(LaneRow.Numbers)], new(ref this));
        Stepped = T.IsNotEmpty(LaneSets<T>.OneEach(0) & BitConverter.Int32BitsToSingle((int)own));
        return own != 0;
    }

    [InlineArray(NearestWalls.Count)]
    internal struct WallNumbers
    {
        private T _first;
    }

    [InlineArray(8 + NearestWalls.Count)]
    private struct Fetched
    {
        private T _first;
    }
}
