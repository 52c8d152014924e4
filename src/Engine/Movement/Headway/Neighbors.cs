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
    public Vec Velocity;
    public Vec Course;
    public float Radius;
    public float Slim;
    public float Wariness;
    public float Stream;
}

/// <summary>Finds whom the people of one block can see: within their sight, on their level and not behind a wall.</summary>
internal sealed class Neighbors<T>
    where T : unmanaged, IWide<T>
{
    public const float Unseen = 1000;

    private static readonly float[] LaneNumbers = [.. Enumerable.Range(0, VectorLanes.Most).Select(lane => (float)lane)];

    private int[] _close = [];
    private AlignedBuffer<Neighbor<T>> _found = new(0);
    private int _count;

    /// <summary>In the region's order.</summary>
    public ReadOnlySpan<Neighbor<T>> All => _found.Span[.._count];

    /// <summary>A lane with a sight of 0 sees nobody.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Find(Bodies bodies, in Block block, T sight, LaneWalls<T> walls)
    {
        var position = WideVec<T>.Load(bodies.X, bodies.Y, block.First);
        T height = T.Load(bodies.Z, block.First), lane = T.Load(LaneNumbers, 0), sightSquared = sight * sight;
        var close = Close(bodies, block, position, height, sightSquared);
        var found = _found.Span;
        var near = walls.All;
        int count = 0;
        foreach (int other in close)
        {
            var offset = new WideVec<T>(bodies.X[other], bodies.Y[other]) - position;
            T squared = offset.Dot(offset), order = (T)(other - block.First) - lane;
            T seen = (squared < sightSquared) & (T.Abs(height - bodies.Z[other]) < Person.SameLevel) & (T.Abs(order) > 0.5f) & ~LaneWalls<T>.Hide(near, offset);

            // Two on one spot part along a line that their order gives them.
            T distance = T.Max(T.Sqrt(squared), 1e-5f), away = T.Min(T.Max(order, -1f), 1f);
            ref var neighbor = ref found[count];
            neighbor.Towards = WideVec<T>.Select(squared > 1e-10f, offset * ((T)1f / distance), new(away * 0.8f, away * 0.6f));
            neighbor.Distance = T.Select(seen, distance, Unseen);
            (neighbor.Velocity, neighbor.Course) = (new(bodies.VelocityX[other], bodies.VelocityY[other]), new(bodies.CourseX[other], bodies.CourseY[other]));
            (neighbor.Radius, neighbor.Slim, neighbor.Wariness, neighbor.Stream) = (bodies.Radius[other], bodies.Slim[other], bodies.Wariness[other], bodies.Stream[other]);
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

        var (close, x, y, z) = (_close, bodies.X, bodies.Y, bodies.Z);
        int count = 0;
        foreach (var (first, end) in block.Near)
        {
            for (int other = first; other < end; other++)
            {
                var offset = new WideVec<T>(x[other], y[other]) - position;
                close[count] = other;
                count += T.Any((offset.Dot(offset) < sightSquared) & (T.Abs(height - z[other]) < Person.SameLevel)) ? 1 : 0;
            }
        }

        return close.AsSpan(0, count);
    }
}
