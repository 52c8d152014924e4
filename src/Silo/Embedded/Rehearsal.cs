using DistCrowd.Engine.Runs;
using DistCrowd.Formats.Results;

namespace DistCrowd.Silo.Embedded;

/// <summary>
/// Steps a world's first tick on a core that is idle while the run is stored and its regions are set up, and throws the outcome away.
/// The runtime has then compiled the kernels, which would otherwise hold up every thread for a third of a second.
/// </summary>
internal static class Rehearsal
{
    /// <summary>Past these, placing the people or making their routes would take longer than is saved.</summary>
    private const int MostPeople = 100_000, MostCells = 10_000;

    public static void Begin(World world, int threads)
    {
        if (threads > 1 && world.Plugins is null && world.Population.Count <= MostPeople && (world.Venue.Plane is not null || world.Venue.Ground.Cells.Length <= MostCells))
        {
            // A fault is for the run itself to meet and report.
            Task.Run(() => new PlainLoop(world, new() { Sample = 0 }, () => new Recorder(0)).Step()).Ignore();
        }
    }
}
