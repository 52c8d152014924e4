using DistCrowd.Engine.Runs;
using DistCrowd.Support.Clusters;

namespace DistCrowd.Benchmarks.Speed;

/// <summary>The seconds of a tick of nearly empty regions, on silos of one thread each that share this machine's cores.</summary>
/// <param name="TwoSilos">With one region each.</param>
/// <param name="FourSilos">With one region each.</param>
/// <param name="TwoSilosFull">With the most regions that a run can have.</param>
/// <param name="FourSilosFull">The same on four. It is not fitted to, and so checks the model.</param>
internal sealed record BarrierCost(double TwoSilos, double FourSilos, double TwoSilosFull, double FourSilosFull)
{
    private const int Most = TickPlanner.MostRegions;

    /// <summary>What each further silo adds. It is taken to fall on the coordinator alone, which is the worst case.</summary>
    public double EachSilo => (FourSilos - TwoSilos) / 2;

    /// <summary>What a thread spends on a region with nobody in it.</summary>
    public double EachRegion => (TwoSilosFull - TwoSilos) / (Most / 2 - 1);

    public static async Task<BarrierCost> Measure(Scenes scenes)
    {
        var (twoSilos, twoSilosFull) = await Measure(scenes.SparseField, silos: 2);
        var (fourSilos, fourSilosFull) = await Measure(scenes.SparseField, silos: 4);
        return new(twoSilos, fourSilos, twoSilosFull, fourSilosFull);
    }

    public double Predict(int silos, double regionsPerThread) => TwoSilos + EachSilo * (silos - 2) + EachRegion * (regionsPerThread - 1);

    public void Print()
    {
        Console.WriteLine($"| silos | a tick with a region each, ms | with {Most} regions, ms |\n|--:|--:|--:|");
        Console.WriteLine($"| 2 | {TwoSilos * 1e3:0.00} | {TwoSilosFull * 1e3:0.0} |");
        Console.WriteLine($"| 4 | {FourSilos * 1e3:0.00} | {FourSilosFull * 1e3:0.0} |");
        double predicted = Predict(silos: 4, regionsPerThread: Most / (double)Math.Min(4, Environment.ProcessorCount));
        Console.WriteLine(
            $"Fitted: {EachSilo * 1e3:0.00} ms a silo, and {EachRegion * 1e3:0.000} ms of a thread a region. "
            + $"For four silos and {Most} regions on these cores that predicts {predicted * 1e3:0.0} ms.");
    }

    private static async Task<(double Few, double Most)> Measure(string scene, int silos)
    {
        using var cluster = new LocalCluster();
        cluster.Settings["DISTCROWD_THREADS"] = "1";
        await cluster.Start(silos);

        // The first run only has the runtime optimise the code.
        TickWith(regions: 32, seconds: 200);
        return (TickWith(regions: silos, seconds: 200), TickWith(Most, seconds: 40));

        double TickWith(int regions, int seconds)
        {
            var run = Timing.OnCluster(cluster, scene, "--sample", "0", "--regions", $"{regions}", "--until", $"{seconds}");
            return run.Performance.StepSeconds / run.Ticks;
        }
    }
}
