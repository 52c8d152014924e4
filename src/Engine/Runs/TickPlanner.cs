using DistCrowd.Engine.People;
using DistCrowd.Engine.Regions;
using DistCrowd.Engine.Routing;
using DistCrowd.Engine.Scenarios;
using DistCrowd.Engine.Stages;
using DistCrowd.Engine.Stages.Claims;

namespace DistCrowd.Engine.Runs;

/// <summary>The coordinator's reasoning: what to tell the regions at each tick, what their answers add up to, and when the run is over.</summary>
internal sealed class TickPlanner
{
    public const int MostRegions = 1024;

    /// <summary>The ticks in which every trigger has seen how things stand, and its effects have shown.</summary>
    private const int ReactionTicks = 3;

    private readonly World _world;
    private readonly double _sample;
    private readonly int _lastTick;
    private readonly bool _isPaced;
    private readonly bool _settlesEveryTick;
    private readonly List<TimedChange> _events = [];
    private readonly Partition _partition;
    private bool _recut;

    /// <param name="world">What is being run.</param>
    /// <param name="options">How.</param>
    /// <param name="workers">The threads that will step regions, on all machines together.</param>
    /// <param name="state">From a checkpoint; null to start from the beginning.</param>
    public TickPlanner(World world, RunOptions options, int workers, RunState? state = null)
    {
        _world = world;
        _sample = options.SampleInterval(world);
        _isPaced = options.Pace is not null;
        _settlesEveryTick = world.Setup.Shared.Resources.Any(resource => resource.SettlesEveryTick);
        _lastTick = world.Clock.TickAt(Math.Min(options.Until ?? double.MaxValue, world.Scenario.MaxTime));
        State = state ?? new() { Situation = world.Setup.Start, Load = StartingLoad(world) };
        State.LastPositions = default;
        State.AskArbiterAt = world.InjectedCrowds > 0 ? Math.Min(State.AskArbiterAt, State.Tick) : State.AskArbiterAt;
        Regions = Math.Min(options.Regions ?? SuitableRegions(world, workers), Math.Min(MostRegions, world.Tiles.Count));
        Stalls = new(world.Setup, State);
        _partition = new(world.Tiles, Regions);
        Array.ForEach(world.Events, Add);
    }

    public RunState State { get; }

    public int Regions { get; }

    /// <summary>The people in the busiest region over the mean, at the last tick.</summary>
    public double Imbalance { get; private set; } = 1;

    public StallDetector Stalls { get; }

    /// <summary>How the run has ended, or <see cref="RunStatus.Running"/>.</summary>
    public RunStatus Status
    {
        get
        {
            if (Settled == _world.Population.Count || AwaitsInVain)
            {
                return RunStatus.Completed;
            }

            // A stall in one corner lets the others finish, but the run must not then pass for one that merely ran out of time.
            bool isOutOfTime = State.Tick >= _world.Clock.TickAt(_world.Scenario.MaxTime);
            if (!_isPaced && (Stalls.IsEverywhere || (Stalls.IsAnywhere && isOutOfTime)))
            {
                return RunStatus.Stalled;
            }

            return State.Tick >= _lastTick || State.Halted ? RunStatus.Stopped : RunStatus.Running;
        }
    }

    public bool NeedsArbiter =>
        _settlesEveryTick
        || State.Tick >= State.AskArbiterAt
        || State.Claims is { Admitted.Length: > 0 } or { Batch.Claims.Length: > 0 } or { Batch.Situation: not null };

    /// <summary>Those of whom the run has nothing more to tell.</summary>
    private int Settled => State.Finished + State.Incapacitated;

    /// <summary>Everybody has finished, and nothing is left that could set off the reactions whose crowds have not come.</summary>
    private bool AwaitsInVain =>
        Settled == State.Total(_world) && (State.Tick > State.LastActivityTick + ReactionTicks || State.Tick >= _lastTick || State.Halted);

