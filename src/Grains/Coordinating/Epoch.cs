using DistCrowd.Engine.Runs;
using DistCrowd.Grains.Behavior;
using DistCrowd.Grains.Frames;
using DistCrowd.Grains.Regions;
using DistCrowd.Grains.Storage;

namespace DistCrowd.Grains.Coordinating;

/// <summary>One set of region grains and their behaviour grain, from being set up until the run ends, pauses or fails.</summary>
internal sealed class Epoch(string run, int number, Conductor conductor, IGrainFactory grains, RunStore store)
{
    private readonly IBehaviorGrain _behavior = grains.GetGrain<IBehaviorGrain>($"{run}/{number}");
    private readonly IRegionGrain[] _regions =
        [.. Enumerable.Range(0, conductor.Regions).Select(region => grains.GetGrain<IRegionGrain>(new RegionKey(run, number, region, conductor.Regions).ToString()))];

    public Conductor Conductor => conductor;

    public async Task<RegionOpened[]> Open(RunOptions options, Commit? from, RefereeState referee)
    {
        var news = conductor.Opening();
        Packed<RegionOpening> opening = new RegionOpening(news, options, from);
        await _behavior.Open(run, referee);
        var opened = Array.ConvertAll(await Task.WhenAll(_regions.Select(region => region.Open(opening))), answer => answer.Unpack());
        if (from is null)
        {
            conductor.Hear(news, Array.ConvertAll(opened, region => region.Report));
        }

        return opened;
    }

    /// <summary>One tick. The barrier opens when every region has answered.</summary>
    public async Task Step()
    {
        var rulings = conductor.NeedsReferee ? (await _behavior.Rule(conductor.State.Tick, conductor.State.Claims)).Unpack() : null;
        var news = conductor.Next(rulings);
        Packed<Directives> packed = news;
        var reports = await Task.WhenAll(Array.ConvertAll(_regions, region => region.Step(packed)));
        conductor.Hear(news, Array.ConvertAll(reports, report => report.Unpack()));
    }

    /// <summary>Between ticks only.</summary>
    public async Task<RegionView[]> Glimpse(int stride)
    {
        Packed<Situation> situation = conductor.State.Situation;
        return Array.ConvertAll(await Task.WhenAll(_regions.Select(region => region.Glimpse(conductor.State.Tick, stride, situation))), view => view.Unpack());
    }

    /// <summary>Ticks may go on once the outer task is done; the inner one is done when all is stored.</summary>
    public async Task<Task<Commit>> BeginCheckpoint()
    {
        var commit = new Commit(conductor.State.Tick, number, _regions.Length, HasCheckpoint: true);
        await Task.WhenAll(_regions.Select(region => region.BeginCheckpoint(commit.Tick)));

        // Writing packs the state at once, before the next tick changes it.
        return Stored(store.Head(run, commit).Write(new(conductor.State, (await _behavior.Snapshot()).Unpack())));

        async Task<Commit> Stored(Task head)
        {
            await Task.WhenAll(_regions.Select(region => region.CheckpointStored()).Append(head));
            return commit;
        }
    }

    public Task Release() => Task.WhenAll(_regions.Select(region => region.Release()).Append(_behavior.Release()));
}
