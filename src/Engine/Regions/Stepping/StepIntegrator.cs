using System.Runtime.CompilerServices;
using DistCrowd.Engine.Ground;
using DistCrowd.Engine.Measuring;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.People;
using DistCrowd.Engine.Stages;

namespace DistCrowd.Engine.Regions.Stepping;

/// <summary>Carries out people's steps on the ground's cells. A step that a wall or door stops is cut short.</summary>
internal sealed class StepIntegrator(DecisionContext context, RunSetup setup, Meters meters) : IStepIntegrator
{
    private const int Halvings = 4;
    private const float DepartureMetres = 1.2f, DepartureTime = 1.5f, SlowestDeparture = 0.3f;

    private readonly CellMesh _ground = context.Venue.Ground;
    private readonly Line[] _doors = context.Venue.Doors;
    private readonly float _timeStep = (float)context.Clock.TimeStep;
    private readonly PlainSteps _plain = new(context, setup.RouteGraph, meters);
    private readonly StepTracer _tracer = new(context, setup.Shared.Gates);

    /// <summary>Notes the walls nearest to a person, among them the doors that are shut.</summary>
    public float LookAround(ref Person person)
    {
        var nearest = new NearestWallSearch(ref person);
        foreach (int number in _ground.NearWalls[person.Cell])
        {
            ref readonly var wall = ref _ground.Walls[number];
            if (wall.Door < 0 || context.IsBarred(wall, person))
            {
                nearest.Offer(number, wall.From, wall.To);
            }
        }

        if (context.Zones.Blocks.Zones.Length > 0)
        {
            OfferBlockEdges(ref nearest, person);
        }

        return nearest.Finish();
    }

    /// <summary>Those of a batch who leave their cell wait for the next batch's turn, while their cells are fetched.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Confine()
    {
        var people = context.People;
        ulong waiting = 0;
        var next = _plain.Select(people.From(0));
        for (int first = 0; first < people.All.Length + Batch.Size; first += Batch.Size)
        {
            var (movers, leavers) = next;
            next = _plain.Select(people.From(first + Batch.Size));
            ulong others = _plain.TakeWithin(people.From(first), movers) | leavers;
            var before = people.From(first - Batch.Size);
            foreach (int place in new BitSet(_plain.TakeAcross(before, waiting)))
            {
                TraceStep(ref before[place]);
            }

            waiting = others;
        }
    }

    /// <summary>A block is no wall to those who have been caught inside it.</summary>
    private void OfferBlockEdges(ref NearestWallSearch nearest, in Person person)
    {
        var blocks = context.Zones.Blocks;
        foreach (int number in blocks.Near(person.Position))
        {
            var block = blocks.Zones[number];
            var (first, end) = block.IsOn(person.Surface) && !block.Area.Contains(person.Position) ? context.Zones.EdgesOf(number) : default;
            for (int edge = first; edge < end; edge++)
            {
                nearest.Offer(edge, context.Walls[edge].From, context.Walls[edge].To);
            }
        }
    }

    /// <summary>Were people to vanish on the line, those behind would hurry after, and an exit would pass more than a door of its width.</summary>
    private void WalkOff(ref Person person)
    {
        person.Velocity += (person.Heading * Math.Max(person.Pace, SlowestDeparture) - person.Velocity) * (_timeStep / DepartureTime);
        person.Position += person.Velocity * _timeStep;
        if ((person.Position - person.Milestone).Length >= DepartureMetres)
        {
            context.People.Drop(context.People.IndexOf(ref person));
        }
    }

    private void TraceStep(ref Person person)
    {
        int before = person.Cell;
        var step = person.Velocity * _timeStep;
        if (person.Presence == Presence.Leaving)
        {
            WalkOff(ref person);
        }
        else if (FindCell(ref person, ref step))
        {
            if (meters.HasLines)
            {
                meters.CountCrossings(person, before, step);
            }

            PlainSteps.Take(ref person, step, _ground.Planes);
            GoThroughDoors(ref person);
        }
    }

    /// <summary>Finds the cell in which a step ends, and shortens the step if it must. False if it cannot be taken at all.</summary>
    private bool FindCell(ref Person person, ref Vec step)
    {
        for (int tries = 0; tries <= Halvings; tries++)
        {
            if (_tracer.Trace(ref person, person.Position + step) is >= 0 and var cell)
            {
                person.Cell = cell;
                person.Surface = _ground.Cells[cell].Surface;
                return true;
            }

            var unseen = _tracer.Unseen;

            // A model slides people along the walls that it knows of; along other barriers it is done here.
            step = (step - unseen * (1.1f * step.Dot(unseen))) * 0.5f;
            person.Velocity = (person.Velocity - unseen * (1.1f * person.Velocity.Dot(unseen))) * 0.5f;
            person.LookAgainIn = 0;
        }

        person.Velocity = default;
        return false;
    }

    private void GoThroughDoors(ref Person person)
    {
        foreach (var (door, towards) in _tracer.Passed)
        {
            setup.Shared.Gates[door]?.Passed(door, ref person, context);
            meters.Passed(ref person, door, towards);
            if (!_doors[door].IsExit
                && person.Destination >= 0
                && context.Destinations[person.Destination] is var destination
                && destination.EndsAt(door))
            {
                person.Destination = destination.Onward?.Number ?? Person.None;
                person.LookAgainIn = 0;
            }
        }

        if (_tracer.Exit >= 0)
        {
            meters.Left(ref person, _tracer.Exit);
            person.Presence = Presence.Leaving;
            person.Milestone = person.Position;
            person.Heading = person.Velocity.Unit;
        }
    }
}
