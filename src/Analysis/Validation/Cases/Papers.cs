using DistCrowd.Analysis.Drawing;
using DistCrowd.Analysis.Measures;

namespace DistCrowd.Analysis.Validation.Cases;

/// <summary>The cases with which other models were published. Their scenarios are the examples of those models.</summary>
internal static class Papers
{
    private const int Seeds = 10;
    private const string Kimura = "Kimura and others (2009), who report these tendencies and compare them with no measurement.";

    public static Chapter Chapter { get; } = new(
        "The papers' own cases",
        "Each is run with the model that it was published for. The papers leave sizes and parameters open, and those here are ours.",
        [
            new("step-corridor", "Speed against density", bench => SteadyCorridor.Run(bench, "step-corridor"))
            {
                Model = "step",
                Credit = "Kang and Han's corridor, made longer, against Weidmann's curve (1993).",
                IsExperiment = true,
                FittedModels = ["step"],
            },
            new("step-door", "Flow against door width", StepDoor)
            {
                Model = "step",
                Credit = "Kang and Han's set-up, against the mean flows of Kretz and others (2006).",
                IsExperiment = true,
                FittedModels = ["step"],
            },
            new("simtread-one-door", "A room, one door and a corridor", OneDoor) { Model = "simtread", Credit = Kimura },
            new("simtread-three-doors", "A room, three doors and a corridor", ThreeDoors) { Model = "simtread", Credit = Kimura },
            new("m4ma-shop", "Errands and company in a shop", Shop)
            {
                Model = "m4ma",
                Credit = "The kind of scene that M4MA was made for. The shop is ours, and rests on no measurement.",
            },
        ]);

    private static Evidence StepDoor(Bench bench)
    {
        (double Width, double Flow)[] measured = [(0.5, 1.02), (0.8, 1.42), (1, 1.85), (1.2, 2.14)];
        double[] widths = [.. measured.Select(door => door.Width), 1.6, 2];
        double[] flows = Array.ConvertAll(widths, width =>
            bench.Seeds("step-door", Seeds, 0, ("venue.exits.door.line", (double[][])[[3, -width / 2], [3, width / 2]])).Average(run => run.Flow("door")));
        return measured.Zip(flows).Aggregate(new Evidence(), (evidence, door) =>
            evidence.Near(Evidence.Text($"Flow at {door.First.Width} m (mean of {Seeds} runs)"), door.Second, door.First.Flow, 0.2, "per s"))
            .Rising("Flow from 0.5 to 2 m", flows, "per s")
            .Show(Plots.Chart("Flow through a door", "Width (m)", "Flow (1/s)")
                .Series(0, "simulated", widths.Zip(flows))
                .Points("measured", measured, Palette.Series(1)));
    }

    private static Evidence OneDoor(Bench bench)
    {
        var run = bench.Run("simtread-one-door", Bench.Coarse);
        return new Evidence().Finishes(run)
            .Near("No queue forms: the exit's flow against the door's", run.Flow("exit-4"), run.Flow("door-2"), 0.1, "per s")
            .Show(Counts(run, "door-2", "exit-4"), Plots.Paths(run, 30));
    }

    /// <summary>It takes 7 s to walk from one door to the next.</summary>
    private static Evidence ThreeDoors(Bench bench)
    {
        const int Seeds = 5;
        var runs = bench.Seeds("simtread-three-doors", Seeds, Bench.Coarse);
        string[] doors = ["door-1", "door-2", "door-3"];
        double[] cleared = Array.ConvertAll(doors, door => runs.Average(run => run.Last(door)));
        return new Evidence().Finishes(runs)
            .Rising($"When the queues at doors 1, 2 and 3 have cleared (mean of {Seeds} runs)", cleared, "s")
            .Between("Door 2's flow while people from door 1 pass, against its free flow", runs.Average(SecondDoorThrottled), 0.3, 0.85, "times")
            .Between("Door 3's flow behind the exit's queue, against its free flow", runs.Average(ThirdDoorThrottled), 0, 1 / 3.0, "times")
            .Show(Counts(runs[0], [.. doors, "exit-4"]), Plots.Paths(runs[0], 20));

        static double SecondDoorThrottled(MemoryRun run)
        {
            double first = run.Over("door-1").First ?? double.NaN;
            return Flow(run, "door-2", first + 8, run.Last("door-1") + 7) / Flow(run, "door-2", 1, first + 7);
        }

        static double ThirdDoorThrottled(MemoryRun run) => Flow(run, "door-3", 13, run.Last("door-2") + 7) / Flow(run, "door-3", 1, 8);

        static double Flow(MemoryRun run, string door, double from, double until) =>
            run.Over(door).Times.Count(time => time > from && time <= until) / (until - from);
    }

    private static Evidence Shop(Bench bench)
    {
        var run = bench.Run("shop", Bench.Coarse);
        double[] apart = [.. run.Frames.SelectMany(frame => frame.People.Zip(frame.People.Skip(1)))
            .Where(pair => run.World.Population.SocialGroups.Of(pair.First.Id)?.Members.Contains(pair.Second.Id) == true)
            .Select(pair => (pair.First.Place() - pair.Second.Place()).Length).Order()];
        return new Evidence().Finishes(run)
            .Between("The median distance between two who shop together", apart is [] ? double.NaN : apart[apart.Length / 2], 0.5, 2, "m")
            .Show(Plots.Paths(run, 150));
    }

    private static Chart Counts(MemoryRun run, params string[] lines) => Plots.Counts("People through", lines.Select(line => (line, run.Over(line))));
}
