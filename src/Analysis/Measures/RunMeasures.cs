using DistCrowd.Engine.Measuring;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Runs;
using DistCrowd.Engine.Scenarios;

namespace DistCrowd.Analysis.Measures;

/// <summary>One person's seconds lost against free walking and spent queueing, outside the venue too, and those spent above 4 people per m².</summary>
internal readonly record struct PersonTimes(int Id, double Delay, double Queueing, double Congestion);

/// <summary>
/// All that is measured after a run. It rests on the merged results alone, so the regions leave no trace in it.
/// Counts and times are those that the run took itself; densities and maps come from its trajectories. docs/measures.md states the methods.
/// </summary>
internal sealed record RunMeasures
{
    /// <summary>False for results of DistCrowd 0.1, in which surfaces, stairs and delays are estimated from the trajectories, if there are any.</summary>
    public required bool IsCounted { get; init; }

    /// <summary>By the lines' numbers.</summary>
    public required IReadOnlyList<LineFlow> Lines { get; init; }

    public required DoorHistory Doors { get; init; }

    public required IReadOnlyList<Clearance> Crowds { get; init; }

    public required Whereabouts Whereabouts { get; init; }

    public required HandCalculation Hand { get; init; }

    public required RunLimits Limits { get; init; }

    /// <summary>By the surfaces' numbers.</summary>
    public required IReadOnlyList<SurfaceUse> Surfaces { get; init; }

    /// <summary>Those who have come, in order of id.</summary>
    public required IReadOnlyList<PersonTimes> People { get; init; }

    public required Arrivals Arrivals { get; init; }

    public required IReadOnlyList<Wait> Waits { get; init; }

    public required IReadOnlyList<PlaceQueue> Queues { get; init; }

    /// <summary>Empty where the run did not count the waits.</summary>
    public required IReadOnlyList<LaneUse> Lanes { get; init; }

    /// <summary>Null where nobody comes in through turnstiles.</summary>
    public required Ingress? Ingress { get; init; }

    /// <summary>Null for a scenario without smoke or fire.</summary>
    public FireSafety? Fire { get; init; }

    /// <summary>Null for a run without trajectories.</summary>
    public SampledMeasures? Sampled { get; init; }

    /// <param name="world">What was run.</param>
    /// <param name="log">What it recorded.</param>
    /// <param name="sampled">What its trajectories show, if it has any.</param>
    /// <param name="limit">Seconds that replace those of the scenario's <c>measures.limit</c>.</param>
    public static RunMeasures Of(World world, RunLog log, SampledMeasures? sampled, double? limit = null)
    {
        var ground = world.Venue.Ground;
        var known = log.Counts?.Statuses ?? sampled?.Statuses;
        var visits = known is null ? null : new SurfaceVisits(ground.Surfaces.Length, known);
        SurfaceUse[] surfaces = visits is null ? [] : InParallel.Map(ground.Surfaces, on => SurfaceUse.Of(on, visits.On(on), world.Clock));
        var last = new PersonStatus[log.People.Count];
        Array.ForEach(known ?? [], status => last[status.Person] = status);

        var doors = DoorHistory.Of(world, log);
        var lines = LineFlow.Of(world, log, doors);
        var arrivals = new Arrivals(world, log);
        var waits = Measures.Waits.Of(world, log, arrivals, last);
        var queues = PlaceQueue.Of(waits, world.Clock, log.Ticks);
        var fire = FireSafety.Of(world, log);
        return new()
        {
            IsCounted = log.Counts is not null,
            Lines = lines,
            Doors = doors,
            Crowds = [.. world.Population.Cohorts.Select(cohort => Clearance.Of(cohort.Settings.Id, log.Counted(cohort), world.Clock))],
            Whereabouts = Whereabouts.Of(world, log, arrivals, last),
            Hand = HandCalculation.Of(world, log, lines, doors, surfaces),
            Limits = RunLimits.Of(world, log, known ?? [], visits, fire, limit),
            Fire = fire,
            Surfaces = surfaces,
            People = known is null ? [] : TimesOfPeople(world, log, known, arrivals, sampled),
            Arrivals = arrivals,
            Waits = waits,
            Queues = queues,
            Lanes = log.Counts is null ? [] : LaneUse.Of(world, waits, queues),
            Ingress = Ingress.Of(world, log, arrivals, last),
            Sampled = sampled,
        };
    }

    private static PersonTimes[] TimesOfPeople(World world, RunLog log, PersonStatus[] statuses, Arrivals arrivals, SampledMeasures? sampled)
    {
        long[] delay = new long[log.People.Count];
        long[] queueing = new long[log.People.Count];
        foreach (var status in statuses)
        {
            delay[status.Person] += status.Delay;
            queueing[status.Person] += status.Queueing;
        }

        int[] come = [.. Enumerable.Range(0, log.People.Count).Where(arrivals.HasCome)];
        return Array.ConvertAll(come, id =>
        {
            double outside = world.Clock.Seconds(arrivals.TicksOutside(id));
            return new PersonTimes(id, outside + delay[id] / 100.0, outside + queueing[id] / 100.0, sampled?.Congestion[id] ?? 0);
        });
    }
}
