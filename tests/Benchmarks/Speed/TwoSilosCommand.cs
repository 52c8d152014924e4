using System.CommandLine;
using DistCrowd.Formats.Results;
using DistCrowd.Support.Clusters;

namespace DistCrowd.Benchmarks.Speed;

/// <summary>Measures what the sizing model is fitted to, and what it is checked against.</summary>
internal sealed class TwoSilosCommand : Command
{
    public TwoSilosCommand()
        : base(
            "two-silos",
            "Two silo processes with one thread each against one process with two, on a million people; where a tick's time goes; and the sizing model.")
    {
        var folder = SpeedCommand.ScenesOption();
        var rounds = new Option<int>("--rounds")
        {
            Description = "How often each is run, on new silos every time. The round with the middle ratio is shown in full.",
            DefaultValueFactory = _ => 3,
        };
        Add(folder);
        Add(rounds);
        SetAction(async (line, _) =>
        {
            var scenes = new Scenes(line.GetRequiredValue(folder));
            var barrierCost = await BarrierCost.Measure(scenes);
            barrierCost.Print();
            var results = new List<(double Ratio, Action Show)>();
            for (int round = 0; round < line.GetValue(rounds); round++)
            {
                results.Add(await Round(scenes.LargeField, barrierCost));
            }

            results.OrderBy(result => result.Ratio).ElementAt((results.Count - 1) / 2).Show();
        });
    }

    private static async Task<(double Ratio, Action Show)> Round(string field, BarrierCost barrierCost)
    {
        var alone = Timing.Of(field, "--sample", "0", "--threads", "2");
        using var cluster = new LocalCluster();
        cluster.Settings["DISTCROWD_THREADS"] = "1";
        await cluster.Start(silos: 2);
        var shared = Timing.OnCluster(cluster, field, "--sample", "0");
        double ratio = shared.Performance.AgentStepsPerSecond / alone.Speed;
        Console.WriteLine($"One process {alone.Speed / 1e6:0.00}, two silos {shared.Performance.AgentStepsPerSecond / 1e6:0.00} million agent-steps a second: "
            + $"{ratio:0%}. The digests {(shared.Digest == alone.Summary.Digest ? "agree" : "DIFFER")}.");
        string[] phases = ["arrange", "decide", "move", "confine", "measure", "borders"];
        double[] seconds = await Task.WhenAll(phases.Select(phase => Sum("distcrowd_tick_phase_seconds_total", phase)));
        double cut = await Sum("distcrowd_border_sent_bytes_total", "other_silo") / shared.Ticks;
        double within = await Sum("distcrowd_border_sent_bytes_total", "same_silo") / shared.Ticks;
        return (ratio, Show);

        async Task<double> Sum(string metric, string labels) => (await Task.WhenAll(cluster.Silos.Select(silo => silo.Metric(metric, labels)))).Sum() ?? 0;

        void Show()
        {
            var costs = phases.Zip(seconds, (phase, time) => $"{phase} {time / shared.Performance.AgentSteps * 1e9:0}");
            Console.WriteLine($"Nanoseconds an agent-step: {string.Join(", ", costs)}.");
            Console.WriteLine(
                $"A tick of {shared.Performance.Regions} regions sends {cut / 1024:0} KB between the silos, and {within / 1024:0} KB within them.");
            var sizing = new Sizing(2 / alone.Speed, cut / Math.Sqrt(shared.People.Total), barrierCost);
            var (compute, borders, barrier) = sizing.Tick(shared.People.Total, machines: 2, threads: 1, shared.Performance.Regions);
            Console.WriteLine(
                $"Fitted: {sizing.Step * 1e9:0} ns an agent-step, and {sizing.CutBytes:0} bytes times the root of the head count across a cut.");
            Console.WriteLine(
                $"For the two silos that predicts a tick of {(compute + borders + barrier) * 1e3:0} ms, and it took {TickOf(shared) * 1e3:0} ms.");
            sizing.PrintTable(threads: 16, shared.SimulatedSeconds / shared.Ticks);
        }
    }

    private static double TickOf(RunSummary run) => run.Performance.StepSeconds / run.Ticks;
}
