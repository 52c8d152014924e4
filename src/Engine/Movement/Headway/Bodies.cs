using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Regions;

namespace DistCrowd.Engine.Movement.Headway;

/// <summary>What can be seen of someone.</summary>
internal struct Body
{
    public Vec Position;
    public float Height, Radius;
    public Vec Velocity, Course;
    public float Slim, Wariness, Urge, Stream;
}

/// <summary>A <see cref="Body"/> in each lane.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct Looks<T>
    where T : unmanaged, IWide<T>
{
    public WideVec<T> Position;
    public T Height, Radius;
    public WideVec<T> Velocity, Course;
    public T Slim, Wariness, Urge, Stream;
}

/// <summary>What people see of one another, as it was when the tick began, in the region's order.</summary>
internal sealed class Bodies
{
    [ThreadStatic]
    private static Bodies? _ofThread;

    private Body[] _bodies = [];
    private int _filled;

    public ReadOnlySpan<Body> All
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _bodies.AsSpan(0, _filled);
    }

    /// <summary>They are needed only while a region's people are moved, so a thread has one set for all its regions.</summary>
    public static Bodies Begin(int people)
    {
        var bodies = _ofThread ??= new();
        (bodies._bodies, bodies._filled) = (bodies._bodies.Length < people ? new Body[people + people / 8] : bodies._bodies, 0);
        return bodies;
    }

    /// <summary>Takes in people up to a place in the order. Done just ahead of the blocks, it finds them in the cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FillTo(int end, ReadOnlySpan<Person> people)
    {
        var bodies = _bodies;
        for (int i = _filled; i < end; i++)
        {
            ref readonly var person = ref people[i];
            Cache.ExpectAfter(person);
            ref var body = ref bodies[i];
            (body.Position, body.Height, body.Radius, body.Velocity, body.Course) = (person.Position, person.Height, person.Radius, person.Velocity, person.Course);
            (body.Slim, body.Wariness, body.Urge, body.Stream) = (HeadwayRules.Slim(person.Radius, person.Impatience), person.Wariness, person.Urge, person.SeenStream);
        }

        _filled = Math.Max(_filled, end);
    }

    public bool AnyoneWalksNear(in Block block)
    {
        foreach (var (first, end) in block.Near)
        {
            foreach (ref readonly var body in All[first..end])
            {
                if (!body.Course.IsZero)
                {
                    return true;
                }
            }
        }

        return false;
    }
}
