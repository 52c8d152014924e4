using DistCrowd.Engine.Runs;

namespace DistCrowd.Benchmarks.Speed;

/// <summary>Predicts the time of a tick for a square field of people on a cluster.</summary>
/// <param name="Step">Seconds of one thread for an agent-step.</param>
/// <param name="CutBytes">The bytes a tick, both ways together, across a cut through the whole field, divided by the root of its head count.</param>
/// <param name="Barrier">What a tick costs with nobody to step.</param>
internal sealed record Sizing(double Step, double CutBytes, BarrierCost Barrier)
{
    /// <summary>Assumed, and not measured: what a link of 10 Gbit/s carries under TLS.</summary>
    private const double BytesASecond = 1e9;

    public (double Compute, double Borders, double Barrier) Tick(int people, int machines, int threads, int regions)
    {
        double regionsPerThread = Math.Ceiling(regions / (double)(machines * threads));
        double compute = Step * people / regions * regionsPerThread;

        // A machine sends half of a cut's bytes across each side that it shares. A side is as long as the root of the people behind it.
        double sides = Math.Min(machines - 1, 4);
        double sideLength = Math.Sqrt(people / Math.Max(1, machines / 4.0 * sides));
        double borders = sides * CutBytes / 2 * sideLength / BytesASecond;
        return (compute, borders, Barrier.Predict(silos: Math.Min(machines, regions / threads), regionsPerThread));
    }

    public void PrintTable(int threads, double timeStep)
    {
        Console.WriteLine(
            $"| people | machines of {threads} cores | regions | compute, ms | borders, ms | barrier, ms | times real time |\n|--:|--:|--:|--:|--:|--:|--:|");
        foreach (int people in (int[])[10_000_000, 100_000_000])
        {
            foreach (int machines in (int[])[8, 32, 64, 256])
            {
                int regions = Math.Min(TickPlanner.MostRegions, machines * threads);
                var (compute, borders, barrier) = Tick(people, machines, threads, regions);
                Console.WriteLine(
                    $"| {people:N0} | {machines} | {regions} | {compute * 1e3:0} | {borders * 1e3:0.0} "
                    + $"| {barrier * 1e3:0} | {timeStep / (compute + borders + barrier):0.0} |");
            }
        }
    }
}