    /// <summary>Events of one tick apply in the order in which they were added. Those that are past are ignored.</summary>
    public void Add(TimedChange change)
    {
        if (change.Tick >= State.Tick)
        {
            _events.Insert(_events.FindLastIndex(earlier => earlier.Tick <= change.Tick) + 1, change);
        }
    }

    /// <summary>What new regions need to know, at the start or after a checkpoint.</summary>
    public TickPlan Opening() =>
        new() { Tick = State.Tick, IsOpening = true, Situation = State.Situation, Territories = Cut(), Tables = Listed(State.Tables), Sample = _sample > 0 };

    /// <summary>The arbiter's answer is needed if <see cref="NeedsArbiter"/> says so.</summary>
    public TickPlan Next(Arbitration? arbitration)
    {
        var before = State.Situation;
        int tick = State.Tick;
        int due = 0;
        for (; due < _events.Count && _events[due].Tick == tick; due++)
        {
            State.Situation = _events[due].Change(State.Situation, tick);
            State.LastProgressTick = tick;
        }

        _events.RemoveRange(0, due);
        if (arbitration?.Answers is { } answers)
        {
            Apply(answers, tick);
        }

        var coming = State.ComingCrowding is null ? null : State.Situation with { Crowding = State.ComingCrowding, CrowdingSince = State.ComingAt };
        if (coming is not null && tick >= State.ComingAt)
        {
            State.Situation = coming;
            State.ComingCrowding = null;
        }

        State.AskArbiterAt = arbitration?.AskAgainAt ?? State.AskArbiterAt;
        var plan = new TickPlan
        {
            Tick = tick,
            Situation = ReferenceEquals(before, State.Situation) ? null : State.Situation,
            Coming = _world.Clock.Strikes(tick, Crowding.Period) ? coming : null,
            Territories = _recut ? Cut() : null,
            Arrivals = arbitration?.Arrivals ?? [],
            Answers = [.. arbitration?.Answers?.ToPeople ?? []],
            Tables = arbitration?.Answers is { Tables.Count: > 0 } ? Listed(arbitration.Answers.Tables) : [],
            Tallies = State.Claims.Batch?.Tallies ?? [],
            Sample = _sample > 0 && _world.Clock.Strikes(tick + 1, _sample),
        };
        _recut = false;
        return plan;
    }

    /// <summary>Takes the sum of all regions' answers to a plan; to an opening one, only at the very start.</summary>
    public void AddReport(TickPlan plan, RegionReport report)
    {
        State.AgentSteps += State.States.Sum();
        int tick = State.Tick = plan.IsOpening ? plan.Tick : plan.Tick + 1;
        State.States = report.States;
        State.Digest += report.Digest;
        State.HandedOverSteps += report.HandedOver;
        State.Incapacitated += report.Incapacitated;
        foreach (int exit in report.Exits)
        {
            State.Exits[exit] = State.Exits.TryGetValue(exit, out var tally) ? new(tally.Count + 1, tally.FirstTick, tick) : new(1, tick, tick);
        }

        State.Claims = GatherClaims(plan, report);

        CountHeads(plan, report);
        int present = State.States.Sum();
        Imbalance = present > 0 ? report.MostInRegion * (double)Regions / present : 1;
        State.Wanting = report.Wanting;
        bool sourceIsDue = State.AskArbiterAt != int.MaxValue && plan.Arrivals.Length == 0;
        Stalls.AddReport(report, eventsAreToCome: _events.Count > 0, peopleAreToCome: sourceIsDue || State.Claims.Admitted.Length > 0);
        State.LastActivityTick = Settled < State.Total(_world) || _events.Count > 0 || plan.Situation is not null ? tick : State.LastActivityTick;
        if (tick > 0 && _world.Clock.Strikes(tick, Crowding.Period))
        {
            AddSurvey(report);
        }
    }

    /// <summary>Takes some of the people who are left when the run has ended. A million are too many to take at once.</summary>
    public void CountRemaining(ReadOnlySpan<Person> people)
    {
        State.LastPositions += Digest.Of(people, moment: -1);
        Stalls.AddRemaining(Status == RunStatus.Completed ? [] : people);
    }

