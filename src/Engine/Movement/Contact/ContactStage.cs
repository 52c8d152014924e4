using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.People;
using DistCrowd.Engine.Stages;
using static DistCrowd.Engine.Movement.Contact.ContactRules;

namespace DistCrowd.Engine.Movement.Contact;

/// <summary>
/// Passes forces through one region's crowd, by one person in each tick. Each takes what those who touch them thrust in the last
/// tick, adds their own push, and shares the sum among the people and walls ahead. Ghosts carry their thrust, and everybody
/// is met in the table's order, so the sums are the same however the venue is cut.
/// </summary>
internal sealed class ContactStage(ContactModel model, StageContext context)
{
    private readonly float _squaredRange = model.Range * model.Range;
    private readonly List<Obstacle> _obstacles = [];
    private Received[] _received = [];

    /// <summary>Runs when the model has chosen everybody's velocity, and before anybody has moved.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Resolve()
    {
        var people = context.People.All;
        if (_received.Length < people.Length)
        {
            _received = new Received[PersonTable.Roomy(people.Length)];
        }

        _received.AsSpan(0, people.Length).Clear();
        foreach (int index in context.People.Order)
        {
            var thrust = model.ForcesOf(ref people[index], context).Thrust;
            if (!thrust.IsZero)
            {
                Press(people[index], thrust);
            }
        }

        for (int index = 0; index < people.Length; index++)
        {
            ref var person = ref people[index];
            if (person.IsKept)
            {
                model.ForcesOf(ref person, context) = person.Presence == Presence.Own ? Bear(people, index) : default;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Press(in Person person, Vec thrust)
    {
        foreach (ref var other in context.People.Near(person.Position))
        {
            var offset = other.Position - person.Position;

            // It is the other's walls that are asked, since a ghost's are a tick old.
            if (offset.LengthSquared < _squaredRange && offset.Dot(thrust) > 0 && other.Presence == Presence.Own && CanTouch(other, person))
            {
                var direction = offset.Unit;
                float force = Touch(offset.Length - person.Radius - other.Radius) * thrust.Dot(direction);
                ref var received = ref _received[context.People.IndexOf(ref other)];
                received.Net += direction * force;
                received.Sum += force;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Forces Bear(Span<Person> people, int index)
    {
        ref var person = ref people[index];
        var received = _received[index];
        float effort = Effort(model.MotivationOf(ref person, context)) * ShareHeldBack(person);
        if (effort * PushOnWall + received.Sum < LeastForce)
        {
            return default;
        }

        FindObstacles(person);
        float braced = Bracing(person.Aim);
        var passedOn = received.Net * PassedOn;
        var thrust = passedOn + person.Aim * (effort * (PushOnBacks + braced * (PushOnWall - PushOnBacks)));
        if (model.Shoves)
        {
            Shove(ref person, passedOn);
        }

        // Equal forces from two sides squeeze a body as one of them does against a wall.
        return new() { Thrust = ShareOut(thrust), OnBody = (received.Sum + received.Net.Length) / 2 };
    }

    /// <summary>People push only as far as they cannot walk.</summary>
    private static float ShareHeldBack(in Person person) => person.Pace > 0 ? Math.Clamp(1 - person.Velocity.Dot(person.Aim) / person.Pace, 0, 1) : 0;

    private bool CanTouch(in Person person, in Person other) =>
        Math.Abs(other.Height - person.Height) < Person.SameLevel && context.Sees(person, other.Position);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindObstacles(in Person person)
    {
        _obstacles.Clear();
        foreach (ref var other in context.People.Near(person.Position))
        {
            var offset = other.Position - person.Position;
            if (offset.LengthSquared < _squaredRange && other.Id != person.Id && CanTouch(person, other))
            {
                _obstacles.Add(new(offset.Unit, offset.Length - person.Radius - other.Radius, IsWall: false));
            }
        }

        var walls = context.Walls;
        foreach (int number in person.Walls)
        {
            if ((uint)number < walls.Length)
            {
                var offset = person.Position.NearestOn(walls[number].From, walls[number].To) - person.Position;
                _obstacles.Add(new(offset.Unit, offset.Length - person.Radius, IsWall: true));
            }
        }
    }

    /// <summary>From 0 to 1: how squarely the person touches a wall in a direction.</summary>
    private float Bracing(Vec direction)
    {
        float bracing = 0;
        foreach (ref readonly var obstacle in CollectionsMarshal.AsSpan(_obstacles))
        {
            if (obstacle.IsWall)
            {
                bracing = Math.Max(bracing, Touch(obstacle.Gap) * direction.Dot(obstacle.Direction));
            }
        }

        return bracing;
    }

    /// <summary>
    /// Scales a force so that what the people and walls ahead take of it, each along the line to them, balances it.
    /// Where they stand too far to the sides for that, the feet take the rest.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vec ShareOut(Vec force)
    {
        var direction = force.Unit;
        float taken = 0;
        float balanced = 0;
        foreach (ref readonly var obstacle in CollectionsMarshal.AsSpan(_obstacles))
        {
            float squarely = Math.Max(direction.Dot(obstacle.Direction), 0);
            float share = Touch(obstacle.Gap) * squarely;
            taken += share;
            balanced += share * squarely;
        }

        return taken > 0 ? force * (1 / Math.Max(Math.Max(balanced, taken / MostWedging), LeastSupport)) : default;
    }

    /// <summary>Someone who cannot stand their ground is moved along, willing or not, until they touch what is ahead.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Shove(ref Person person, Vec force)
    {
        var direction = force.Unit;
        float speed = FastestShove * Math.Min((force.Length - Footing) / FullShove, 1) - Math.Max(person.Velocity.Dot(direction), 0);
        foreach (ref readonly var obstacle in CollectionsMarshal.AsSpan(_obstacles))
        {
            float squarely = direction.Dot(obstacle.Direction);
            if (squarely > 0)
            {
                float approachLeft = obstacle.Gap / ClosingTime - person.Velocity.Dot(obstacle.Direction);
                speed = Math.Min(speed, approachLeft / squarely);
            }
        }

        if (speed > 0)
        {
            person.Velocity += direction * speed;
        }
    }

    /// <summary>What presses on a person in this tick: as a vector, and with each force counted whatever its direction.</summary>
    private struct Received
    {
        public Vec Net;
        public float Sum;
    }

    private readonly record struct Obstacle(Vec Direction, float Gap, bool IsWall);
}
