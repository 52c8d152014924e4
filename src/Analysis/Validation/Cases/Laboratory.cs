using DistCrowd.Analysis.Measures;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Settings;

namespace DistCrowd.Analysis.Validation.Cases;

/// <summary>Experiments rebuilt from their geometry and inflow, and measured as the real ones were.</summary>
internal static class Laboratory
{
    private const int Seeds = 5;
    private const double Tolerance = 0.12, DensityTolerance = 0.25;

    /// <summary>The CrowdQueue runs' own flows differ by a fifth where little else does.</summary>
    private const double QueueTolerance = 0.15;

    /// <summary>The motivation of people who were told to walk on without pushing, and of those who were told to be among the first.</summary>
    private const double Low = 0.25, High = 0.5;

    /// <summary>Seconds before and after over which a speed is taken; for the real ones it is 0.2 or 0.31.</summary>
    private const double SpeedSpan = 0.3;

    private const string Archive = "Pedestrian Dynamics Data Archive, Forschungszentrum Jülich, CC BY 4.0";
    private const string Hermes = $"HERMES project, Forschungszentrum Jülich and University of Wuppertal, 2009. {Archive}";
    private const string Corridors =
        $"J. Zhang, W. Klingsch, A. Schadschneider and A. Seyfried, J. Stat. Mech. (2011) P06004. {Hermes}, doi:10.34735/ped.2009.14.";
    private const string Openings = $"W. Liao, A. Seyfried and co-authors (2014), doi:10.1109/ITSC.2014.6957748. {Hermes}, doi:10.34735/ped.2009.6.";
    private const string OthersFigures = "Figures as the JuPedSim team's calibration study gives them.";
    private const string OtherOpenings = $"{Openings} {OthersFigures}";
    private const string Basigo = $"BaSiGo project, 2013. {Archive}";
    private const string Entrance = $"J. Adrian, A. Seyfried and A. Sieben, J. R. Soc. Interface 17 (2020) 20190871. {Archive}, doi:10.34735/ped.2018.1.";

    private static readonly Experiment[] Experiments =
    [
        new(
            "lab-entrance-050",
            "Concert entrance, 0.5 m gate",
            Entrance,
            new("gate", Judged.Flow, 1.161, 7.36, 0.133, Low),
            new("gate", Judged.Flow, 1.211, 7.39, 0.16, High)),
        Queue("lab-queue-120", 1.2, 63, Lane(1.00, 2.61, 0.37, Low), Lane(1.26, 5.55, 0.22, High)) with { IsQuick = true },
        Queue("lab-queue-340", 3.4, 67, Lane(1.05, 2.20, 0.22, Low), Lane(1.17, 2.92, 0.19, High)),
        Queue("lab-queue-560", 5.6, 75, Lane(1.16, 2.34, 0.12, Low), Lane(1.21, 2.10, 0.15, High)),
        Queue("lab-queue-560-primed", 5.6, 57, Lane(1.05, 1.48, 0.19, Low), Lane(1.00, 1.64, 0.16, High)),
        new("lab-opening-240", "Opening 2.4 m", OtherOpenings, new Place("opening", Judged.Flow, 6.07, 5.57, 0.32)) { IsQuick = true },
        new("lab-opening-300", "Opening 3 m", Openings, new Place("opening", Judged.Flow, 7.165, 5.06, 0.37)) { IsQuick = true },
        new("lab-opening-360", "Opening 3.6 m", OtherOpenings, new Place("opening", Judged.Flow, 8.96, 4.83, 0.445)),
        new("lab-opening-440", "Opening 4.4 m", OtherOpenings, new Place("opening", Judged.Flow, 10.874, 4.02, 0.553)),
        new("lab-opening-500", "Opening 5 m", OtherOpenings, new Place("opening", Judged.Flow, 13.82, 4.09, 0.631)),
        new("lab-corridor-500", "Corridor 5 m, free flow", $"{Basigo}, doi:10.34735/ped.2013.6.", Corridor(2.119, 0.3, 1.447)) { IsQuick = true },
        new("lab-uo-050-180-180", "Corridor 1.8 m, entrance 0.5 m", Corridors, Corridor(1.28, 0.52, 1.356)),
        new("lab-uo-060-180-180", "Corridor 1.8 m, entrance 0.6 m", Corridors, Corridor(1.317, 0.53, 1.39)),
        new("lab-uo-070-180-180", "Corridor 1.8 m, entrance 0.7 m", Corridors, Corridor(1.598, 0.67, 1.349)),
        new("lab-uo-100-180-180", "Corridor 1.8 m, entrance 1 m", Corridors, Corridor(2.442, 1.12, 1.223)) { IsQuick = true },
        new("lab-uo-145-180-180", "Corridor 1.8 m, entrance 1.45 m", Corridors, Corridor(2.786, 1.53, 1.022)),
        new("lab-uo-180-180-180", "Corridor 1.8 m, entrance 1.8 m", Corridors, Corridor(2.909, 1.63, 0.992)) { IsQuick = true },
        new(
            "lab-uo-180-180-120",
            "Corridor 1.8 m, exit 1.2 m",
            Corridors,
            Corridor(2.49, 2.01, 0.71),
            new("exit", Judged.Flow, 2.342, 1.83, 0.729)) { IsQuick = true },
        new("lab-uo-180-180-095", "Corridor 1.8 m, exit 0.95 m", Corridors, Corridor(1.914, 2.38, 0.474), new("exit", Judged.Flow, 1.764, 2.16, 0.481)),
        new("lab-uo-180-180-070", "Corridor 1.8 m, exit 0.7 m", Corridors, Corridor(1.876, 2.92, 0.404), new("exit", Judged.Flow, 1.622, 2.91, 0.349)),
        new(
            "lab-corner-300",
            "Corner 3 m",
            $"IAS-7. {Archive}, doi:10.34735/ped.da.",
            new("before", Judged.Speed, 3.235, 1.05, 1.063),
            new("after", Judged.Speed, 3.093, 0.93, 1.136)),
        new("lab-counterflow-400", "Counterflow 4 m", $"{Basigo}, doi:10.34735/ped.2013.5.", Corridor(4.08, 0.99, 1.04)) { IsQuick = true },
    ];

