using DistCrowd.Analysis.Reports;
using DistCrowd.Engine.Runs;
using DistCrowd.Engine.Scenarios;
using DistCrowd.Engine.Settings;
using DistCrowd.Formats.Results;
using DistCrowd.Grains.Catalogue;
using DistCrowd.Grains.Coordinating;
using DistCrowd.Grains.Hosting;
using DistCrowd.Grains.Storage;
using DistCrowd.Silo.Hosting;

namespace DistCrowd.Silo.Embedded;

/// <summary>One run on an embedded silo, stored in its own results folder.</summary>
internal sealed class LocalRun : IAsyncDisposable
{
    public const string Key = Api.Runs.LocalKey;

    private const int LargeCrowd = 100_000;

    private static readonly TimeSpan ProgressEvery = TimeSpan.FromSeconds(0.2);

    private readonly IDisposable _lock;
    private EmbeddedSilo _silo = null!;
    private World _world = null!;
    private RunOptions? _options;

    /// <summary>The last commit that the folder held when it was opened again.</summary>
    private Commit? _resumedFrom;

    private LocalRun(ResultsFolder folder)
    {
        Folder = folder;
        _lock = folder.Lock();
    }

    public ResultsFolder Folder { get; }

    /// <summary>The server of the viewer, if the run is watched.</summary>
    public Server? Viewer => _silo.Server;

    /// <summary>What the user should know of how the run was carried out.</summary>
    public Problems Warnings { get; } = new();

    private ICoordinatorGrain Coordinator => _silo.Grains.GetGrain<ICoordinatorGrain>(Key);

    /// <summary>Stores a new run of a scenario that has been compiled, and so checked.</summary>
    public static Task<LocalRun> Create(ResultsFolder folder, bool force, RunPlan plan, World world, GrainsOptions options, double prepareSeconds) =>
        CreateOn(folder, force, plan, world, storePath => EmbeddedSilo.Begin(options)(storePath), prepareSeconds);

    /// <summary>The same on a silo from <see cref="EmbeddedSilo.Begin"/>.</summary>
    public static Task<LocalRun> CreateOn(
        ResultsFolder folder,
        bool force,
        RunPlan plan,
        World world,
        Func<string, Task<EmbeddedSilo>> silo,
        double prepareSeconds) => Open(folder, async run =>
    {
        folder.Clear(force);
        run._silo = await silo(folder[ResultsFolder.Checkpoints]);
        run._world = world;
        await run._silo.Worlds.Offer(Key, world);
        await run._silo.Store.AddPlan(Key, plan);
        await run.Coordinator.Create(plan.Options, prepareSeconds);
    });

    /// <summary>Takes up the run in a folder, with its options changed.</summary>
    public static Task<LocalRun> Reopen(ResultsFolder folder, Func<RunOptions, RunStatus, RunOptions> change, GrainsOptions options, string? watchAt = null) =>
        File.Exists(folder[ResultsFolder.Checkpoints])
            ? Open(folder, async run =>
            {
                run._silo = await EmbeddedSilo.Begin(options, watchAt)(folder[ResultsFolder.Checkpoints]);
                var record = await run._silo.Store.Record(Key).Read()
                    ?? throw new InvalidDataException("it was interrupted before it had stored anything. Start it again with --force.");
                run._options = change(record.Options, record.Status);
                run._resumedFrom = record.Commits.LastOrDefault();
                run._world = await run._silo.Worlds.Of(Key);
            })
            : throw new BadInputException(new(folder.Path), $"there is no run to resume here: {ResultsFolder.Checkpoints} is missing.");

    /// <summary>Runs to the end, or to a checkpoint if it is interrupted, and writes the results.</summary>
    public async Task<RunSummary> Finish(Action<RunSummary> progress, CancellationToken interrupt)
    {
        await Coordinator.Resume(_options);
        var summary = RunSummary.Parse(await Coordinator.Watch(TimeSpan.Zero));
        Folder.Write(summary with { Status = RunStatus.Running });
        while (summary.Status == RunStatus.Running || (summary.Status == RunStatus.Paused && Viewer is not null && !interrupt.IsCancellationRequested))
        {
            // A run that is paused in the viewer waits to be resumed there.
            await Task.Delay(summary.Status == RunStatus.Paused ? ProgressEvery : TimeSpan.Zero, CancellationToken.None);
            progress(summary);
            if (interrupt.IsCancellationRequested)
            {
                await Coordinator.Pause();
            }

            summary = RunSummary.Parse(await Coordinator.Watch(ProgressEvery));
        }

        if (summary.Status == RunStatus.Failed)
        {
            Folder.Write(summary);
            return summary;
        }

        _world = await _silo.Worlds.Of(Key);
        await WarnOfLostCheckpoint();
        _silo.Regions.RemoveAll(Key);
        MakeRoom(summary);
        return await _silo.Store.WriteResults(Key, _world, Folder, ended =>
        {
            MakeRoom(ended);
            RunReport.Write(Folder, _world, _silo.Elements, ended);
        });
    }

    public async ValueTask DisposeAsync()
    {
        if (_silo is not null)
        {
            await _silo.DisposeAsync();
        }

        _lock.Dispose();
    }

    /// <summary>The regions, the results and the report each take much room, and the runtime would let a large crowd's add up.</summary>
    private static void MakeRoom(RunSummary summary)
    {
        if (summary.People.Total > LargeCrowd)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }

    private static async Task<LocalRun> Open(ResultsFolder folder, Func<LocalRun, Task> setUp)
    {
        var run = new LocalRun(folder);
        try
        {
            await setUp(run);
            await (run.Viewer is null ? Task.CompletedTask : run._silo.Grains.GetGrain<ICatalogueGrain>(0).Release(Key));
            return run;
        }
        catch (Exception e)
        {
            await run.DisposeAsync();
            if (e is InvalidDataException or NotSupportedException)
            {
                throw new BadInputException(new(folder[ResultsFolder.Checkpoints]), $"this run cannot be opened: {e.Message}");
            }

            throw;
        }
    }

    /// <summary>The coordinator drops a commit that it finds damaged, and goes on from the one before.</summary>
    private async Task WarnOfLostCheckpoint()
    {
        if (_resumedFrom is not { } last)
        {
            return;
        }

        var kept = (await _silo.Store.Record(Key).Require()).Commits.Where(commit => commit.Epoch <= last.Epoch);
        int tick = kept.Select(commit => commit.Tick).DefaultIfEmpty(-1).Max();
        if (tick < last.Tick)
        {
            Warnings.Warn(
                new(Folder[ResultsFolder.Checkpoints]),
                $"the checkpoint at {_world.Clock.Seconds(last.Tick)} s is damaged, "
                + $"so the run was stepped again from {_world.Clock.Seconds(Math.Max(0, tick))} s. "
                + $"Check the disk that holds this folder.");
        }
    }
}
