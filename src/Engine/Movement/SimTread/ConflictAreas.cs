using System.Runtime.CompilerServices;
using DistCrowd.Engine.Movement.Rigid;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Regions;

namespace DistCrowd.Engine.Movement.SimTread;

/// <summary>
/// The conflict areas of one block of people, one to a lane. An area is the body, swept ahead from its tentative position.
/// A tick goes through all blocks in each round, so they are small and lie in one array.
/// </summary>
internal struct ConflictAreas<T>
    where T : unmanaged, IWide<T>
{
    private LaneRow _x, _y, _aheadX, _aheadY, _length, _radius;

    /// <summary>The people, and all who are near them.</summary>
    public Block Block;

    /// <summary>Where this block's entries lie in its region's <see cref="Rivals{T}"/>.</summary>
    public Range Apart, Touching;

    /// <summary>One bit for each lane that has an area. Someone who stays put has none.</summary>
    public uint Moving;

    /// <summary>Whether any area has moved since the last test.</summary>
    public bool HasChanged;

    /// <summary>The body's radius, and what is left to spare.</summary>
    public static float Girth(float radius) => radius + Fan<T>.Spare / 2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Admit(int lane, float radius) => (_radius[LaneRow.Index(lane)], Moving) = (Girth(radius), Moving | (1u << lane));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int lane, Vec start, Vec ahead, float length)
    {
        lane = LaneRow.Index(lane);
        (_x[lane], _y[lane], _aheadX[lane], _aheadY[lane], _length[lane]) = (start.X, start.Y, ahead.X, ahead.Y, length);
    }

    /// <summary>One bit for each lane that has somebody's tentative body in its area.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public readonly uint InConflict(Rivals<T> rivals, ReadOnlySpan<Tentative> bodies)
    {
        var others = rivals.Others[Apart];
        var lanes = rivals.Lanes[Apart][..others.Length];
        var touching = rivals.Touching[Touching];
        WideVec<T> start = WideVec<T>.Load(_x, _y), ahead = WideVec<T>.Load(_aheadX, _aheadY);
        T length = T.Load(_length), radius = T.Load(_radius);
        uint conflict = 0;
        for (int i = 0; i < others.Length; i++)
        {
            ref readonly var body = ref bodies[others[i]];
            T contact = radius + body.Radius;
            conflict |= Sieve<T>.Negative(SquaredDistance(body, start, ahead, length) - contact * contact) & lanes[i];
        }

        foreach (ref readonly var pair in touching)
        {
            conflict |= T.Bits(SquaredDistance(bodies[pair.Other], start, ahead, length) < pair.SquaredLimit) & pair.Lane;
        }

        return conflict & Moving;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T SquaredDistance(in Tentative body, WideVec<T> start, WideVec<T> ahead, T length)
    {
        var offset = new WideVec<T>(body.X, body.Y) - start;
        T along = ahead.Dot(offset), aside = ahead.Cross(offset), beyond = along - T.Min(T.Max(along, 0f), length);
        return beyond * beyond + aside * aside;
    }
}
