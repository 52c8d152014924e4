using DistCrowd.Engine.Regions;
using DistCrowd.Engine.Stages;
using DistCrowd.Grains.Telemetry;

namespace DistCrowd.Grains.Regions;

/// <summary>
/// What a region grain holds, in a form that the silo's workers may use, one at a
/// time. It refuses work for any tick but the one that it is at.
/// </summary>
internal sealed class HostedRegion(RegionKey key, HostedRegions neighbors, EngineMetrics metrics)
{
    private readonly Lock _lock = new();
    private Region? _region;
    private int[] _leaders = [];
    private int _tick;
    private volatile int _postedFor;

    public RegionKey Key => key;

    public Mailbox Mailbox { get; } = new();

    public PhaseTimer Timer { get; } = new(metrics);

    /// <summary>Null until the region is opened.</summary>
    public SiloRegions? SiloRegions { get; set; }

    public Region Region => _region ?? throw Lost();

    /// <summary>Gives the letters for other silos, and posts those for this one.</summary>
    /// <param name="region">With its people.</param>
    /// <param name="tick">The one that it is to step first.</param>
    /// <param name="leaders">For each region of the run, the first of its <see cref="SiloRegions"/>.</param>
    public Letter[] Attach(Region region, int tick, int[] leaders)
    {
        lock (_lock)
        {
            _region = region;
            _tick = tick;
            _leaders = leaders;
            return Post(region.SendBorders(null));
        }
    }

    /// <summary>Does a job once the region has had its mail for a tick.</summary>
    public T Work<T>(int tick, Func<Region, T> job)
    {
        lock (_lock)
        {
            var region = tick == _tick ? Region : throw Lost();
            ReadMail(region);
            return job(region);
        }
    }

    public bool HasPostedFor(int tick) => _postedFor == tick;

    /// <summary>Sorts the people ahead of a tick, unless that has been stepped meanwhile. Nobody waits for this, so a failure loses the region.</summary>
    public void Arrange(int tick)
    {
        lock (_lock)
        {
            try
            {
                if (tick == _tick)
                {
                    ReadMail(Region);
                    Region.Arrange();
                    Timer.End(TickPhase.Arrange);
                }
            }
            catch
            {
                _region = null;
                throw;
            }
        }
    }

    /// <summary>A whole tick of a model that has no rounds.</summary>
    public Stepped Step(TickPlan plan) => Work(plan.Tick, region =>
    {
        region.BeginStep(plan);
        return Finish(region, plan);
    });

    /// <summary>The rest of a tick whose rounds are settled.</summary>
    public Stepped FinishStep(TickPlan plan) => Work(plan.Tick, region => Finish(region, plan));

    public void Count(BorderMessage[] messages)
    {
        foreach (var (to, payload) in messages)
        {
            (IsHere(to) ? metrics.LocalBorderBytes : metrics.RemoteBorderBytes).Add(payload.Length);
        }
    }

    /// <summary>A job that is under way still ends, and any later one is refused.</summary>
    public void Drop() => _region = null;

    public GrainLostException Lost() => new($"Region {key} has lost its people.");

    private void ReadMail(Region region)
    {
        Timer.Start();
        Mailbox.Take(_tick).ForEach(message => metrics.Migrations.Add(region.Receive(message)));
    }

    private Stepped Finish(Region region, TickPlan plan)
    {
        var report = region.FinishStep(plan);
        Timer.End(TickPhase.Measure);
        _tick++;
        var letters = Post(region.SendBorders(plan.Territories));
        Timer.End(TickPhase.Borders);
        metrics.RegionSteps.Add();
        return new(report, letters);
    }

    private Letter[] Post(BorderMessage[] messages)
    {
        Count(messages);
        var letters = new List<Letter>();
        foreach (var (to, payload) in messages)
        {
            if (IsHere(to))
            {
                neighbors[key with { Number = to }].Mailbox.Put(_tick, payload);
            }
            else
            {
                letters.Add(new(to, payload.ToArray(), From: key.Number));
            }
        }

        _postedFor = _tick;
        return [.. letters];
    }

    private bool IsHere(int region) => _leaders[region] == _leaders[key.Number];
}
