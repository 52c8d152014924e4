using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Regions;

namespace DistCrowd.Engine.Movement.Headway;

/// <summary>One neighbour of each lane's person, with their direction and distance.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct Neighbor<T>
    where T : unmanaged, IWide<T>
{
    public Looks<T> Looks;
    public WideVec<T> Towards;

    /// <summary><see cref="Neighbors{T}.Unseen"/> in the lanes that see nobody here.</summary>
    public T Distance;

    /// <summary>The kernel's notes: whether they go ahead of the lane's person, and at what distance the two touch.</summary>
    public T Leads, Contact;
}

/// <summary>
/// Finds whom the people of one block can see: within their sight, on their level and not behind a wall. Each sees a fifth
/// of those who are near the block, so each lane first marks its own in sets of bits, and then picks them out one by one.
/// </summary>
internal sealed class Neighbors<T>
    where T : unmanaged, IWide<T>
{
    public const float Unseen = 1000;

    private const float Nobody = -1;

    private AlignedBuffer<Marks> _marks = new(0);
    private AlignedBuffer<T> _places = new(0);
    private AlignedBuffer<Neighbor<T>> _found = new(0);
    private int _count;

    /// <summary>In each lane, in the region's order.</summary>
    public Span<Neighbor<T>> All
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _found.Span[.._count];
    }

    /// <summary>A lane with a sight of 0 sees nobody.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Find(ReadOnlySpan<Body> bodies, in Block block, in Looks<T> own, in T sight, LaneWalls<T> walls)
    {
        if (_places.Length < block.NearCount)
        {
            (_places, _marks) = (new(2 * block.NearCount), new(2 * block.NearCount / LaneSets<T>.Size + 4));
        }

        _count = List(_marks.Span[..Mark(bodies, block, own, sight)], _places.Span);
        Gathering<T>.Fetch<Body, Looks<T>, Neighbor<T>>(bodies, _places.Span[.._count], AlignedBuffer<Neighbor<T>>.Fit(ref _found, _count));
        Measure(block.First, own.Position, walls.All);
    }

    /// <summary>Takes each lane's members out of the sets in order, and gives the length of the longest list.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int List(Span<Marks> sets, Span<T> places)
    {
        for (int count = 0; ; count++)
        {
            T taken = 0f, first = 0f, served = 0f;
            foreach (ref var set in sets)
            {
                T members = set.Members, least = T.Least(members) & ~served;
                set.Members = members & ~least;
                taken |= least;
                first = T.Select(served, first, set.First);
                served |= T.IsNotEmpty(members);
            }

            if (!T.Any(served))
            {
                return count;
            }

            places[count] = T.Select(served, first + T.OnlyMember(taken), Nobody);
        }
    }

    /// <summary>Gives the number of sets that have a member in any lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Mark(ReadOnlySpan<Body> bodies, in Block block, in Looks<T> own, in T sight)
    {
        T x = own.Position.X, y = own.Position.Y, z = own.Height, limit = sight * sight, level = Person.SameLevel;
        var sets = _marks.Span;
        int count = 0;
        for (int strip = 0; strip < 3; strip++)
        {
            for (var (start, end) = block.Near[strip]; start < end; start += LaneSets<T>.Size)
            {
                var others = bodies.Slice(start, Math.Min(LaneSets<T>.Size, end - start));
                T marked = 0f;
                for (int i = others.Length - 1; i >= 0; i--)
                {
                    ref readonly var other = ref others[i];
                    T dx = x - other.Position.X, dy = y - other.Position.Y;
                    marked = T.Push(marked, (dx * dx + dy * dy < limit) & (T.Abs(z - other.Height) < level));
                }

                marked &= ~LaneSets<T>.OneEach(block.First - start);
                if (T.Any(marked))
                {
                    (sets[count].Members, sets[count++].First) = (marked, start);
                }
            }
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Measure(int first, in WideVec<T> position, ReadOnlySpan<LaneWalls<T>.Seen> walls)
    {
        var found = _found.Span[.._count];
        var places = _places.Span[..found.Length];
        T own = T.Load(LaneRow.Numbers) + first;
        for (int i = 0; i < found.Length; i++)
        {
            ref var neighbor = ref found[i];
            T seen = places[i] > Nobody;
            var offset = neighbor.Looks.Position - position;
            T squared = offset.Dot(offset), distance = T.Max(T.Sqrt(squared), 1e-5f), onOneSpot = seen & (squared < 1e-10f);
            neighbor.Towards = offset * ((T)1f / distance);
            if (T.Any(onOneSpot))
            {
                // Two on one spot part along a line that their order gives them.
                T away = T.Select(places[i] > own, 1f, -1f);
                neighbor.Towards = WideVec<T>.Select(onOneSpot, new(away * 0.8f, away * 0.6f), neighbor.Towards);
            }

            neighbor.Distance = T.Select(seen & ~LaneWalls<T>.Hide(walls, offset), distance, Unseen);
        }
    }

    /// <summary>Whom each lane has marked among those from one place in the order on.</summary>
    private struct Marks
    {
        public T Members, First;
    }
}
