using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.People;
using DistCrowd.Engine.Stages.OpenGround;

namespace DistCrowd.Engine.Movement.Avoiding;

/// <summary>
/// Finds exactly the k nearest within range for each lane; of two who are equally near, the one first in
/// the region's order. It looks as far as the last block had to, and farther only if some lane is left short.
/// </summary>
internal sealed class NearestNeighbors<T>(MeshSight? sight)
    where T : unmanaged, IWide<T>
{
    private const float Nobody = -1;

    /// <summary>The least squared distance at which two are not on one spot.</summary>
    private const float Apart = 1e-30f;

    private readonly Candidates<T> _candidates = new();
    private AlignedBuffer<T> _least = new(0), _places = new(0), _squares = new(0);
    private float _lookedLast = 1;
    private int _count;

    /// <summary>Nearest first, each lane's neighbours' places in the region's order; negative once it has no more.</summary>
    public ReadOnlySpan<T> Places
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _places.Span[.._count];
    }

    public int PlaceOf(int rank, int lane) => (int)MemoryMarshal.Cast<T, float>(Places)[rank * T.Lanes + lane];

    /// <param name="avoiders">Whose neighbours.</param>
    /// <param name="blocks">Positioned at their block.</param>
    /// <param name="range">Metres; 0 for a lane that is to have none.</param>
    /// <param name="most">The k of each lane.</param>
    /// <param name="walls">In a venue, where nobody sees through a wall or onto another level; else null.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Find(in AvoidingBlock<T> avoiders, ref Blocks blocks, T range, T most, LaneWalls<T>? walls)
    {
        range &= most > 0f;
        int k = _count = float.ConvertToIntegerNative<int>(AcrossLanes<T>.Max(most & (range > 0f)));
        if (_places.Length < k)
        {
            _places = new(k);
            _squares = new(k);
            _least = new(Ranking<T>.PaddedLength(k + 2));
        }

        _candidates.Begin(avoiders);
        for (float look = _lookedLast * 1.06f, needed; k > 0; look = Math.Min(needed, look * 1.6f))
        {
            blocks.Look(look);
            var (first, end) = blocks.Current.Near[2];
            Cache.Prefetch(avoiders.Walkers.All[Math.Max(first, end - 2 * T.Lanes)..end]);
            _candidates.Choose(avoiders.Walkers, blocks.Current, look);
            if (sight is not null || !_candidates.HaveTags || !RankByTags(avoiders, k, range * range, walls))
            {
                Insert(avoiders, k, range * range, walls);
            }

            if ((needed = Trim(k, most)) <= look)
            {
                _lookedLast = float.MaxNative(0.25f, needed);
                break;
            }
        }
    }

    /// <summary>Drops those past each lane's k, and gives the distance of the farthest who is left, or the range if a lane is short.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float Trim(int k, T most)
    {
        Span<T> places = _places.Span[..k];
        Span<T> squares = _squares.Span[..k];
        T farthest = 0f, counts = 0f;
        for (int i = 0; i < places.Length; i++, most -= 1f)
        {
            T wanted = most > 0f;
            T place = places[i] = T.Select(wanted, places[i], Nobody);
            farthest = T.Max(farthest, wanted & squares[i]);
            counts = counts + ((place > Nobody) & 1f);
        }

        _count = float.ConvertToIntegerNative<int>(AcrossLanes<T>.Max(counts));
        return MathF.Sqrt(AcrossLanes<T>.Max(farthest));
    }

    /// <summary>Ranks the candidates by their rounded keys. False if two are too close to order that way; one extra rank is kept to detect this.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool RankByTags(in AvoidingBlock<T> avoiders, int k, T limit, LaneWalls<T>? walls)
    {
        var least = _least.Span[..Ranking<T>.PaddedLength(k + 2)];
        var all = _candidates.Keys(avoiders.Walkers);
        if (walls is not null)
        {
            HideUnseen(avoiders, all, walls);
        }

        Ranking<T>.SelectLeast(all, least);

        // The first is the lane's own person, unless somebody stands on the same spot.
        Span<T> places = _places.Span[..k];
        Span<T> squares = _squares.Span[..k];
        Span<T> keys = least.Slice(1, k);
        Span<T> next = least.Slice(2, k);
        T tag = _candidates.TagBits;
        T asks = limit > 0f;
        T doubt = asks & (least[1] < Apart);
        T bound = limit | tag;
        for (int i = 0; i < places.Length; i++)
        {
            T key = keys[i];
            T atMost = key | tag;
            T found = atMost < limit;
            doubt |= T.Select(found, ~(next[i] > atMost), asks & ~(atMost > bound));
            places[i] = T.Select(found, _candidates.PlaceOf(key & tag), Nobody);
            squares[i] = T.Min(atMost, limit);
        }

        return !T.Any(doubt);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void HideUnseen(in AvoidingBlock<T> avoiders, Span<T> keys, LaneWalls<T> walls)
    {
        var candidates = _candidates.List();
        var position = avoiders.Own.Motion.Position;
        T height = avoiders.Own.Height;
        for (int i = 0; i < candidates.Length; i++)
        {
            ref readonly var other = ref avoiders.Walkers.All[candidates[i]];
            keys[i] = T.Select(InView(walls, new WideVec<T>(other.Position.X, other.Position.Y) - position, height - other.Height), keys[i], float.MaxValue);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T InView(LaneWalls<T> walls, WideVec<T> offset, T rise) => (T.Abs(rise) < Person.SameLevel) & ~LaneWalls<T>.Hide(walls.All, offset);

    /// <summary>Each candidate goes in behind all who are as near, and the rest move down.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Insert(in AvoidingBlock<T> avoiders, int k, T limit, LaneWalls<T>? walls)
    {
        Span<T> places = _places.Span[..k];
        Span<T> squares = _squares.Span[..k];
        places.Fill(Nobody);
        squares.Fill(limit);
        var all = avoiders.Walkers.All;
        var position = avoiders.Own.Motion.Position;
        T self = T.Load(LaneRow.Numbers) + avoiders.First;
        T height = avoiders.Own.Height;
        foreach (int candidate in _candidates.List())
        {
            ref readonly var other = ref all[candidate];
            var offset = new WideVec<T>(other.Position.X, other.Position.Y) - position;
            T number = candidate;
            T squared = offset.Dot(offset);
            T seen = T.Abs(self - number) > 0f;
            if (walls is not null)
            {
                seen &= InView(walls, offset, height - other.Height);
            }
            else if (sight is not null)
            {
                seen = InSight(avoiders, candidate, seen & (squared < squares[^1]));
            }

            squared = T.Select(seen, squared, float.MaxValue);
            T pushed = squared;
            T pushedIndex = number;
            for (int rank = 0; rank < places.Length; rank++)
            {
                T held = squares[rank];
                T heldIndex = places[rank];
                T movesDown = squared < held;
                squares[rank] = T.Min(held, pushed);
                places[rank] = T.Select(movesDown, pushedIndex, heldIndex);
                pushed = T.Max(held, squared);
                pushedIndex = T.Select(movesDown, heldIndex, number);
            }
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private T InSight(in AvoidingBlock<T> avoiders, int candidate, T asked)
    {
        LaneRow seen = default;
        for (uint lanes = T.Bits(asked); lanes != 0; lanes &= lanes - 1)
        {
            int lane = BitOperations.TrailingZeroCount(lanes);
            seen[lane] = sight!.Sees(ref avoiders.Members[lane], ref avoiders.Scene.People.AtPlace(candidate), avoiders.Scene) ? 1 : 0;
        }

        return T.Load(seen) > 0f;
    }
}
