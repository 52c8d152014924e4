using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DistCrowd.Engine.Ground;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.People;
using DistCrowd.Engine.Routing;
using DistCrowd.Engine.Stages;

namespace DistCrowd.Engine.Measuring;

/// <summary>Counts and records one region's people. All totals are integers, so they add up the same in any order.</summary>
/// <param name="context">The region's.</param>
/// <param name="setup">The run's.</param>
/// <param name="gauges">What is measured.</param>
/// <param name="recorder">Takes what is seen of single people.</param>
/// <param name="readsDoors">True for one region of a run, since all see the same doors.</param>
internal sealed class Meters(DecisionContext context, RunSetup setup, Gauges gauges, IRecorder recorder, bool readsDoors)
{
    /// <summary>Someone slower than this many metres a second stands still.</summary>
    private const float Standstill = 0.05f;

    private readonly PersonMeter? _people = recorder.Counts is { } log ? new(context, setup, gauges.Columns, log) : null;
    private readonly DoorMeter? _doors = readsDoors && recorder.Counts is not null ? new(context.Venue.Doors) : null;
    private readonly ExposureMeter? _exposure =
        gauges.Breathing is { } breathing && recorder.Counts is { } counts ? new(breathing, context, counts, readsDoors) : null;

    public bool HasLines { get; } = gauges.HasLines;

    /// <summary>Of a step that a person is about to take from a cell.</summary>
    public void CountCrossings(in Person person, int cell, Vec step)
    {
        foreach (var line in gauges.LinesNear[cell])
        {
            Point from = person.Position;
            Point to = person.Position + step;
            double start = line.Segment.Offset(from);
            double end = line.Segment.Offset(to);
            if ((start > 0) != (end > 0) && new Interval(0, line.Segment.Length).Contains(line.Segment.Along(from + (to - from) * (start / (start - end)))))
            {
                recorder.Add(new Crossing(context.Tick + 1, line.Number, person.Id, end > 0 ? Hand.Left : Hand.Right));
            }
        }
    }

    /// <summary>A person has passed a door or an exit.</summary>
    public void Passed(ref Person person, int door, Hand towards)
    {
        recorder.Add(new Crossing(context.Tick + 1, door, person.Id, towards));
        if (setup.Venue.Doors[door].IsTurnstile)
        {
            _people?.PassedTurnstile(ref person, door, context.Tick + 1);
        }
    }

    /// <inheritdoc cref="PersonMeter.Close"/>
    public CountLog CloseCounts(int tick)
    {
        var closing = _people?.Close(tick) ?? new();
        _exposure?.Close(closing, tick);
        return closing;
    }

    public void Left(ref Person person, int exit)
    {
        recorder.Add(Outcome.Of(person) with { Finished = person.FinishedTick == Person.None ? context.Tick + 1 : person.FinishedTick, Exit = exit });
        _exposure?.Left(ref person, context.Tick + 1);
        context.Report.Exits.Add(exit);
        context.Report.Progress = true;
        if (setup.Shared.Resources.Length > 0)
        {
            context.Report.Departed.Add(person.Id);
        }
    }

    /// <summary>Completes the report with how things stand at a tick.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RegionReport Read(TickPlan plan, int tick)
    {
        var report = context.Report;
        var people = context.People.All;
        report.States = new int[setup.States.Count];
        for (int first = 0; first < people.Length; first += Batch.Size)
        {
            CountHeads(context.People.From(first), report);
            _people?.Read(first, tick);
        }

        report.MostInRegion = report.States.Sum();
        _exposure?.Read(tick);
        _doors?.Read(context.Situation, context.Tick, recorder.Counts!.Doors);
        if (setup.Clock.Strikes(tick, 1))
        {
            report.Digest = Digest.Of(people, tick);
            CountAreas(people, tick);
            if (gauges.Contact is { } contact)
            {
                ForceMeter.Read(contact, gauges.Walls, context, tick, recorder);
            }
        }

        if (setup.Clock.Strikes(tick, Crowding.Period))
        {
            Survey(people, report);
        }

        if (plan.Sample)
        {
            recorder.Sample(tick, people);
        }

        recorder.EndTick();
        return report;
    }

    /// <summary>Neighbours are mostly in one state, so each run of them is added to its count at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CountHeads(ReadOnlySpan<Person> people, RegionReport report)
    {
        int[] states = report.States;
        int finished = 0, wanting = 0, state = 0, run = 0;
        foreach (ref readonly var person in people)
        {
            Cache.PrefetchAfter(person, Batch.Size);
            if (person.Presence != Presence.Own)
            {
                continue;
            }

            if (person.State != state)
            {
                states[state] += run;
                state = person.State;
                run = 0;
            }

            run++;
            finished += person.FinishedTick == Person.None ? 0 : 1;
            wanting += (person.Intent != Intent.Holding) & (person.FinishedTick == Person.None) ? 1 : 0;
        }

        states[state] += run;
        report.Finished += finished;
        report.Wanting += wanting;
    }

    private void CountAreas(ReadOnlySpan<Person> people, int tick)
    {
        foreach (var (number, area) in gauges.Areas.Index())
        {
            int count = 0;
            long speeds = 0;
            foreach (ref readonly var person in people)
            {
                if (person.Presence == Presence.Own && area.Area.Contains(person.Position) && area.Surfaces.Contains(person.Surface))
                {
                    count++;
                    speeds += (long)(person.Velocity.Length * 1000 + 0.5f);
                }
            }

            if (count > 0)
            {
                recorder.Add(new AreaReading(tick, number, count, speeds));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Survey(ReadOnlySpan<Person> people, RegionReport report)
    {
        var patches = new Dictionary<int, PatchLoad>();
        var tiles = new Dictionary<int, int>();
        foreach (ref readonly var person in people)
        {
            if (person.Presence == Presence.Own)
            {
                int patch = setup.Venue.Ground.Cells[person.Cell].Patch;
                ref var load = ref CollectionsMarshal.GetValueRefOrAddDefault(patches, patch, out _);
                load = new(patch, load.People + 1, load.Hindrance + (int)(1000 * Math.Clamp(person.Hindrance, 0, 1)));
                CollectionsMarshal.GetValueRefOrAddDefault(tiles, setup.Tiles.Square(person.Position), out _)++;
                report.Stalled += person.Intent != Intent.Holding && person.Velocity.LengthSquared < Standstill * Standstill ? 1 : 0;
            }
        }

        report.Patches = [.. patches.Values];
        report.Tiles = [.. tiles.Select(entry => new TileLoad(entry.Key, entry.Value))];
    }
}
