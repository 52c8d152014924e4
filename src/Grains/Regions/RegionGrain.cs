using DistCrowd.Engine.Ground;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.People;
using DistCrowd.Engine.Regions;
using DistCrowd.Engine.Runs;
using DistCrowd.Engine.Stages;
using DistCrowd.Formats.Results;
using DistCrowd.Formats.Storage;
using DistCrowd.Formats.Trajectories;
using DistCrowd.Grains.Frames;
using DistCrowd.Grains.Hosting;
using DistCrowd.Grains.Storage;
using DistCrowd.Grains.Telemetry;
using Orleans.Concurrency;

namespace DistCrowd.Grains.Regions;

[CollectionAgeLimit(AlwaysActive = true)]
internal sealed class RegionGrain(
    Worlds worlds,
    Workers workers,
    RunStore store,
    CheckpointTurns checkpointTurns,
    ILocalSiloDetails silo,
    ShutdownDrain drain,
    HostedRegions hosted,
    EngineMetrics metrics) : Grain, IRegionGrain
{
    /// <summary>A region that has not heard from its coordinator for between one and two of these gives up its memory.</summary>
    private static readonly TimeSpan Abandoned = TimeSpan.FromSeconds(30);

    private readonly RoundMailbox _rounds = new();
    private RegionKey _key;
    private IRegionGrain?[] _others = [];
    private HostedRegion _region = null!;
    private Recorder? _recorder;
    private Task _storing = Task.CompletedTask;
    private int _jobs;
    private bool _isReserved;
    private bool _hasHeard = true;

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        _key = RegionKey.Parse(this.GetPrimaryKeyString());
        _region = new(_key, hosted, metrics);
        this.RegisterGrainTimer(LeaveIfAbandoned, new() { DueTime = Abandoned, Period = Abandoned, Interleave = true });
        return Task.CompletedTask;
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) => Unregister();

    public Task<SiloAddress> Reserve()
    {
        metrics.Regions.Add(_isReserved ? 0 : 1);
        _isReserved = true;
        hosted.Add(_region);
        drain.Renew(this);
        return Task.FromResult(silo.SiloAddress);
    }

    public Task<bool> IsWorking()
    {
        if (!_isReserved)
        {
            throw Lost();
        }

        _hasHeard = true;
        drain.Renew(this);
        return Task.FromResult(_region.SiloRegions?.IsWorking() == true || _jobs > 0 || !_storing.IsCompleted);
    }

    public async Task<Packed<RegionOpened>> Open(Packed<RegionOpening> opening)
    {
        var setUp = opening.Unpack();
        EngineMigration.RefuseOtherCoordinator(setUp.EngineVersion);
        var (plan, options, from, leaders) = setUp;
        _others = new IRegionGrain?[_key.Count];
        _region.SiloRegions = new(_key with { Number = leaders[_key.Number] }, leaders, Other, hosted, workers, metrics);
        var world = await Job(worlds.Of(_key.Run));
        var routes = await Job(worlds.Routes(_key.Run, _key.Epoch));
        int lanes = options.Lanes ?? VectorLanes.Widest;
        _recorder = new(options.SampleInterval(world), MotionEncoder.IsRecorded(world));
        var region = new Region(_key.Number, world, routes, _recorder, lanes) { PhaseEnded = _region.Timer.End };

        // The checkpoint may have another number of regions. Whoever is read here and belongs elsewhere leaves with the first letters.
        var rosters = new List<PersonRows>();
        for (int part = _key.Number; part < from?.Regions; part += _key.Count)
        {
            rosters.Add(await Job(store.ReadRoster(_key.Run, from, part)));
        }

        var report = await Job(workers.Run(_key.Run, () => from is null ? region.Populate(plan) : region.Restore(plan, rosters)));
        var letters = await Job(workers.Run(_key.Run, () => _region.Attach(region, plan.Tick, leaders)));
        await _region.SiloRegions.Send(plan.Tick, letters);
        return new RegionOpened(report, lanes);
    }

    public async Task<Packed<Stepped>> StepInRounds(Packed<TickPlan> packed)
    {
        var plan = packed.Unpack();
        try
        {
            await SettleRounds(plan);
            return await Job(workers.Run(_key.Run, () => _region.FinishStep(plan)));
        }
        catch
        {
            _rounds.Fail(Lost());
            throw;
        }
    }

    public async Task<Packed<RegionReport>> StepSilo(Packed<TickPlan> packed) => await (_region.SiloRegions ?? throw Lost()).Step(packed.Unpack());

    public Task Deliver(int tick, Immutable<Letter[]> letters)
    {
        Array.ForEach(letters.Value, letter => hosted[_key with { Number = letter.To }].Mailbox.Put(tick, letter));
        return Task.CompletedTask;
    }

    public async Task<Immutable<byte[]>> Fetch(int tick, int round, int region) =>
        _region.SiloRegions is null ? throw Lost() : new((await _rounds.Fetch(tick, round, region)).AsArray());

    public async Task<Packed<RegionView>> TakeView(int tick, int stride, Packed<Situation> situation)
    {
        var forecast = new ExitForecast(_region.Region.World, await worlds.Routes(_key.Run, _key.Epoch), situation.Unpack(), tick);
        return await Work(tick, region => (Packed<RegionView>)RegionView.Of(region.People.All, stride, forecast.Of));
    }

    public async Task BeginCheckpoint(int tick)
    {
        var commit = new Commit(tick, _key.Epoch, _key.Count, HasCheckpoint: true);
        _storing = await Job(checkpointTurns.Take(() => Work(tick, Store)));

        Task Store(Region region) => Task.WhenAll(
            store.Roster(_key.Run, commit, _key.Number).Write(StoredRoster.Of(region.People, region.World.Setup.Columns)),
            store.Recording(_key.Run, commit, _key.Number).Write(_recorder!.Take(region.CloseCounts(tick))));
    }

    public Task CheckpointStored() => _region.SiloRegions is null ? throw Lost() : _storing;

    public Task Release()
    {
        DeactivateOnIdle();
        return Unregister();
    }

    private Task LeaveIfAbandoned()
    {
        bool hasHeard = _hasHeard;
        _hasHeard = false;
        return hasHeard ? Task.CompletedTask : Release();
    }

    private Task Unregister()
    {
        metrics.Regions.Add(_isReserved ? -1 : 0);
        _isReserved = false;
        hosted.Remove(_region);
        drain.End(this);
        _rounds.Fail(Lost());
        return Task.CompletedTask;
    }

    private async Task SettleRounds(TickPlan plan)
    {
        var (round, messages) = await Work(plan.Tick, region =>
        {
            region.BeginStep(plan);
            return Moved(region.Rounds.UntilExchange(0));
        });
        while (messages.Length > 0)
        {
            _rounds.Post(plan.Tick, round, messages);
            var heard = await Task.WhenAll(Array.ConvertAll(messages, message => Other(message.To).Fetch(plan.Tick, round, _key.Number)));
            (round, messages) = await Work(plan.Tick, region =>
            {
                region.Rounds.Settle(round, Array.ConvertAll(heard, message => (ReadOnlyMemory<byte>)message.Value));
                return Moved(region.Rounds.UntilExchange(round + 1));
            });
        }

        (int, BorderMessage[]) Moved((int Round, BorderMessage[] Messages) exchange)
        {
            _region.Timer.End(TickPhase.Move);
            _region.Count(exchange.Messages);
            return exchange;
        }
    }

    private Task<T> Work<T>(int tick, Func<Region, T> job) => Job(workers.Run(_key.Run, () => _region.Work(tick, job)));

    private async Task<T> Job<T>(Task<T> job)
    {
        _jobs++;
        try
        {
            return await job;
        }
        finally
        {
            _jobs--;
        }
    }

    private IRegionGrain Other(int number) => _others[number] ??= GrainFactory.GetGrain<IRegionGrain>((_key with { Number = number }).ToString());

    private GrainLostException Lost() => _region.Lost();
}
