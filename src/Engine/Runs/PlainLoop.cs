using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Measuring;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Regions;
using DistCrowd.Engine.Routing;

namespace DistCrowd.Engine.Runs;

/// <summary>Steps the same regions as the grains do, in one process and with nothing stored: the oracle that the grains are tested against.</summary>
internal sealed class PlainLoop
{
    private readonly Referee _referee;
    private readonly Region[] _regions;
    private readonly ParallelOptions _parallel;

    /// <param name="world">What to run.</param>
    /// <param name="options">How.</param>
    /// <param name="recorder">Makes a recorder for each region.</param>
    /// <param name="threads">How many step the regions.</param>
    public PlainLoop(World world, RunOptions options, Func<IRecorder> recorder, int threads = 1)
    {
        Conductor = new(world, options, threads);
        _referee = new(world, new());
        _parallel = new() { MaxDegreeOfParallelism = threads };
        var atlas = new RouteAtlas(world, threads > 1 ? work => Task.Run(work) : null);
        _regions = [.. Enumerable.Range(0, Conductor.Regions).Select(number => new Region(number, world, atlas, recorder(), options.Lanes ?? VectorLanes.Widest))];
        Tell(Conductor.Opening(), (region, news) => region.Populate(news));
    }

    public Conductor Conductor { get; }

    public IReadOnlyList<Region> Regions => _regions;

    /// <summary>Copies of the people who are present, in no order.</summary>
    public Person[] People() => [.. _regions.SelectMany(region => region.People.All.ToArray()).Where(person => person.Presence == Presence.Own)];

    public void Step()
    {
        var rulings = Conductor.NeedsReferee ? _referee.Rule(Conductor.State.Tick, Conductor.State.Claims) : null;
        var next = Conductor.Next(rulings);
        Parallel.ForEach(_regions, _parallel, region => region.BeginStep(next));
        for (int round = 0; round < _regions[0].Rounds.Count; round++)
        {
            Settle(round);
        }

        Tell(next, (region, news) => region.FinishStep(news));
    }

    /// <summary>Says who is stuck, if the run stalled.</summary>
    public string? RunToEnd()
    {
        while (Conductor.Status == RunStatus.Running)
        {
            Step();
        }

        Conductor.State.LastPositions = default;
        Conductor.CountRemaining(People());
        return Conductor.Close();
    }

    private void Settle(int round)
    {
        var sent = Array.ConvertAll(_regions, region => region.Rounds.Send(round));
        Parallel.For(0, _regions.Length, _parallel, number =>
            _regions[number].Rounds.Settle(round, Array.ConvertAll(sent[number], own => Array.Find(sent[own.To], theirs => theirs.To == number).Payload)));
    }

    private void Tell(Directives news, Func<Region, Directives, RegionReport> act)
    {
        var reports = new RegionReport[_regions.Length];
        var messages = new BorderMessage[_regions.Length][];
        Parallel.For(0, _regions.Length, _parallel, number =>
        {
            reports[number] = act(_regions[number], news);
            messages[number] = _regions[number].SendBorders(news.Territories);
        });
        foreach (var (to, payload) in messages.SelectMany(sent => sent))
        {
            _regions[to].Receive(payload);
        }

        Conductor.Hear(news, reports);
    }
}
