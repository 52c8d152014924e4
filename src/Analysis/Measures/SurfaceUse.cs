using DistCrowd.Engine.Ground;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Runs;
using DistCrowd.Engine.Scenarios;

namespace DistCrowd.Analysis.Measures;

/// <summary>The use of one surface.</summary>
/// <param name="Surface">Which.</param>
/// <param name="People">All who were ever on it.</param>
/// <param name="Most">The most people on it at once.</param>
/// <param name="Cleared">When it was empty for good; null if nobody was ever on it, or somebody still was at the end.</param>
/// <param name="Remaining">The people on it at the end.</param>
/// <param name="Delay">Person-seconds lost on it.</param>
/// <param name="Passing">For a stair or escalator, the people who passed its busiest step. Each counts once, whichever way they went.</param>
internal sealed record SurfaceUse(Surface Surface, int People, int Most, double? Cleared, int Remaining, double Delay, int Passing)
{
    /// <summary>Metres at either end of a stair onto which a crowd on the landing may spill without using it.</summary>
    private const double Lip = 0.25;

    /// <summary>The visits must be in order of person.</summary>
    public static SurfaceUse Of(Surface surface, IReadOnlyList<Visit> visits, Clock clock)
    {
        int remaining = visits.Count(visit => visit.Until == Visit.Unended);
        return new(
            surface,
            People: visits.Where((visit, i) => i == 0 || visit.Person != visits[i - 1].Person).Count(),
            Most: MostOverlapping([.. visits.Select(visit => (double)visit.From)], [.. visits.Select(visit => (double)visit.Until)]),
            Cleared: visits.Count > 0 && remaining == 0 ? clock.Seconds(visits.Max(visit => visit.Until)) : null,
            remaining,
            Delay: visits.Sum(visit => (long)visit.Delay) / 100.0,
            Passing: surface.Kind is SurfaceKind.Stair or SurfaceKind.Escalator ? AtBusiestStep(surface, visits) : 0);
    }

    /// <summary>The lowest and the highest end of a sloping surface, in metres along the way uphill.</summary>
    public static Interval RunOf(Surface stair)
    {
        double[] corners = [.. stair.Area.Outlines.SelectMany(ring => ring).Select(stair.Plane.Slope.Unit.Dot)];
        return new(corners.Min(), corners.Max());
    }

    /// <summary>People join a gangway at every row, so its steps are not all equally busy.</summary>
    private static int AtBusiestStep(Surface stair, IReadOnlyList<Visit> visits)
    {
        var uphill = stair.Plane.Slope.Unit;
        var run = RunOf(stair);
        double lip = Math.Min(Lip, run.Length / 4);
        List<double> lows = [];
        List<double> highs = [];
        foreach (var own in visits.GroupBy(visit => visit.Person))
        {
            double[] ends = [.. own.SelectMany(visit => (double[])[uphill.Dot(visit.Entry), uphill.Dot(visit.Exit)])];
            double low = Math.Max(ends.Min(), run.From + lip);
            double high = Math.Min(ends.Max(), run.To - lip);
            if (low < high)
            {
                lows.Add(low);
                highs.Add(high);
            }
        }

        return MostOverlapping([.. lows], [.. highs]);
    }

    /// <summary>The most intervals that hold one value. An interval holds its start, but not its end.</summary>
    private static int MostOverlapping(double[] starts, double[] ends)
    {
        Array.Sort(starts);
        Array.Sort(ends);
        int most = 0;
        for (int started = 0, ended = 0; started < starts.Length; started++)
        {
            while (ended < ends.Length && ends[ended] <= starts[started])
            {
                ended++;
            }

            most = Math.Max(most, started + 1 - ended);
        }

        return most;
    }
}
