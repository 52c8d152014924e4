using DistCrowd.Engine.People;
using DistCrowd.Engine.Routing;
using DistCrowd.Engine.Stages.Claims;
using DistCrowd.Engine.Stages.Progress;
using MessagePack;

namespace DistCrowd.Engine.Stages;

/// <summary>A region's answer at the end of a tick: counts and claims. Those of a silo's regions are summed into one.</summary>
[MessagePackObject(keyAsPropertyName: true)]
internal sealed class RegionReport
{
    /// <summary>The people present, by state.</summary>
    public int[] States { get; set; } = [];

    /// <summary>The people present in the region, or in the fullest of those that were summed.</summary>
    public int MostInRegion { get; set; }

    /// <summary>Those present who are in a final state.</summary>
    public int Finished { get; set; }

    /// <summary>Those of them who want to get somewhere, whether or not they can.</summary>
    public int Wanting { get; set; }

    /// <summary>Those of them whom the model left to <c>headway</c> in this tick.</summary>
    public int HandedOver { get; set; }

    /// <summary>Those who have been incapacitated in this tick.</summary>
    public int Incapacitated { get; set; }

    /// <summary>At a survey, those who want to get somewhere and stand still.</summary>
    public int Stalled { get; set; }

    /// <summary>Somebody has left, or been moved to another place, in this tick.</summary>
    public bool Progress { get; set; }

    /// <summary>At a survey, the last tick at which one of those who want to get somewhere came nearer to it.</summary>
    public int LastProgressTick { get; set; }

    /// <summary>At a survey, where people get on slowly or not at all.</summary>
    public SlowSquare[] SlowSquares { get; set; } = [];

    /// <summary>Somebody is waiting for a time that will come.</summary>
    public bool IsWaitingForTime { get; set; }

    /// <summary>The exit of each person who left in this tick.</summary>
    public List<int> Exits { get; set; } = [];

    public List<int> Admitted { get; set; } = [];

    public List<Claim> Claims { get; set; } = [];

    public long[] Tallies { get; set; } = [];

    /// <summary>Who left by an exit or was incapacitated in this tick, if there are shared resources to be told.</summary>
    public List<int> Departed { get; set; } = [];

    public Digest Digest { get; set; }

    public PatchLoad[] Patches { get; set; } = [];

    public TileLoad[] Tiles { get; set; } = [];

    /// <summary>One report for several regions. Lists are put end to end, so its size goes by what happened and not by their number.</summary>
    public static RegionReport Sum(IReadOnlyList<RegionReport> reports)
    {
        var sum = new RegionReport
        {
            States = new int[reports[0].States.Length],
            Tallies = new long[reports[0].Tallies.Length],
            SlowSquares = [.. reports.SelectMany(report => report.SlowSquares)],
            Patches = [.. reports.SelectMany(report => report.Patches)],
            Tiles = [.. reports.SelectMany(report => report.Tiles)],
        };
        foreach (var report in reports)
        {
            sum.AddCounts(report);
            sum.Exits.AddRange(report.Exits);
            sum.Admitted.AddRange(report.Admitted);
            sum.Claims.AddRange(report.Claims);
            sum.Departed.AddRange(report.Departed);
        }

        return sum;
    }

    private void AddCounts(RegionReport other)
    {
        for (int state = 0; state < States.Length; state++)
        {
            States[state] += other.States[state];
        }

        for (int tally = 0; tally < Tallies.Length; tally++)
        {
            Tallies[tally] += other.Tallies[tally];
        }

        MostInRegion = Math.Max(MostInRegion, other.MostInRegion);
        Finished += other.Finished;
        Wanting += other.Wanting;
        HandedOver += other.HandedOver;
        Incapacitated += other.Incapacitated;
        Stalled += other.Stalled;
        Progress |= other.Progress;
        LastProgressTick = Math.Max(LastProgressTick, other.LastProgressTick);
        IsWaitingForTime |= other.IsWaitingForTime;
        Digest += other.Digest;
    }
}

[MessagePackObject]
internal readonly record struct TileLoad([property: Key(0)] int Tile, [property: Key(1)] int People);
