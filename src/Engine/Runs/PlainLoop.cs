using DistCrowd.Engine.Measuring;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.People;
using DistCrowd.Engine.Regions;
using DistCrowd.Engine.Scenarios;
using DistCrowd.Engine.Stages;

namespace DistCrowd.Engine.Runs;

/// <summary>Steps the same regions as the grains do, in one process and with nothing stored: the oracle that the grains are tested against.</summary>
internal sealed class PlainLoop
{
    private readonly ClaimArbiter _arbiter;
    private readonly Region[] _regions;
    private readonly ParallelOptions _parallel;

    /// <param name="world">What to run.</param>
    /// <param name="options">How.</param>
    /// <param name="recorder">Makes a recorder for each region.</param>
    /// <param name="threads">How many step the regions.</param>
    public PlainLoop(World world, RunOptions options, Func<IRecorder> recorder, int threads = 1)
    {
        Planner = new(world, options, threads);
        _arbiter = new(world, new());
        _parallel = new() { MaxDegreeOfParallelism = threads };
        var cache = world.NewRouteCache(threads > 1 ? work => Task.Run(work) : null);
        _regions = [.. Enumerable.Range(0, Planner.Regions)
            .Select(number => new Region(number, world, cache, recorder(), options.Lanes ?? VectorLanes.Widest))];
        Tell(Planner.Opening(), (region, plan) => region.Populate(plan));
    }

    public TickPlanner Planner { get; }

    public IReadOnlyList<Region> Regions => _regions;

    /// <summary>Copies of the people who are present, in no order.</summary>
    public Person[] People() => [.. _regions.SelectMany(region => region.People.All.ToArray()).Where(person => person.Presence == Presence.Own)];

    public void Step()
    {
        var arbitration = Planner.NeedsArbiter ? _arbiter.Settle(Planner.State.Tick, Planner.State.Claims) : null;
        var next = Planner.Next(arbitration);
        Parallel.ForEach(_regions, _parallel, region => region.BeginStep(next));
        for (int round = 0; round < _regions[0].Rounds.Count; round++)
        {
            Settle(round);
        }

        Tell(next, (region, plan) => region.FinishStep(plan));
    }

    /// <summary>Says who is stuck, if the run stalled.</summary>
    public string? RunToEnd()
    {
        while (Planner.Status == RunStatus.Running)
        {
            Step();
        }

        Planner.State.LastPositions = default;
        Planner.CountRemaining(People());
        return Planner.Close();
    }

    private void Settle(int round)
    {
        var sent = Array.ConvertAll(_regions, region => region.Rounds.Send(round));
        Parallel.For(0, _regions.Length, _parallel, number =>
            _regions[number].Rounds.Settle(round, Array.ConvertAll(sent[number], own => Array.Find(sent[own.To], theirs => theirs.To == number).Payload)));
    }

    private void Tell(TickPlan plan, Func<Region, TickPlan, RegionReport> act)
    {
        var reports = new RegionReport[_regions.Length];
        var messages = new BorderMessage[_regions.Length][];
        Parallel.For(0, _regions.Length, _parallel, number =>
        {
            reports[number] = act(_regions[number], plan);
            messages[number] = _regions[number].SendBorders(plan.Territories);
        });
        foreach (var (to, payload) in messages.SelectMany(sent => sent))
        {
            _regions[to].Receive(payload);
        }

        Planner.AddReport(plan, RegionReport.Sum(reports));
    }
}
