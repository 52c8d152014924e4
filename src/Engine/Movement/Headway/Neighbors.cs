using System.Runtime.CompilerServices;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Regions;

namespace DistCrowd.Engine.Movement.Headway;

/// <summary>Someone whom at least one lane sees, with their direction and distance from each lane's person.</summary>
internal struct Neighbor<T>
    where T : unmanaged, IWide<T>
{
    public WideVec<T> Towards;

    /// <summary><see cref="Neighbors{T}.Unseen"/> in the lanes that do not see them.</summary>
    public T Distance;
    public Looks Looks;
}

/// <summary>Finds whom the people of one block can see: within their sight, on their level and not behind a wall.</summary>
internal sealed class Neighbors<T>
    where T : unmanaged, IWide<T>
{
    public const float Unseen = 1000;

    private int[] _close = [];
    private AlignedBuffer<Neighbor<T>> _found = new(0);
    private int _count;

    /// <summary>In the region's order.</summary>
    public ReadOnlySpan<Neighbor<T>> All
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _found.Span[.._count];
    }

    /// <summary>A lane with a sight of 0 sees nobody.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Find(Bodies bodies, in Block block, WideVec<T> position, T height, T sight, LaneWalls<T> walls)
    {
        T lane = T.Load(LaneRow.Numbers), sightSquared = sight * sight;
        var close = Close(bodies, block, position, height, sightSquared);
        var found = _found.Span;
        var near = walls.All;
        var all = bodies.All;
        int count = 0, first = block.First;
        foreach (int other in close)
        {
            ref readonly var body = ref all[other];
            var offset = new WideVec<T>(body.Position.X, body.Position.Y) - position;
            T squared = offset.Dot(offset), apart = squared > 1e-10f, distance = T.Max(T.Sqrt(squared), 1e-5f);
            T seen = (squared < sightSquared) & (T.Abs(height - body.Height) < Person.SameLevel) & ~LaneWalls<T>.Hide(near, offset);
            ref var neighbor = ref found[count];
            neighbor.Towards = offset * ((T)1f / distance);
            if (T.Any(~apart))
            {
                // Nobody sees themselves, and two on one spot part along a line that their order gives them.
                T away = T.Min(T.Max((T)(other - first) - lane, -1f), 1f);
                seen &= T.Abs(away) > 0.5f;
                neighbor.Towards = WideVec<T>.Select(apart, neighbor.Towards, new(away * 0.8f, away * 0.6f));
            }

            neighbor.Distance = T.Select(seen, distance, Unseen);
            neighbor.Looks = body.Looks;
            count += T.Any(seen) ? 1 : 0;
        }

        _count = count;
    }

    /// <summary>A first sifting by distance alone. It has no branch, as the processor could not guess one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<int> Close(Bodies bodies, in Block block, WideVec<T> position, T height, T sightSquared)
    {
        if (_close.Length < block.NearCount)
        {
            (_close, _found) = (new int[2 * block.NearCount], new(2 * block.NearCount));
        }

        var close = _close;
        T x = position.X, y = position.Y, z = height, limit = sightSquared, level = Person.SameLevel;
        int count = 0;
        foreach (var (first, end) in block.Near)
        {
            int other = first;
            foreach (ref readonly var body in bodies.All[first..end])
            {
                T dx = x - body.Position.X, dy = y - body.Position.Y;
                close[count] = other++;
                count += T.Any((dx * dx + dy * dy < limit) & (T.Abs(z - body.Height) < level)) ? 1 : 0;
            }
        }

        return close.AsSpan(0, count);
    }
}
