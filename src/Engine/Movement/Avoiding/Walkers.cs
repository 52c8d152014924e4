using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.People;

namespace DistCrowd.Engine.Movement.Avoiding;

/// <summary>Someone as they were when the tick began.</summary>
internal struct Walker
{
    public Vec Position;
    public Vec Velocity;
    public Vec Facing;
    public float Radius;
    public float Height;
}

/// <summary>A <see cref="Walker"/> in each lane.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct WideWalker<T>
    where T : unmanaged, IWide<T>
{
    public WideMotion<T> Motion;
    public WideVec<T> Facing;
    public T Radius, Height;
}

/// <summary>The first half of it.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct WideMotion<T>
    where T : unmanaged, IWide<T>
{
    public WideVec<T> Position, Velocity;
}

/// <summary>What people see of one another, in the region's order.</summary>
internal sealed class Walkers(WalkerLimits limits)
{
    /// <summary>While one person is copied, the one so many places on is fetched.</summary>
    private const int FetchedAhead = 12;

    private Walker[] _walkers = [];
    private (float Priority, Vec Wanted)[] _rights = [];
    private float[] _x = [], _y = [];

    public ReadOnlySpan<Walker> All => _walkers;

    /// <summary>The positions again, with a vector's room after the last.</summary>
    public ReadOnlySpan<float> X => _x;

    public ReadOnlySpan<float> Y => _y;

    /// <summary>Zero unless all have the same.</summary>
    public float CommonRadius { get; private set; }

    /// <summary>Each one's priority and last tick's preferred velocity; empty where all have the same priority.</summary>
    public ReadOnlySpan<(float Priority, Vec Wanted)> Rights => _rights;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(MoveContext context)
    {
        var people = context.People.All;
        var order = context.People.Order;
        if (_walkers.Length < order.Length)
        {
            int room = order.Length + order.Length / 8;
            _walkers = new Walker[room];
            _x = new float[room + VectorLanes.Most];
            _y = new float[room + VectorLanes.Most];
            _rights = limits.Priority.Varies ? new (float, Vec)[room] : [];
        }

        var walkers = _walkers.AsSpan(0, order.Length);
        Span<float> x = _x.AsSpan(0, order.Length);
        Span<float> y = _y.AsSpan(0, order.Length);
        float least = float.MaxValue;
        float greatest = 0;
        for (int i = 0; i < order.Length; i++)
        {
            ref readonly var person = ref people[order[i]];
            Cache.Prefetch<Person>(people, order[Math.Min(i + FetchedAhead, order.Length - 1)]);
            ref var walker = ref walkers[i];
            walker.Position = person.Position;
            walker.Velocity = person.Velocity;
            walker.Facing = person.Heading;
            walker.Radius = person.Radius;
            walker.Height = person.Height;
            x[i] = person.Position.X;
            y[i] = person.Position.Y;
            least = float.MinNative(least, person.Radius);
            greatest = float.MaxNative(greatest, person.Radius);
        }

        CommonRadius = least == greatest ? least : 0;
        for (int i = 0; i < order.Length && limits.Priority.Varies; i++)
        {
            ref var person = ref people[order[i]];
            _rights[i] = (limits.Priority.Of(ref person, context), limits.WantedVelocities!.Value.Of(ref person, context));
        }
    }
}