    /// <summary>The experiments that the default model's constants were not fitted to.</summary>
    private static readonly string[] HeldBack =
    [
        "lab-queue-560-primed", "lab-opening-300", "lab-opening-360", "lab-opening-440", "lab-uo-050-180-180", "lab-uo-060-180-180",
        "lab-uo-070-180-180", "lab-uo-145-180-180", "lab-corner-300",
    ];

    /// <summary>
    /// What the crowd sets at a place. Where people are fed in and nothing jams, flow is an input;
    /// in a near-standing crowd, filmed speed is mostly the sway of heads.
    /// </summary>
    internal enum Judged
    {
        Flow,
        Speed,
    }

    public static Chapter Chapter { get; } = new(
        "Laboratory experiments",
        $"Every experiment is run with the profile laboratory, one set of parameters for all, and the result is the mean of {Seeds} seeds. "
        + $"The measured figure is that of a single run. "
        + "Flow is taken between the crossings at 10 % and 90 %; density and speed are means over that time. "
        + "Flow is judged where the crowd sets it, speed where people walk, and density everywhere. "
        + "Only the motivation is set for a run: 0.5 where people were told to be among the first, and otherwise 0.25. "
        + "The default model's constants were fitted to about half of these experiments, and the others are prediction; "
        + "its rules, though, were shaped with all of them in view. For the other models all are prediction.",
        [.. Experiments.Select(CaseOf)]);

    public static IEnumerable<Place> Measured => Experiments.SelectMany(run => run.Places);

    private static Case CaseOf(Experiment run) => new(run.Id, run.Title, bench => Judge(bench, run))
    {
        Credit = run.Credit,
        IsLong = !run.IsQuick,
        IsExperiment = true,
        FittedModels = HeldBack.Contains(run.Id) ? [] : [Suite.DefaultModel],
    };

    /// <summary>A line and an area of one name, measured from the trajectories.</summary>
    private static SteadyState Measure(MemoryRun run, string place)
    {
        var venue = run.World.Scenario.Venue;
        var area = run.World.Scenario.Measures.Areas.First(area => area.Id == place);
        Point[] line = Corners(run.World.Scenario.Measures.Lines.First(line => line.Id == place).Line);
        var meter = new AreaMeter(
            new(Rings.ToPolygon(Corners(area.Outline))),
            Rings.ToPolygon(Corners(venue.Surfaces[0].Outline), venue.Surfaces[0].Holes.Select(Corners)));
        return SteadyState.Of(
            run.Frames,
            new(line[0], line[1]),
            meter,
            Math.Max(1, (int)Math.Round(SpeedSpan / Math.Max(Bench.Fine, run.World.Clock.TimeStep))),
            voronoi: false);

        static Point[] Corners(IReadOnlyList<Engine.Settings.Location> outline) => [.. outline.Select(corner => new Point(corner.X, corner.Y))];
    }

    private static Place Corridor(double flow, double density, double speed) => new("corridor", Judged.Speed, flow, density, speed);

    private static Place Lane(double flow, double density, double speed, double motivation) => new("lane", Judged.Flow, flow, density, speed, motivation);

