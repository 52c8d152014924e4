using DistCrowd.Analysis.Drawing;
using DistCrowd.Analysis.Measures;
using DistCrowd.Engine.Fire;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Scenarios;
using SkiaSharp;
using static DistCrowd.Analysis.Reports.Wording;

namespace DistCrowd.Analysis.Reports;

/// <summary>The maps of ASET, RSET and the margin between them, level by level.</summary>
internal static class FireMaps
{
    private const int HalfWidth = 450, MostLevels = 8, TimeClasses = 5;

    private static readonly double[] MarginBounds = [-30, 0, 30, 60];
    private static readonly SKColor Tenable = new(0xFFCDE8DD), Unknown = new(0xFF9AA5B1);

    /// <summary>Red for a margin that is missed, and blue for time to spare.</summary>
    private static readonly (string, SKColor)[] MarginKey =
        [("< −30", new(0xFF8A1F1F)), ("−30–0", new(0xFFE8734A)), ("0–30", new(0xFFFBDD8B)), ("30–60", new(0xFF9CCBE8)), ("> 60", new(0xFF3B8BC2))];

    public static void Add(Page page, FireSafety fire, Level[] levels, World world)
    {
        var bySurface = fire.Squares.ToLookup(square => square.Surface);
        var used = levels.Select(level => (Level: level, Squares: level.Surfaces.SelectMany(surface => bySurface[surface]).ToArray()))
            .Where(storey => storey.Squares.Length > 0)
            .ToList();
        var shown = used.OrderBy(storey => storey.Squares.Min(square => square.Margin) ?? double.MaxValue).Take(MostLevels).ToHashSet();
        if (shown.Count == 0)
        {
            return;
        }

        double[] asetBounds = Bounds(fire.Parts.Max(part => part.Aset?.Time) ?? 0);
        double[] rsetBounds = Bounds(fire.Parts.Max(part => part.Rset));
        var soonIsDark = Key(asetBounds, share => 1 - share);
        var lateIsDark = Key(rsetBounds, share => share);
        page.Heading("Maps of the margin", 3).Note(
            "Only squares that were used are coloured. Where flights of stairs lie above one another, the worst is shown. The least margin is marked."
            + (used.Count > MostLevels ? $" Of {used.Count} levels, these are the {MostLevels} with the least margins." : ""));
        foreach (var (level, squares) in used.Where(shown.Contains))
        {
            var margin = Map(level, squares, "the margin, ASET less RSET", MarginKey, square => Rank(square.Margin, MarginBounds));
            if (fire.Least is { } least && level.Surfaces.Contains(least.Surface))
            {
                margin.Pin(least.Center, "!");
            }

            Plan[] plans =
            [
                margin,
                Map(level, squares, "ASET, when a place becomes untenable", soonIsDark, square => Rank(square.Aset?.Time, asetBounds)),
                Map(level, squares, "RSET, when the last person left it", lateIsDark, square => Rank(square.Rset, rsetBounds), isLowWorst: false),
            ];
            page.Pairs(InParallel.Map(plans, plan => plan.ToMarkup()));
        }

        Plan Map(Level level, UsedSquare[] squares, string what, (string Text, SKColor Color)[] key, Func<UsedSquare, int?> rankOf, bool isLowWorst = true)
        {
            var classes = squares.ToLookup(square => rankOf(square) ?? key.Length + (square.Unknown == Hazards.None ? 1 : 0));
            (string Text, SKColor Color)[] all = [.. key, ("unknown", Unknown), ("tenable", Tenable)];
            var plan = new Plan($"{level.Name}: {what}, in seconds.", world.Venue, level) { Width = HalfWidth }
                .Key(all.Where((_, rank) => rank < key.Length || classes.Contains(rank)));
            foreach (var alike in classes.OrderBy(alike => isLowWorst ? -alike.Key : alike.Key))
            {
                foreach (var onSurface in alike.GroupBy(square => square.Surface))
                {
                    plan.Squares(onSurface.Key, onSurface.Select(square => square.Center - new Point(0.5, 0.5)), all[alike.Key].Color);
                }
            }

            return plan;
        }
    }

    private static double[] Bounds(double latest)
    {
        double step = Axis.RoundStep(Math.Max(10, latest) / (TimeClasses + 3));
        return [.. Enumerable.Range(1, TimeClasses - 1).Select(number => number * step)];
    }

    private static (string, SKColor)[] Key(double[] bounds, Func<double, double> darkness) =>
        [.. MapSection.Ranges(bounds, bound => Number(bound, "0.#")).Select((text, rank) => (text, Palette.Ramp(darkness(rank / (TimeClasses - 1.0)))))];

    private static int? Rank(double? value, double[] bounds) => value is null ? null : bounds.Count(bound => value >= bound);
}
