using DistCrowd.Engine.Ground;
using DistCrowd.Engine.Runs;
using DistCrowd.Engine.Stages;
using DistCrowd.Grains.Frames;
using DistCrowd.Grains.Storage;
using MessagePack;
using Orleans.Concurrency;

namespace DistCrowd.Grains.Regions;

/// <summary>
/// How a region is set up: from a checkpoint, or from the scenario if there is none.
/// <see cref="Leaders"/> has, for each region, the first of its <see cref="SiloRegions"/>.
/// </summary>
[MessagePackObject(keyAsPropertyName: true)]
internal sealed record RegionOpening(TickPlan Plan, RunOptions Options, Commit? From, int[] Leaders)
{
    /// <summary>The coordinator's.</summary>
    public int EngineVersion { get; init; }
}

/// <summary>A region's first report, and the width of its vectors.</summary>
[MessagePackObject(keyAsPropertyName: true)]
internal sealed record RegionOpened(RegionReport Report, int Lanes);

/// <summary>
/// Owns the people in one part of the plan. Its key is a <see cref="RegionKey"/>.
/// Messages are arrays, since Orleans writes other memory byte by byte.
/// </summary>
[Alias("region")]
internal interface IRegionGrain : IGrainWithStringKey
{
    /// <summary>Activates the grain, and says on which silo.</summary>
    [Alias("reserve")]
    Task<SiloAddress> Reserve();

    /// <summary>Whether it is computing or storing, and not just waiting. The coordinator asks every second, which shows that it is still there.</summary>
    [Alias("working"), AlwaysInterleave]
    Task<bool> IsWorking();

    [Alias("open"), ResponseTimeout("00:30:00")]
    Task<Packed<RegionOpened>> Open(Packed<RegionOpening> opening);

    /// <summary>A tick of a model that has rounds. Answers once its neighbours on this silo have its border messages.</summary>
    [Alias("step"), ResponseTimeout("00:10:00")]
    Task<Packed<Stepped>> StepInRounds(Packed<TickPlan> packed);

    /// <summary>Steps the whole <see cref="SiloRegions"/> that it leads, and so itself too, for a coordinator on another silo.</summary>
    [Alias("district"), AlwaysInterleave, ResponseTimeout("00:10:00")]
    Task<Packed<RegionReport>> StepSilo(Packed<TickPlan> packed);

    /// <summary>Takes letters from another silo for the regions on this one. They are stepping too, so this must not wait its turn.</summary>
    [Alias("deliver"), AlwaysInterleave]
    Task Deliver(int tick, Immutable<Letter[]> letters);

    /// <summary>Answers with the message for a region in a round of a tick, as soon as there is one.</summary>
    [Alias("fetch"), AlwaysInterleave, ResponseTimeout("00:10:00")]
    Task<Immutable<byte[]>> Fetch(int tick, int round, int region);

    /// <summary>The region's part of a frame, between two ticks.</summary>
    [Alias("glimpse"), ResponseTimeout("00:10:00")]
    Task<Packed<RegionView>> TakeView(int tick, int stride, Packed<Situation> situation);

    /// <summary>Copies the people and the output as they are between two ticks, and starts writing them.</summary>
    [Alias("checkpoint"), ResponseTimeout("00:10:00")]
    Task BeginCheckpoint(int tick);

    /// <summary>Answers once the last checkpoint is stored.</summary>
    [Alias("stored"), AlwaysInterleave, ResponseTimeout("00:10:00")]
    Task CheckpointStored();

    [Alias("release"), OneWay, AlwaysInterleave]
    Task Release();
}