    /// <summary>Once all who remain are counted: how many are stuck, where and why, if any are.</summary>
    public string? Close() => Status == RunStatus.Completed ? null : Stalls.Describe();

    /// <summary>
    /// A few regions to a thread even out the load, and regions of about 10,000 fit in a core's
    /// cache. A far-seeing model needs larger ones, for its wide borders.
    /// Past four to a thread they grow to 25,000, since each costs a call at every tick.
    /// Under a model of many rounds a thread changes region after each, so small ones bring only more exchanges.
    /// </summary>
    private static int SuitableRegions(World world, int workers)
    {
        int people = world.Population.Count;
        var (each, fewest) = world.Model.Rounds > 1 ? (100_000, 1) : (world.Reach > 3 ? 15_000 : 10_000, people < 20_000 ? 1 : 2);
        return people < 2_000
            ? 1
            : Math.Clamp((people + each / 2 * workers) / (each * workers), fewest, Math.Clamp(people / (25_000 * workers), 4, 64)) * workers;
    }

    private static TileLoad[] StartingLoad(World world) =>
        [.. world.Population.Cohorts
            .SelectMany(cohort => cohort.Starts)
            .CountBy(spot => world.Tiles.Square(spot.Position))
            .Select(tile => new TileLoad(tile.Key, tile.Value))];

    private static (int, int[])[] Listed(Dictionary<int, int[]> tables) => [.. tables.Select(entry => (entry.Key, entry.Value))];

    private void Apply(ResourceAnswers answers, int tick)
    {
        answers.Changes.ForEach(change => State.Situation = _world.Setup.Shared.Changes[change](State.Situation, tick));
        foreach (var (resource, table) in answers.Tables)
        {
            State.Tables[resource] = table;
        }

        if (answers.ExpectsMore)
        {
            State.LastProgressTick = tick;
            State.LastActivityTick = tick + 1;
        }

        State.Halted |= answers.Stop;
    }

    private PendingClaims GatherClaims(TickPlan plan, RegionReport report)
    {
        var shared = _world.Setup.Shared;
        int[] admitted = [.. report.Admitted.Order()];
        bool isAnythingShared = shared.Resources.Length + shared.Tallies > 0;
        return new(admitted, isAnythingShared ? ClaimBatch.Of(report, plan.Situation) : null);
    }

    private void CountHeads(TickPlan plan, RegionReport report)
    {
        int present = State.States.Sum();
        int left = State.Exits.Values.Sum(tally => tally.Count);
        State.Entered += plan.IsOpening ? _world.Population.Cohorts.Sum(cohort => cohort.Starts.Length) : State.Claims.Admitted.Length;
        if (present + left != State.Entered)
        {
            throw new InvalidOperationException($"At tick {State.Tick}, {State.Entered} people have come in, but {present} are present and {left} have left.");
        }

        State.Finished = left + report.Finished;
        if (State.Finished > (State.Egress.Count == 0 ? 0 : State.Egress[^1].Finished))
        {
            State.Egress.Add((State.Tick, State.Finished));
        }
    }

    private void AddSurvey(RegionReport report)
    {
        State.Load = report.Tiles;
        _recut = Regions > 1 && Imbalance > 1.03;
        if (!_world.Clock.Strikes(State.Tick, Crowding.Renewal(_world.Venue.Ground)))
        {
            return;
        }

        var crowding = Crowding.Update(_world.Venue.Ground, State.Situation.Crowding, report.Patches);
        if (State.Situation.Crowding.Length == 0 ? crowding.AsSpan().ContainsAnyExcept((byte)0) : !crowding.AsSpan().SequenceEqual(State.Situation.Crowding))
        {
            State.ComingAt = State.Tick + _world.Clock.TickAt(Crowding.Lag(_world.Venue.Ground));
            State.ComingCrowding = crowding;
        }
    }

    private Territory[] Cut()
    {
        var load = new int[_world.Tiles.Count];
        Array.ForEach(State.Load, tile => load[tile.Tile] += tile.People);
        return _partition.Cut(load);
    }
}
