using DistCrowd.Analysis.Drawing;
using DistCrowd.Analysis.Measures;
using static DistCrowd.Analysis.Reports.Wording;

namespace DistCrowd.Analysis.Reports;

/// <summary>Each person's delay, the levels of service, and the density in the measure areas.</summary>
internal static class CrowdingSection
{
    private const int MostAreas = 60;

    public static void Add(Page page, Findings found)
    {
        if (found.Measures is not { People.Count: > 0 } measures)
        {
            return;
        }

        page.Heading("Crowding");
        AddDelays(page, found, measures);
        if (found.Sampled is not { Service.Count: > 1 } sampled)
        {
            return;
        }

        var time = Axis.Time(found.Run.End);
        string fromSamples = $"From samples, one every {Time(sampled.SurveyInterval)}.";
        var chart = new Chart($"People by Fruin's level of service, from A (free) to F (jammed). {fromSamples}", time, "People") { PlotHeight = 220 };
        foreach (var level in (ServiceLevel[])[ServiceLevel.D, ServiceLevel.E, ServiceLevel.F])
        {
            string name = level == ServiceLevel.F ? "at F" : $"at {level} or worse";
            chart.Line(name, sampled.Service.Select(count => (count.Time, (double)count.Levels[(int)level..].Sum())));
        }

        page.Add(chart.Line("above 4/m²", sampled.Service.Select(count => (count.Time, (double)count.Congested)), Palette.Ink, dashed: true).ToMarkup());
        foreach (var areas in sampled.Areas.Take(MostAreas).Chunk(Palette.SeriesCount))
        {
            var densities =
                new Chart("Density in the measure areas, from samples. areas.csv has it for every second.", time, "People per m²") { PlotHeight = 220 };
            Array.ForEach(areas, area => densities.Line(area.Id, area.States.Select(state => (state.Time, state.Density))));
            page.Add(densities.ToMarkup());
        }
    }

    private static void AddDelays(Page page, Findings found, RunMeasures measures)
    {
        var unit = TimeUnit.For(measures.People.Max(person => Math.Max(person.Delay, person.Congestion)));
        List<Markup[]> rows = [Spread("Time lost against free walking", person => person.Delay), Spread("Time queueing", person => person.Queueing)];
        if (found.Sampled is not null)
        {
            rows.Add(Spread("Time above 4/m², from samples", person => person.Congestion));
        }

        page.Add(Markup.Table(["For each person", ">Mean", ">95 % at most", ">Longest"], rows));
        if (found.HasArrivals)
        {
            page.Note("Times lost and spent queueing count from when each person was due, so they include the wait outside a full source.");
        }

        if (!measures.IsCounted)
        {
            page.Note(FromSamples(found, "Who lost how much time"));
        }

        Markup[] Spread(string name, Func<PersonTimes, double> of)
        {
            double[] sorted = [.. measures.People.Select(of)];
            Array.Sort(sorted);
            return [name, unit.Time(sorted.Average()), unit.Time(sorted[(sorted.Length * 95L + 99) / 100 - 1]), unit.Time(sorted[^1])];
        }
    }
}
