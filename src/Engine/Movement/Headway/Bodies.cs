using System.Runtime.CompilerServices;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Regions;

namespace DistCrowd.Engine.Movement.Headway;

/// <summary>What can be seen of someone, beside where they are.</summary>
internal struct Looks
{
    public Vec Velocity;
    public Vec Course;
    public float Radius;
    public float Slim;
    public float Wariness;
    public float Urge;
    public float Stream;
}

internal struct Body
{
    public Vec Position;
    public float Height;
    public Looks Looks;
}

/// <summary>What people see of one another, as it was when the tick began, in the region's order.</summary>
internal sealed class Bodies
{
    [ThreadStatic]
    private static Bodies? _ofThread;

    private Body[] _bodies = [];

    /// <summary>They are needed only while a region's people are moved, so a thread has one set for all its regions.</summary>
    public static Bodies OfThread => _ofThread ??= new();

    public ReadOnlySpan<Body> All => _bodies;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(ReadOnlySpan<Person> people)
    {
        if (_bodies.Length < people.Length)
        {
            _bodies = new Body[people.Length + people.Length / 8];
        }

        var bodies = _bodies.AsSpan(0, people.Length);
        for (int i = 0; i < people.Length; i++)
        {
            ref readonly var person = ref people[i];
            Cache.ExpectAfter(person);
            ref var body = ref bodies[i];
            body.Position = person.Position;
            body.Height = person.Height;
            body.Looks.Velocity = person.Velocity;
            body.Looks.Course = person.Course;
            body.Looks.Radius = person.Radius;
            body.Looks.Slim = HeadwayRules.Slim(person.Radius, person.Impatience);
            body.Looks.Wariness = person.Wariness;
            body.Looks.Urge = person.Urge;
            body.Looks.Stream = person.SeenStream;
        }
    }

    public bool AnyoneWalksNear(in Block block)
    {
        foreach (var (first, end) in block.Near)
        {
            foreach (ref readonly var body in All[first..end])
            {
                if (!body.Looks.Course.IsZero)
                {
                    return true;
                }
            }
        }

        return false;
    }
}
