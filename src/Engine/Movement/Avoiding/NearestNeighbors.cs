using System.Numerics;
using System.Runtime.CompilerServices;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.OpenGround;
using DistCrowd.Engine.Regions;

namespace DistCrowd.Engine.Movement.Avoiding;

/// <summary>
/// Finds exactly the k nearest within range for each lane; of two who are equally near, the one first in
/// the region's order. It looks as far as the last block had to, and farther only if some lane is left short.
/// </summary>
internal sealed class NearestNeighbors<T>(MeshSight? sight)
    where T : unmanaged, IWide<T>
{
    private const float Nobody = -1;
    private const int Tags = 256;

    private AlignedBuffer<Rank> _ranks = new(0);
    private int[] _close = [];
    private float _lookedLast = 1;

    /// <summary>The most neighbours that any lane has.</summary>
    public int Count { get; private set; }

    /// <summary>For each lane, the place in the region's order of its so-manieth nearest; negative if it has no more.</summary>
    public ref readonly LaneRow this[int rank]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref _ranks.Span[rank].Index;
    }

    /// <param name="party">Whose neighbours.</param>
    /// <param name="block">Where they are in the order.</param>
    /// <param name="range">Metres; 0 for a lane that is to have none.</param>
    /// <param name="most">The k of each lane.</param>
    /// <param name="walls">In a venue, where nobody sees through a wall or onto another level; else null.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Find(in Party<T> party, in Block block, T range, T most, LaneWalls<T>? walls)
    {
        range &= most > 0f;
        int k = (int)Greatest(most & (range > 0f));
        (_close, _ranks) = (_close.Length < block.NearCount + T.Lanes ? new int[2 * block.NearCount + T.Lanes] : _close, _ranks.Length <= k ? new(k + 1) : _ranks);
        var ranks = _ranks.Span[..k];
        for (float look = _lookedLast * 1.06f, needed; k > 0; look = Math.Min(needed, look * 1.6f))
        {
            var candidates = Close(party, block, look);
            if (sight is not null || candidates.Length > Tags || !RankByTags(party, candidates, range * range, _ranks.Span[..(k + 1)], walls))
            {
                Insert(party, candidates, range * range, ranks, walls);
            }

            T farthest = 0f;
            for (int i = 0; i < k; i++)
            {
                farthest = T.Select(most > i, ranks[i].Squared, farthest);
            }

            if ((needed = MathF.Sqrt(Greatest(farthest))) <= look)
            {
                _lookedLast = Math.Max(0.25f, needed);
                break;
            }
        }

        Count = 0;
        for (int i = 0; i < k; i++)
        {
            T index = T.Select(most > i, T.Load(ranks[i].Index), Nobody);
            T.Store(index, ref ranks[i].Index);
            Count += T.Any(index > Nobody) ? 1 : 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Greatest(T values)
    {
        Unsafe.SkipInit(out LaneRow row);
        T.Store(values, ref row);
        float greatest = 0;
        for (int lane = 0; lane < T.Lanes; lane++)
        {
            greatest = float.MaxNative(greatest, row[lane]);
        }

        return greatest;
    }

    /// <summary>At least all who are within a distance of any member. Here the lanes hold the candidates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<int> Close(in Party<T> party, in Block block, float distance)
    {
        var members = party.Walkers.All.Slice(block.First, block.Count);
        Vec low = members[0].Position, high = low;
        foreach (ref readonly var member in members)
        {
            low = new(float.MinNative(low.X, member.Position.X), float.MinNative(low.Y, member.Position.Y));
            high = new(float.MaxNative(high.X, member.Position.X), float.MaxNative(high.Y, member.Position.Y));
        }

        // The margin covers the rounding of the root that the distance is compared with.
        T left = low.X, right = high.X, bottom = low.Y, top = high.Y, limit = distance * distance * 1.001f;
        var (close, count) = (_close, 0);
        foreach (var (first, end) in block.Near)
        {
            for (int start = first; start < end; start += T.Lanes)
            {
                var at = party.Walkers.PositionsFrom<T>(start);
                T across = T.Max(T.Max(left - at.X, at.X - right), 0f), up = T.Max(T.Max(bottom - at.Y, at.Y - top), 0f);
                for (uint near = T.Bits(across * across + up * up < limit) & ((1u << Math.Min(T.Lanes, end - start)) - 1); near != 0; near &= near - 1)
                {
                    close[count++] = start + BitOperations.TrailingZeroCount(near);
                }
            }
        }

        return close.AsSpan(0, count);
    }

    /// <summary>
    /// The quick way: each candidate's number replaces the last bits of their squared distance, so that minima and maxima
    /// alone sort both. False if that leaves the order of two in doubt; the rank past the last is there to show it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool RankByTags(in Party<T> party, ReadOnlySpan<int> candidates, T limit, Span<Rank> ranks, LaneWalls<T>? walls)
    {
        var all = party.Walkers.All;
        var position = party.Walkers.PositionsFrom<T>(party.First);
        T self = T.Load(LaneRow.Numbers) + party.First, height = T.Load(party.Lanes.Height), tag = BitConverter.Int32BitsToSingle(Tags - 1), held = float.MaxValue;
        foreach (ref var rank in ranks)
        {
            rank.Squared = float.MaxValue;
        }

        // Two go down the ranks together, which halves the loads and stores.
        for (int i = 0; i < candidates.Length; i++)
        {
            ref readonly var other = ref all[candidates[i]];
            var offset = new WideVec<T>(other.Position.X, other.Position.Y) - position;
            T squared = offset.Dot(offset), seen = (squared < limit) & (T.Abs(self - candidates[i]) > 0f);
            if (walls is not null)
            {
                seen &= InView(walls, offset, height - other.Height);
            }

            T key = T.Select(seen, (T.Max(squared, 1e-30f) & ~tag) | BitConverter.Int32BitsToSingle(i), float.MaxValue);
            if (((candidates.Length - i) & 1) == 0)
            {
                held = key;
                continue;
            }

            foreach (ref var rank in ranks)
            {
                T nearer = T.Min(rank.Squared, key);
                (key, rank.Squared, held) = (T.Max(rank.Squared, key), T.Min(nearer, held), T.Max(nearer, held));
            }
        }

        T doubt = 0f;
        for (int i = 0; i < ranks.Length - 1; i++)
        {
            ref var rank = ref ranks[i];
            T found = rank.Squared < float.MaxValue, atMost = rank.Squared | tag;
            doubt |= found & ~(ranks[i + 1].Squared > atMost);
            T.Store(rank.Squared & tag & found, ref rank.Index);
            for (int lane = 0; lane < T.Lanes; lane++)
            {
                rank.Index[lane] = candidates[BitConverter.SingleToInt32Bits(rank.Index[lane])];
            }

            T.Store(T.Select(found, T.Load(rank.Index), Nobody), ref rank.Index);
            rank.Squared = T.Min(atMost, limit);
        }

        return !T.Any(doubt);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T InView(LaneWalls<T> walls, WideVec<T> offset, T rise) => (T.Abs(rise) < Person.SameLevel) & ~LaneWalls<T>.Hide(walls.All, offset);

    /// <summary>Each candidate goes in behind all who are as near, and the rest move down.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Insert(in Party<T> party, ReadOnlySpan<int> candidates, T limit, Span<Rank> ranks, LaneWalls<T>? walls)
    {
        foreach (ref var rank in ranks)
        {
            rank.Squared = limit;
            T.Store(Nobody, ref rank.Index);
        }

        var all = party.Walkers.All;
        var position = party.Walkers.PositionsFrom<T>(party.First);
        T self = T.Load(LaneRow.Numbers) + party.First, height = T.Load(party.Lanes.Height);
        foreach (int candidate in candidates)
        {
            ref readonly var other = ref all[candidate];
            var offset = new WideVec<T>(other.Position.X, other.Position.Y) - position;
            T number = candidate, squared = offset.Dot(offset), seen = T.Abs(self - number) > 0f;
            if (walls is not null)
            {
                seen &= InView(walls, offset, height - other.Height);
            }
            else if (sight is not null)
            {
                seen = InSight(party, candidate, seen & (squared < ranks[^1].Squared));
            }

            squared = T.Select(seen, squared, float.MaxValue);
            T pushed = squared, pushedIndex = number;
            foreach (ref var rank in ranks)
            {
                T held = rank.Squared, heldIndex = T.Load(rank.Index), movesDown = squared < held;
                rank.Squared = T.Min(held, pushed);
                T.Store(T.Select(movesDown, pushedIndex, heldIndex), ref rank.Index);
                (pushed, pushedIndex) = (T.Max(held, squared), T.Select(movesDown, heldIndex, number));
            }
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private T InSight(in Party<T> party, int candidate, T asked)
    {
        LaneRow seen = default;
        for (uint lanes = T.Bits(asked); lanes != 0; lanes &= lanes - 1)
        {
            int lane = BitOperations.TrailingZeroCount(lanes);
            seen[lane] = sight!.Sees(ref party.Members[lane], ref party.Scene.People.All[candidate], party.Scene) ? 1 : 0;
        }

        return T.Load(seen) > 0f;
    }

    private struct Rank
    {
        public LaneRow Index;
        public T Squared;
    }
}
