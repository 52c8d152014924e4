using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using DistCrowd.Analysis.Ensembles;
using DistCrowd.Cli.Remote;
using DistCrowd.Cli.Terminal;
using DistCrowd.Engine.Runs;
using DistCrowd.Engine.Settings;
using DistCrowd.Formats.Results;
using DistCrowd.Formats.Scenarios;
using DistCrowd.Grains.Hosting;
using DistCrowd.Grains.Storage;
using DistCrowd.Silo.Embedded;

namespace DistCrowd.Cli.Ensembles;

/// <summary>Carries out the members of some ensembles that have not ended, here or on a cluster.</summary>
/// <param name="ensembles">They share the cores, so none idles while another ensemble has runs to make.</param>
/// <param name="progress">Is told of each run that ends.</param>
/// <param name="interrupt">Has the runs under way stop at a checkpoint.</param>
internal sealed class EnsembleRun(IReadOnlyList<Ensemble> ensembles, EnsembleProgress progress, CancellationToken interrupt)
{
    /// <summary>Up to so many people, a core to each run does more than all cores on one, and the memory is no matter.</summary>
    private const int SmallCrowd = 20_000;

    /// <summary>The cluster spreads runs over its silos; this many keep a small one busy while results are fetched.</summary>
    private const int UsualRunsOnCluster = 8;

    private readonly ConcurrentDictionary<Member, RunSummary> _failed = [];

    public Dictionary<Member, RunSummary> Failed => new(_failed);

    private bool IsSmall => ensembles.All(ensemble => ensemble.MostPeople <= SmallCrowd);

    public Task Here(GrainsOptions silo)
    {
        int waiting = ensembles.SelectMany(ensemble => ensemble.Members).Count(member => member.Ended() is null);
        int atOnce = IsSmall ? Math.Clamp(waiting, 1, silo.Threads) : 1;
        return Each(atOnce, async (ensemble, member) =>
        {
            // The last runs take on the cores for which no further run is waiting.
            int sharing = Math.Min(atOnce, Interlocked.Decrement(ref waiting) + 1);
            await using var run = await Open(ensemble, member, silo with { Threads = silo.Threads / sharing });
            var summary = await run.Finish(_ => { }, interrupt);
            run.Warnings.PrintWarnings();
            return summary;
        });
    }

    /// <summary>An interrupt leaves the runs that are under way going, and they are followed again when the ensemble goes on.</summary>
    public Task On(Client.DistCrowdClient client, int? atOnce) => Each(atOnce ?? (IsSmall ? UsualRunsOnCluster : 2), async (ensemble, member) =>
    {
        using var held = member.Folder.Lock();
        member.Folder.Clear(force: true);
        string id = await Known(client, member) ?? await Start(client, ensemble, member);
        await client.WaitAsync(id, interrupt);
        var summary = await RemoteRun.Download(client, id, member.Folder, interrupt);
        File.Delete(member.Folder[Member.RunIdFile]);
        return summary;
    });

    private async Task Each(int atOnce, Func<Ensemble, Member, Task<RunSummary>> run)
    {
        (Ensemble Ensemble, Member Member)[] all = [.. ensembles.SelectMany(ensemble => ensemble.Members, (ensemble, member) => (ensemble, member))];
        var open = Array.FindAll(all, entry => entry.Member.Ended() is null);
        progress.Begin([.. all.Except(open).Select(entry => entry.Member)], open.Length);
        try
        {
            await Parallel.ForEachAsync(open, new ParallelOptions { MaxDegreeOfParallelism = atOnce, CancellationToken = interrupt }, async (entry, _) =>
            {
                var member = entry.Member;
                var summary = await run(entry.Ensemble, member);
                if (summary.Status is RunStatus.Failed or RunStatus.Cancelled)
                {
                    _failed[member] = summary;
                }

                if (summary.Status != RunStatus.Paused)
                {
                    progress.Add(member, summary);
                }
            });
        }
        catch (OperationCanceledException) when (interrupt.IsCancellationRequested)
        {
            // The summary says how far it came.
        }
    }

    private static async Task<LocalRun> Open(Ensemble ensemble, Member member, GrainsOptions silo)
    {
        if (File.Exists(member.Folder[ResultsFolder.Checkpoints]))
        {
            try
            {
                return await LocalRun.Reopen(member.Folder, (options, _) => options, silo);
            }
            catch (BadInputException)
            {
                // It was cut off before it had stored anything, and starting again gives the same run.
            }
        }

        var preparing = Stopwatch.StartNew();
        var world = SharedGrounds.Compile(member.Scenario, silo.Elements);
        var plan = new RunPlan
        {
            Scenario = member.Scenario,
            Plugins = world.Plugins,
            Options = ensemble.Plan.Options,
            Events = ensemble.Plan.Events is { } events ? EventList.Read(new("--events", events), world, silo.Elements, new()) : [],
        };
        return await LocalRun.Create(member.Folder, force: true, plan, world, silo, preparing.Elapsed.TotalSeconds);
    }

    private async Task<string?> Known(Client.DistCrowdClient client, Member member)
    {
        try
        {
            return File.Exists(member.Folder[Member.RunIdFile])
                ? (await client.GetAsync(File.ReadAllText(member.Folder[Member.RunIdFile]), interrupt)).Id
                : null;
        }
        catch (Client.DistCrowdException e) when (e.Status == HttpStatusCode.NotFound)
        {
            return null;
        }
    }

    /// <summary>Not to be interrupted, or a run would be left on the cluster that nothing knows of.</summary>
    private static async Task<string> Start(Client.DistCrowdClient client, Ensemble ensemble, Member member)
    {
        string? events = ensemble.Plan.Events is null ? null : ensemble.Folder[ResultsFolder.EnsembleEvents];
        var run = await RemoteRun.Start(client, member.Scenario, ensemble.Plan.Options, paused: false, events, CancellationToken.None);
        member.Folder.Write(Member.RunIdFile, System.Text.Encoding.UTF8.GetBytes(run.Id));
        return run.Id;
    }
}
