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

    /// <summary>The least squared distance at which two are not on one spot.</summary>
    private const float Apart = 1e-30f;

    private readonly float[] _tags = [.. Enumerable.Range(0, Tags).Select(BitConverter.Int32BitsToSingle)];
    private AlignedBuffer<T> _keys = new(0), _least = new(0);
    private AlignedBuffer<Rank> _ranks = new(0);

    /// <summary>The candidates' places in the region's order.</summary>
    private float[] _close = [];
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
        int k = (int)Across<T>.Greatest(most & (range > 0f));
        Fit(block.NearCount + 32, k + 1);
        var ranks = _ranks.Span[..k];
        var box = new Box(party);
        Cache.Expect(party.Walkers.All[Math.Max(block.Near[2].First, block.Near[2].End - 2 * T.Lanes)..block.Near[2].End]);
        for (float look = _lookedLast * 1.06f, needed; k > 0; look = Math.Min(needed, look * 1.6f))
        {
            int count = Close(party, block, box, look);
            if (sight is not null || count > Tags || !RankByTags(party, count, range * range, _ranks.Span[..(k + 1)], walls))
            {
                Insert(party, _close.AsSpan(0, count), range * range, ranks, walls);
            }

            T farthest = 0f, wanted = most;
            foreach (ref readonly var rank in ranks)
            {
                (farthest, wanted) = (T.Max(farthest, (wanted > 0f) & rank.Squared), wanted - 1f);
            }

            if ((needed = MathF.Sqrt(Across<T>.Greatest(farthest))) <= look)
            {
                _lookedLast = Math.Max(0.25f, needed);
                break;
            }
        }

        T counts = 0f;
        foreach (ref var rank in ranks)
        {
            T index = T.Select(most > 0f, T.Load(rank.Index), Nobody);
            T.Store(index, ref rank.Index);
            (counts, most) = (counts + ((index > Nobody) & 1f), most - 1f);
        }

        Count = float.ConvertToIntegerNative<int>(Across<T>.Greatest(counts));
    }

    private void Fit(int candidates, int ranks)
    {
        if (_close.Length < candidates)
        {
            (_close, _keys) = (new float[2 * candidates], new(2 * candidates));
        }

        if (_ranks.Length < ranks)
        {
            (_ranks, _least) = (new(ranks), new(Ranking<T>.Room(ranks + 1)));
        }
    }

    /// <summary>Lists at least all who are within a distance of any member, each with a key for every lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Close(in Party<T> party, in Block block, in Box box, float distance)
    {
        int count = 0;
        for (int strip = 0; strip < 3; strip++)
        {
            for (var (first, end) = block.Near[strip]; first < end; first += BitSet.Size)
            {
                // The margin covers the rounding of the root that the distance is compared with.
                count = Tag(party, first, box.Near(party.Walkers, first, Math.Min(BitSet.Size, end - first), distance * distance * 1.001f), count);
            }
        }

        return count;
    }

    /// <summary>Adds some of those from one place in the order on to the candidates, and gives the new count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Tag(in Party<T> party, int first, ulong chosen, int count)
    {
        var position = party.Walkers.PositionsFrom<T>(party.First);
        var keys = _keys.Span[..(count + BitOperations.PopCount(chosen))];
        var numbers = _close.AsSpan(0, keys.Length);
        var tags = _tags.AsSpan(0, Tags);
        party.Walkers.Columns(out var x, out var y);
        T untagged = BitConverter.Int32BitsToSingle(-Tags);
        for (; (uint)count < keys.Length; count++, chosen &= chosen - 1)
        {
            int number = first + BitOperations.TrailingZeroCount(chosen);
            var offset = new WideVec<T>(x[number], y[number]) - position;
            keys[count] = (offset.Dot(offset) & untagged) | tags[count & (Tags - 1)];
            numbers[count] = number;
        }

        return count;
    }

    /// <summary>
    /// The quick way: each candidate's number replaces the last bits of their squared distance, so that minima and maxima
    /// alone sort both. False if that leaves the order of two in doubt; the rank past the last is there to show it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool RankByTags(in Party<T> party, int count, T limit, Span<Rank> ranks, LaneWalls<T>? walls)
    {
        var keys = _keys.Span[..count];
        if (walls is not null)
        {
            HideUnseen(party, keys, walls);
        }

        // The first is the lane's own person, unless somebody stands on the same spot.
        var least = _least.Span[..Ranking<T>.Room(ranks.Length + 1)];
        Ranking<T>.Sift(keys, least);
        ReadOnlySpan<float> numbers = _close.AsSpan(0, (count + 2 * T.Lanes - 1) & -(2 * T.Lanes));
        T tag = BitConverter.Int32BitsToSingle(Tags - 1), doubt = (limit > 0f) & (least[1] < Apart), bound = limit & ~tag;
        for (int i = 0; i < ranks.Length - 1; i++)
        {
            T key = least[i + 1], atMost = key | tag, found = atMost < limit;
            doubt |= T.Select(found, ~(least[i + 2] > atMost), (limit > 0f) & ~((key & ~tag) > bound));
            T.Store(T.Select(found, Across<T>.Lookup(numbers, key & tag & found), Nobody), ref ranks[i].Index);
            ranks[i].Squared = T.Min(atMost, limit);
        }

        return !T.Any(doubt);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void HideUnseen(in Party<T> party, Span<T> keys, LaneWalls<T> walls)
    {
        var position = party.Walkers.PositionsFrom<T>(party.First);
        T height = T.Load(party.Lanes.Height);
        for (int i = 0; i < keys.Length; i++)
        {
            ref readonly var other = ref party.Walkers.All[float.ConvertToIntegerNative<int>(_close[i])];
            keys[i] = T.Select(InView(walls, new WideVec<T>(other.Position.X, other.Position.Y) - position, height - other.Height), keys[i], float.MaxValue);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T InView(LaneWalls<T> walls, WideVec<T> offset, T rise) => (T.Abs(rise) < Person.SameLevel) & ~LaneWalls<T>.Hide(walls.All, offset);

    /// <summary>Each candidate goes in behind all who are as near, and the rest move down.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Insert(in Party<T> party, ReadOnlySpan<float> candidates, T limit, Span<Rank> ranks, LaneWalls<T>? walls)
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

    /// <summary>The bounds of a party's members.</summary>
    private readonly struct Box
    {
        public readonly float Left, Right, Bottom, Top;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Box(in Party<T> party)
        {
            var first = party.Walkers.All[party.First].Position;
            var at = WideVec<T>.Select(T.Load(LaneRow.Numbers) < party.Members.Length, party.Walkers.PositionsFrom<T>(party.First), new(first.X, first.Y));
            (Left, Right, Bottom, Top) = (-Across<T>.Greatest(-at.X), Across<T>.Greatest(at.X), -Across<T>.Greatest(-at.Y), Across<T>.Greatest(at.Y));
        }

        /// <summary>The set of those, from one place in the order on, who are nearer to the box than a limit. Here the lanes hold the candidates.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public ulong Near(Walkers walkers, int first, int count, float squaredLimit)
        {
            T left = Left, right = Right, bottom = Bottom, top = Top, limit = squaredLimit;
            ulong near = 0;
            for (int i = 0; i < count; i += T.Lanes)
            {
                var at = walkers.PositionsFrom<T>(first + i);
                T across = T.Max(T.Max(left - at.X, at.X - right), 0f), up = T.Max(T.Max(bottom - at.Y, at.Y - top), 0f);
                near |= (ulong)T.Bits(across * across + up * up < limit) << i;
            }

            return near & (ulong.MaxValue >> (BitSet.Size - count));
        }
    }

    private struct Rank
    {
        public LaneRow Index;
        public T Squared;
    }
}
