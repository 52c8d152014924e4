using System.Diagnostics;
using DistCrowd.Engine.Ground;
using DistCrowd.Engine.Runs;
using DistCrowd.Engine.Scenarios;
using DistCrowd.Engine.Stages;
using DistCrowd.Grains.Behavior;
using DistCrowd.Grains.Frames;
using DistCrowd.Grains.Hosting;
using DistCrowd.Grains.Regions;
using DistCrowd.Grains.Storage;

namespace DistCrowd.Grains.Coordinating;

/// <summary>One set of region grains and their behaviour grain, from being set up until the run ends, pauses, is spread anew or fails.</summary>
internal sealed class Epoch(string run, int number, World world, TickPlanner planner, Offer[] offers, SiloServices silo)
{
    private static readonly TimeSpan AnswerTime = TimeSpan.FromSeconds(3);

    private readonly IBehaviorGrain _behavior = silo.Grains.GetGrain<IBehaviorGrain>($"{run}/{number}");
    private readonly IRegionGrain[] _regions =
    [
        .. Enumerable.Range(0, planner.Regions)
            .Select(region => silo.Grains.GetGrain<IRegionGrain>(new RegionKey(run, number, region, planner.Regions).ToString())),
    ];

    private readonly SiloAddress[] _plannedHosts = Placement.Spread(planner.Regions, offers);
    private readonly Barrier _barrier = new(silo.Options.LostMessageSeconds);
    private SiloAddress[] _hosts = [];

    /// <summary>The numbers of the regions on each silo. The first of them takes the calls for all.</summary>
    private int[][] _regionsBySilo = [];

    public int Number => number;

    public World World => world;

    public TickPlanner Planner => planner;

    public int Silos { get; private set; }

    /// <summary>A silo has come or wants to go, or a crowd has been injected, so the run should stop at a checkpoint and open a new epoch.</summary>
    public bool NeedsRespreading { get; set; }

    public bool IsOver => _barrier.IsBroken;

    public string? StallWarning => planner.Stalls.Alert;

    /// <summary>Activates the regions on their silos. It comes first, or a neighbour's border message would activate them just anywhere.</summary>
    public async Task Place()
    {
        _hosts = await _barrier.Pass([.. _regions.Select((region, index) => Placement.On(_plannedHosts[index], region.Reserve))]);
        Silos = _hosts.Distinct().Count();
    }

    public async Task<RegionOpened[]> Open(RunOptions options, Commit? from, ArbiterState arbiter)
    {
        var plan = planner.Opening();
        int[] leaders = Array.ConvertAll(_hosts, host => Array.IndexOf(_hosts, host));
        _regionsBySilo = [.. leaders.Distinct().Select(leader => SiloRegions.Members(leader, leaders))];
        Packed<RegionOpening> opening = new RegionOpening(plan, options, from, leaders) { EngineVersion = World.EngineVersion };
        await _behavior.Open(run, arbiter);
        var opened = await AskAll(region => region.Open(opening));
        if (from is null)
        {
            planner.AddReport(plan, RegionReport.Sum(Array.ConvertAll(opened, region => region.Report)));
        }

        return opened;
    }

    /// <summary>One tick. The barrier opens when every silo has answered for its regions.</summary>
    public async Task<RegionReport> Step()
    {
        long start = Stopwatch.GetTimestamp();
        long stepsBefore = planner.State.AgentSteps;
        var arbitration = planner.NeedsArbiter ? (await _behavior.Rule(planner.State.Tick, planner.State.Claims)).Unpack() : null;
        var plan = planner.Next(arbitration);
        var packed = new Lazy<Packed<TickPlan>>(() => plan, LazyThreadSafetyMode.None);
        var answers = await _barrier.Pass(Array.ConvertAll(_regionsBySilo, members => StepSilo(members, plan, packed)));
        long allAnsweredAt = Stopwatch.GetTimestamp();
        var report = RegionReport.Sum(Array.ConvertAll(answers, answer => answer.Report));
        planner.AddReport(plan, report);

        silo.Metrics.BarrierWait.Add(answers.Sum(answer => (allAnsweredAt - answer.At) * answer.Regions));
        silo.Metrics.Tick.Record(Stopwatch.GetElapsedTime(start).TotalSeconds);
        silo.Metrics.AgentSteps.Add(planner.State.AgentSteps - stepsBefore);
        silo.Metrics.Recuts.Add(plan.Territories is null ? 0 : 1);
        return report;
    }

    /// <summary>The regions' parts of a frame. Between ticks only.</summary>
    public Task<RegionView[]> TakeViews(int stride)
    {
        Packed<Situation> situation = planner.State.Situation;
        return AskAll(region => region.TakeView(planner.State.Tick, stride, situation));
    }

    /// <summary>Ticks may go on once the outer task is done; the inner one is done when all is stored.</summary>
    public async Task<Task<Commit>> BeginCheckpoint()
    {
        var commit = new Commit(planner.State.Tick, number, _regions.Length, HasCheckpoint: true) { EngineVersion = World.EngineVersion };
        await _barrier.Pass(Array.ConvertAll(_regions, region => region.BeginCheckpoint(commit.Tick)));
        var arbiter = (await _behavior.Snapshot()).Unpack();

        // Writing packs the state at once, before the next tick changes it.
        var storingHead = silo.Store.Head(run, commit).Write(new(planner.State, arbiter));
        return WhenStored();

        async Task<Commit> WhenStored()
        {
            await Task.WhenAll(_barrier.Pass(Array.ConvertAll(_regions, region => region.CheckpointStored())), storingHead);
            return commit;
        }
    }

    /// <summary>Looks for regions that are lost and for answers that will never come, and for silos that have come or want to go.</summary>
    public async Task Inspect()
    {
        try
        {
            await _barrier.Expect(Array.ConvertAll(_regions, region => region.IsWorking()), AnswerTime);

            // Orleans may have passed over a silo that had only just joined. One that does not answer is for the cluster to judge.
            if (!_hosts.SequenceEqual(_plannedHosts) || Array.Exists(await silo.Cluster.Offers(), ChangesThePlacement))
            {
                NeedsRespreading = true;
            }
        }
        catch (Exception e)
        {
            _barrier.Break(e);
        }
    }

    /// <summary>Ends all waiting, and lets go of the grains that can still be reached. The others will notice the silence.</summary>
    public void Release()
    {
        _barrier.Break(new GrainLostException($"Epoch {number} of run {run} is over."));
        Task.WhenAll(_regions.Select(region => region.Release()).Append(_behavior.Release())).Ignore();
    }

    private bool ChangesThePlacement(Offer offer) => offer.IsLeaving ? _hosts.Contains(offer.Silo) : offer.IsUsable && !offers.Contains(offer);

    private async Task<T[]> AskAll<T>(Converter<IRegionGrain, Task<Packed<T>>> ask) =>
        Array.ConvertAll(await _barrier.Pass(Array.ConvertAll(_regions, ask)), answer => answer.Unpack());

    /// <summary>A grain call runs through much code that the tick has driven from the caches, so this silo's own regions are stepped directly.</summary>
    private async Task<SiloAnswer> StepSilo(int[] members, TickPlan plan, Lazy<Packed<TickPlan>> packed)
    {
        int leader = members[0];
        var report = silo.Regions.SiloRegionsOf(new(run, number, leader, _regions.Length)) is { } own
            ? await own.Step(plan)
            : (await _regions[leader].StepSilo(packed.Value).ConfigureAwait(false)).Unpack();
        return new(members.Length, report, Stopwatch.GetTimestamp());
    }

    private readonly record struct SiloAnswer(int Regions, RegionReport Report, long At);
}