    /// <summary>A CrowdQueue run. Its density is taken from 0.5 to 2.5 m before the gate, over the lane's width less 0.1 m.</summary>
    private static Experiment Queue(string id, double width, int people, params Place[] places)
    {
        double side = width / 2;
        double length = Math.Round(Math.Max(6.7, people / 2.9 / width), 1);
        double[][] eastHalf = [[3.5, -2.2], [3.5, -1.1], [0.25, -1.1], [0.25, -0.15], [0.4, 0], [side, 0], [side, length]];
        var outline = eastHalf.Concat(Enumerable.Reverse(eastHalf).Select(corner => (double[])[-corner[0], corner[1]]));

        // In the widest lane people start where they were first filmed.
        var start = width > 5 ? Readouts.Box(-2.2, 0.1, 2.2, 5.8) : Readouts.Box(-side, 0.1, side, length);
        return new(id, Evidence.Text($"{people} people in a lane of {width} m before a 0.5 m gate"), $"{Entrance} {OthersFigures}", places)
        {
            Scenario = "lab-queue",
            Tolerance = QueueTolerance,
            Changes =
            [
                ("venue.surfaces.floor.outline", outline),
                ("crowds.all.count", people),
                ("crowds.all.area", start),
                ("measures.areas.lane.outline", Readouts.Box(0.05 - side, 0.5, side - 0.05, 2.5)),
            ],
        };
    }

    private static Evidence Judge(Bench bench, Experiment experiment)
    {
        var runsAt = experiment.Places.Select(place => place.Motivation).Distinct().ToDictionary(
            motivation => motivation,
            motivation => bench.Seeds(experiment.Scenario, Seeds, Bench.Fine, [.. experiment.Changes, ("profiles.laboratory.motivation", motivation)]));
        var evidence = new Evidence().Finishes([.. runsAt.Values.SelectMany(runs => runs)]);
        var chart = Plots.Chart("People over the line, first seed", "Time (s)", "People");
        foreach (var (number, place) in experiment.Places.Index())
        {
            var states = Array.ConvertAll(runsAt[place.Motivation], run => Measure(run, place.Id));
            string name = runsAt.Count == 1 ? place.Id : $"{place.Id}, {(place.Motivation == Low ? "low" : "high")} motivation";
            double? flowTolerance = place.Judged == Judged.Flow ? experiment.Tolerance : null;
            double? speedTolerance = place.Judged == Judged.Speed ? experiment.Tolerance : null;
            Compare(evidence, $"Steady flow ({name})", states.Select(state => state.Passage.SteadyFlow), place.Flow, "per s", flowTolerance);
            Compare(evidence, $"Speed ({name})", states.Select(state => state.Speed), place.Speed, "m/s", speedTolerance);
            Compare(evidence, $"Density ({name})", states.Select(state => state.Density), place.Density, "per m²", DensityTolerance);
            if (states[0].Passage is { SteadyWindow: { } window } passage)
            {
                var color = Drawing.Palette.Series(number);
                (double, double)[] measured = [(window.From, 0.1 * passage.Count), (window.From + 0.8 * passage.Count / place.Flow, 0.9 * passage.Count)];
                chart.Line(name, passage.Times.Select((time, before) => (time, before + 1.0)), color).Line("measured flow", measured, color, dashed: true);
            }
        }

        var shown = runsAt[experiment.Places[0].Motivation][0];
        return evidence.Show(chart, Plots.Paths(shown, shown.Over(experiment.Places[0].Id).SteadyWindow?.Middle));
    }

    /// <summary>Without a tolerance the figure is only reported.</summary>
    private static void Compare(Evidence evidence, string what, IEnumerable<double?> seeds, double measured, string unit, double? tolerance)
    {
        double[] values = [.. seeds.Select(value => value ?? double.NaN)];
        string deviation = Evidence.Deviation(values.Average(), measured);
        InvariantText result = $"{values.Average():0.00} {unit} ({deviation}; seeds {values.Min():0.00} to {values.Max():0.00})";
        if (tolerance is null)
        {
            evidence.Reports(what, result, Evidence.Text($"{measured:0.00} {unit}"));
            return;
        }

        bool holds = Math.Abs(values.Average() / measured - 1) <= tolerance;
        evidence.That(what, $"{measured:0.00} {unit} ± {100 * tolerance:0} %", result, holds, ours: true).InShort($"{deviation}");
    }

    /// <summary>What was measured at a place: people a second, people per m², and m/s.</summary>
    internal sealed record Place(string Id, Judged Judged, double Flow, double Density, double Speed, double Motivation = Low);

    private sealed record Experiment(string Id, string Title, string Credit, params Place[] Places)
    {
        public bool IsQuick { get; init; }

        public string Scenario { get; init; } = Id;

        /// <summary>What makes the scenario's geometry and head count those of this experiment.</summary>
        public (string Path, object Value)[] Changes { get; init; } = [];

        /// <summary>For flow and speed.</summary>
        public double Tolerance { get; init; } = Laboratory.Tolerance;
    }
}
