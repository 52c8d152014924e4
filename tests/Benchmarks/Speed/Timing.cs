using System.Diagnostics;
using DistCrowd.Formats.Results;
using DistCrowd.Support;
using DistCrowd.Support.Clusters;

namespace DistCrowd.Benchmarks.Speed;

/// <summary>What one run of the real command line cost.</summary>
internal sealed record Timing(RunSummary Summary, double WallSeconds, long PeakBytes)
{
    public double Speed => Summary.Performance.AgentStepsPerSecond;

    public static Timing Of(params string[] arguments) => With(Tool.Command, arguments);

    /// <param name="command">What starts some build of <c>distcrowd</c>.</param>
    /// <param name="arguments">Those of its <c>run</c>.</param>
    public static Timing With(string[] command, string[] arguments)
    {
        using var scratch = new Scratch();
        var wall = Stopwatch.StartNew();
        var process = Tool.Launch(command[0], [.. command[1..], "run", .. arguments, "--json", "--out", scratch["out"]]);
        using var watched = Process.GetProcessById(process.Id);
        var ended = Task.Run(() => Tool.Wait(process));
        long peak = 0;
        while (!ended.Wait(300))
        {
            try
            {
                watched.Refresh();
                peak = Math.Max(peak, watched.PeakWorkingSet64);
            }
            catch (InvalidOperationException)
            {
                // It has just ended.
            }
        }

        return new(RunSummary.Parse(ended.Result.Succeeds().Output), wall.Elapsed.TotalSeconds, peak);
    }

    public static RunSummary OnCluster(LocalCluster cluster, params string[] arguments)
    {
        using var scratch = new Scratch();
        string[] line = ["run", .. arguments, "--cluster", cluster.Silos[0].Url.OriginalString, "--json", "--out", scratch["out"]];
        return RunSummary.Parse(Tool.Wait(Tool.Start(line, cluster.ClientSettings)).Succeeds().Output);
    }

    public static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return sorted.Length == 0 ? double.NaN : (sorted[sorted.Length / 2] + sorted[(sorted.Length - 1) / 2]) / 2;
    }
}
