using System.CommandLine;
using System.Diagnostics;
using DistCrowd.Support;
using DistCrowd.Support.Clusters;

namespace DistCrowd.Benchmarks.Clusters;

internal sealed class RecoveryCommand : Command
{
    public RecoveryCommand()
        : base("recovery", "Times how long a run on three silo processes stands still when one is killed, frozen or stopped.")
    {
        var scenario = new Option<string>("--scenario") { DefaultValueFactory = _ => Repository.Example("arena.json") };
        var rounds = new Option<int>("--rounds") { DefaultValueFactory = _ => 3 };
        Add(scenario);
        Add(rounds);
        SetAction(async (line, _) =>
        {
            using var cluster = new LocalCluster();
            await cluster.Start(silos: 3);
            await cluster.Explain(() => Measure(cluster, line.GetRequiredValue(scenario), line.GetValue(rounds)));
        });
    }

    /// <summary>The clock stops when both other silos have stepped three ticks.</summary>
    private static async Task Measure(LocalCluster cluster, string scenario, int rounds)
    {
        var run = await RemoteRun.Start(cluster, scenario, "pace=20");
        var faults = new Faults(cluster, run);
        await run.Until("the crowd is on its way", summary => summary.SimulatedSeconds >= 40);
        await run.Pace(1);
        await run.Spread();
        (string, Func<Task<SiloProcess>>, Signal)[] kinds =
        [
            ("A silo with regions is killed", faults.Worker, Signal.Kill),
            ("The coordinator's silo is killed", run.Coordinator, Signal.Kill),
            ("The coordinator's silo freezes", run.Coordinator, Signal.Stop),
            ("The coordinator's silo is told to stop", run.Coordinator, Signal.Terminate),
        ];
        foreach (var (name, choose, signal) in kinds)
        {
            var seconds = new List<string>();
            for (int round = 0; round < rounds; round++)
            {
                var victim = await choose();
                var standing = Stopwatch.StartNew();
                await (signal == Signal.Stop ? faults.Freeze(victim, TimeSpan.Zero, meanwhile: () => Timed(run.Spread())) : Timed(faults.End(victim, signal)));
                await faults.Restart();

                async Task Timed(Task recovery)
                {
                    await recovery;
                    seconds.Add($"{standing.Elapsed.TotalSeconds:0.0}");
                }
            }

            Console.WriteLine($"{name}: ticking again after {string.Join(", ", seconds)} s");
        }
    }
}
