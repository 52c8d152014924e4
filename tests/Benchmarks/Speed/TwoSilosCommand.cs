using System.CommandLine;
using DistCrowd.Formats.Results;
using DistCrowd.Support;
using DistCrowd.Support.Clusters;

namespace DistCrowd.Benchmarks.Speed;

/// <summary>Measures what the sizing model is fitted to, and what it is checked against.</summary>
internal sealed class TwoSilosCommand : Command
{
    public TwoSilosCommand()
        : base("two-silos", "Two silo processes with one thread each against one process with two, on a million people; the barrier's latency, and where a tick's time goes.")
    {
        var folder = SpeedCommand.ScenesOption();
        Add(folder);
        SetAction(async (line, _) =>
        {
            string field = new Scenes(line.GetRequiredValue(folder)).LargeField;
            var alone = Timing.Of(field, "--sample", "0", "--threads", "2");
            using var cluster = new LocalCluster();
            cluster.Settings["DISTCROWD_THREADS"] = "1";
            await cluster.Start(silos: 2);
            var shared = Run(cluster, field, "--sample", "0");
            Console.WriteLine($"One process {alone.Speed / 1e6:0.00}, two silos {shared.Performance.AgentStepsPerSecond / 1e6:0.00} million agent-steps a second: "
                + $"{shared.Performance.AgentStepsPerSecond / alone.Speed:0%}. The digests {(shared.Digest == alone.Summary.Digest ? "agree" : "DIFFER")}.");
            foreach (string phase in (string[])["arrange", "decide", "move", "confine", "measure", "borders"])
            {
                Console.WriteLine($"{phase}: {await Sum("distcrowd_tick_phase_seconds_total", phase) / shared.Performance.AgentSteps * 1e9:0} ns an agent-step");
            }

            Console.WriteLine($"A tick of {shared.Performance.Regions} regions sends {await Sum("distcrowd_border_sent_bytes_total", "other_silo") / shared.Ticks / 1024:0} KB between the silos, "
                + $"and {await Sum("distcrowd_border_sent_bytes_total", "same_silo") / shared.Ticks / 1024:0} KB within them.");
            foreach (int regions in (int[])[2, 32])
            {
                var idle = Run(cluster, Scenes.Hall, "--sample", "0", "--regions", $"{regions}");
                Console.WriteLine($"A tick of {idle.Performance.Regions} nearly empty regions on both silos takes {idle.Performance.StepSeconds / idle.Ticks * 1e3:0.0} ms.");
            }

            async Task<double> Sum(string metric, string labels) => (await Task.WhenAll(cluster.Silos.Select(silo => silo.Metric(metric, labels)))).Sum() ?? 0;
        });
    }

    private static RunSummary Run(LocalCluster cluster, params string[] arguments)
    {
        using var scratch = new Scratch();
        string[] line = ["run", .. arguments, "--cluster", cluster.Silos[0].Url.OriginalString, "--json", "--out", scratch["out"]];
        return RunSummary.Parse(Tool.Wait(Tool.Start(line, cluster.ClientSettings)).Succeeds().Output);
    }
}
