using System.CommandLine;

namespace DistCrowd.Benchmarks.Speed;

/// <summary>Shows what a tick costs when there is next to nothing to compute.</summary>
internal sealed class BarrierCommand : Command
{
    public BarrierCommand()
        : base("barrier", "The time of a tick of nearly empty regions, few or 1,024 of them, on two and on four silo processes.")
    {
        var folder = SpeedCommand.ScenesOption();
        Add(folder);
        SetAction(async (line, _) => (await BarrierCost.Measure(new(line.GetRequiredValue(folder)))).Print());
    }
}
