using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using DistCrowd.Engine.Ground;
using DistCrowd.Engine.Measuring;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.People;
using DistCrowd.Engine.Routing;
using DistCrowd.Engine.Stages;

namespace DistCrowd.Engine.Regions.Stepping;

/// <summary>
/// Takes, a batch at a time, the steps that need no <see cref="StepTracer"/>: those that end
/// well inside the same cell, or inside the next on the same surface.
/// </summary>
internal sealed class PlainSteps(StageContext context, RouteGraph graph, Meters meters)
{
    private const float Margin = 0.002f;

    private readonly CellMesh _ground = context.Venue.Ground;
    private readonly float _timeStep = (float)context.Clock.TimeStep;

    /// <summary>For a step whose cell and surface the person has been given.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Take(ref Person person, Vec step, Plane[] planes)
    {
        var position = person.Position + step;
        float height = planes[person.Surface].Under(position);
        float rise = height - person.Height;
        person.Height = height;
        person.WalkTo(position, MathF.Sqrt(step.LengthSquared + rise * rise));
    }

    /// <summary>The sets of the own people who move, and of those who are leaving. It asks for the movers' cells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (ulong Movers, ulong Leavers) Select(ReadOnlySpan<Person> batch)
    {
        ulong movers = 0, leavers = 0;
        foreach (ref readonly var person in new ReverseEnumerator<Person>(batch))
        {
            movers = BitSet.Push(movers, (person.Presence == Presence.Own) & !person.Velocity.IsZero);
            leavers = BitSet.Push(leavers, person.Presence == Presence.Leaving);
            Cache.PrefetchAfter(person, Batch.Size);
        }

        var rims = _ground.Rims;
        foreach (int place in new BitSet(movers))
        {
            Cache.Prefetch(rims, batch[place].Cell);
        }

        return (movers, leavers);
    }

    /// <summary>Those that end inside their cell's rim. Gives the set of the others who move, and asks for their cells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ulong TakeWithin(Span<Person> batch, ulong movers)
    {
        ulong plain = AwayFromBlocks(batch, StayingInside(batch, movers));
        foreach (int place in new BitSet(movers & ~plain))
        {
            Cache.Prefetch(graph.Junctions, batch[place].Cell);
        }

        foreach (int place in new BitSet(meters.HasLines ? plain : 0))
        {
            meters.CountCrossings(batch[place], batch[place].Cell, batch[place].Velocity * _timeStep);
        }

        Take(batch, plain);
        return movers & ~plain;
    }

    /// <summary>Of those others, the steps through one portal, and those inside a cell of many corners. Gives the set of the rest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public ulong TakeAcross(Span<Person> batch, ulong others)
    {
        Span<int> ends = stackalloc int[Batch.Size];
        var junctions = graph.Junctions;
        var rims = _ground.Rims;
        ulong plain = 0, own = 0;
        foreach (int place in new BitSet(AwayFromBlocks(batch, others)))
        {
            ref readonly var person = ref batch[place];
            var end = person.Position + person.Velocity * _timeStep;
            bool stays = !rims[person.Cell].IsWhole && junctions[person.Cell].Holds(end, Margin);
            Cache.Prefetch(rims, ends[place] = stays ? person.Cell : junctions[person.Cell].Beyond(person.Position, end - person.Position).Cell);
            Cache.Prefetch(_ground.Cells, person.Cell);
            own |= BitSet.Of(place, person.Presence == Presence.Own);
        }

        foreach (int place in new BitSet(own))
        {
            ref var person = ref batch[place];
            int cell = ends[place];
            var step = person.Velocity * _timeStep;
            if (cell != person.Cell && (cell < 0 || rims[cell].Surface != person.Surface
                || !(rims[cell].IsWhole
                    ? rims[cell].Holds(person.Position + step, Vector128.Create(Margin))
                    : junctions[cell].Holds(person.Position + step, Margin))))
            {
                _ground.PrefetchSides(person.Cell);
                continue;
            }

            if (meters.HasLines)
            {
                meters.CountCrossings(person, person.Cell, step);
            }

            person.Cell = cell;
            plain = plain | BitSet.Of(place, true);
        }

        Take(batch, plain);
        return others & ~plain;
    }

    /// <summary>The set of those whose step ends well inside their cell's rim. No branch here depends on which, as none could be guessed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ulong StayingInside(ReadOnlySpan<Person> batch, ulong movers)
    {
        var rims = _ground.Rims;
        var timeStep = new Vec(_timeStep, _timeStep);
        var margin = Vector128.Create(Margin);
        ulong inside = 0;
        foreach (int place in new BitSet(movers))
        {
            ref readonly var person = ref batch[place];
            inside |= BitSet.Of(place, rims[person.Cell].Holds(person.Position + person.Velocity.Times(timeStep), margin));
        }

        return inside;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Take(Span<Person> batch, ulong people)
    {
        var planes = _ground.Planes;
        var timeStep = new Vec(_timeStep, _timeStep);
        foreach (int place in new BitSet(people))
        {
            ref var person = ref batch[place];
            Take(ref person, person.Velocity.Times(timeStep), planes);
        }
    }

    /// <summary>The edge of a block may cut any cell, so steps near one are traced.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong AwayFromBlocks(ReadOnlySpan<Person> batch, ulong people)
    {
        var blocks = context.Zones.Blocks;
        foreach (int place in new BitSet(blocks.Zones.Length == 0 ? 0 : people))
        {
            people ^= BitSet.Of(place, !blocks.Near(batch[place].Position).IsEmpty);
        }

        return people;
    }
}
