using System.Runtime.CompilerServices;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Regions;

namespace DistCrowd.Engine.Movement.Headway;

/// <summary>What can be seen of someone, beside where they are.</summary>
internal struct Looks<T>
    where T : unmanaged, IWide<T>
{
    public WideVec<T> Velocity, Course;
    public T Radius, Slim, Wariness, Urge, Stream;
}

/// <summary>One neighbour of each lane's person, with their direction and distance.</summary>
internal struct Neighbor<T>
    where T : unmanaged, IWide<T>
{
    public WideVec<T> Towards;

    /// <summary><see cref="Neighbors{T}.Unseen"/> in the lanes that see nobody here.</summary>
    public T Distance;
    public Looks<T> Looks;
}

/// <summary>
/// Finds whom the people of one block can see: within their sight, on their level and not behind a wall. Each sees a fifth
/// of those who are near the block, so each lane first marks its own in a set of bits, and then picks them out one by one.
/// </summary>
internal sealed class Neighbors<T>
    where T : unmanaged, IWide<T>
{
    public const float Unseen = 1000;

    private AlignedBuffer<Neighbor<T>> _found = new(0);
    private WideVec<T> _position;
    private T _height, _sightSquared;

    /// <summary>The length of each lane's list, and of the longest.</summary>
    private T _counts;
    private int _count;

    /// <summary>In each lane, in the region's order.</summary>
    public ReadOnlySpan<Neighbor<T>> All
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _found.Span[.._count];
    }

    /// <summary>A lane with a sight of 0 sees nobody.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Find(Bodies bodies, in Block block, T sight, LaneWalls<T> walls)
    {
        var own = bodies.From(block.First);
        (_position, _height, _sightSquared, _counts, _count) = (new(own.Load<T>(Feature.X), own.Load<T>(Feature.Y)), own.Load<T>(Feature.Height), sight * sight, 0f, 0);
        foreach (var (first, end) in block.Near)
        {
            for (int start = first; start < end; start += 2 * T.Lanes)
            {
                if (_found.Length < _count + 2 * T.Lanes)
                {
                    Grow();
                }

                PickOut(bodies.From(start), Math.Min(2 * T.Lanes, end - start), start - block.First);
            }
        }

        Measure(walls);
    }

    private void Grow()
    {
        var roomier = new AlignedBuffer<Neighbor<T>>(2 * _count + 4 * T.Lanes);
        All.CopyTo(roomier.Span);
        _found = roomier;
    }

    /// <summary>For each lane, the set of those who are within its sight and on its level.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Mark(Bodies.Rows others, int count)
    {
        T x = _position.X, y = _position.Y, z = _height, limit = _sightSquared, level = Person.SameLevel, marked = 0f;
        ref float otherX = ref others[Feature.X, 0], otherY = ref others[Feature.Y, 0], otherZ = ref others[Feature.Height, 0];
        for (nint i = count - 1; i >= 0; i--)
        {
            T dx = x - Unsafe.Add(ref otherX, i), dy = y - Unsafe.Add(ref otherY, i);
            marked = T.Push(marked, dx * dx + dy * dy < T.Select(T.Abs(z - Unsafe.Add(ref otherZ, i)) < level, limit, 0f));
        }

        return marked;
    }

    /// <summary>Adds to each lane's list. For now a neighbour's position stands in for their direction, and how far ahead they are in the order for their distance.</summary>
    /// <param name="others">Two vectors' worth of people.</param>
    /// <param name="count">How many of them count.</param>
    /// <param name="ahead">How many places the first of them is ahead of the first lane's person.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PickOut(Bodies.Rows others, int count, int ahead)
    {
        T marked = Mark(others, count) & ~BitSets<T>.OneEach(-ahead), counts = _counts, own = T.Load(LaneRow.Numbers) - ahead;
        Choice<T> x = new(others, Feature.X), y = new(others, Feature.Y), velocityX = new(others, Feature.VelocityX), velocityY = new(others, Feature.VelocityY);
        Choice<T> courseX = new(others, Feature.CourseX), courseY = new(others, Feature.CourseY), radius = new(others, Feature.Radius), slim = new(others, Feature.Slim);
        Choice<T> wariness = new(others, Feature.Wariness), urge = new(others, Feature.Urge), stream = new(others, Feature.Stream);
        var found = _found.Span;

        // The lists differ in length, so a lane waits until the turn that is its list's end.
        float shortest = -Across<T>.Greatest(T.Select(T.IsNotEmpty(marked), -counts, -_count));
        int turn = float.ConvertToIntegerNative<int>(shortest);
        for (T due = shortest + 1; T.Any(marked); due += 1f)
        {
            T takes = T.IsNotEmpty(marked) & (counts < due), rest = marked, place = T.Pop(ref rest);
            (marked, counts) = (T.Select(takes, rest, marked), T.Select(takes, due, counts));
            ref var neighbor = ref found[turn++];
            neighbor.Towards = WideVec<T>.Select(takes, new(x.At(place), y.At(place)), neighbor.Towards);
            neighbor.Distance = T.Select(takes, T.Whole(place) - own, neighbor.Distance);
            ref var looks = ref neighbor.Looks;
            looks.Velocity = WideVec<T>.Select(takes, new(velocityX.At(place), velocityY.At(place)), looks.Velocity);
            looks.Course = WideVec<T>.Select(takes, new(courseX.At(place), courseY.At(place)), looks.Course);
            looks.Radius = T.Select(takes, radius.At(place), looks.Radius);
            looks.Slim = T.Select(takes, slim.At(place), looks.Slim);
            looks.Wariness = T.Select(takes, wariness.At(place), looks.Wariness);
            looks.Urge = T.Select(takes, urge.At(place), looks.Urge);
            looks.Stream = T.Select(takes, stream.At(place), looks.Stream);
        }

        (_counts, _count) = (counts, Math.Max(_count, turn));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Measure(LaneWalls<T> walls)
    {
        var position = _position;
        var near = walls.All;
        T left = _counts;
        foreach (ref var neighbor in _found.Span[.._count])
        {
            var offset = neighbor.Towards - position;
            T squared = offset.Dot(offset), distance = T.Max(T.Sqrt(squared), 1e-5f), seen = left > 0f, onOneSpot = seen & (squared < 1e-10f);
            neighbor.Towards = offset * ((T)1f / distance);
            if (T.Any(onOneSpot))
            {
                // Two on one spot part along a line that their order gives them.
                T away = T.Select(neighbor.Distance > 0f, 1f, -1f);
                neighbor.Towards = WideVec<T>.Select(onOneSpot, new(away * 0.8f, away * 0.6f), neighbor.Towards);
            }

            neighbor.Distance = T.Select(seen & ~LaneWalls<T>.Hide(near, offset), distance, Unseen);
            left -= 1f;
        }
    }
}
