using System.CommandLine;
using DistCrowd.Analysis.Fitting;
using DistCrowd.Cli.Options;
using DistCrowd.Cli.Terminal;
using DistCrowd.Engine;
using DistCrowd.Engine.Movement.M4ma;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.People;
using DistCrowd.Engine.Scenarios;
using DistCrowd.Engine.Settings;
using DistCrowd.Formats.Scenarios;
using DistCrowd.Formats.Trajectories.Observed;

namespace DistCrowd.Cli.Commands;

/// <summary><c>distcrowd fit</c>.</summary>
internal sealed class FitCommand : Command
{
    private const double DefaultStill = 0.14;

    /// <summary>The share of the steps that the model may rule out before that earns a warning.</summary>
    private const double Tolerable = 0.1;

    /// <summary>Seconds between sightings from which on a step's direction and length are mostly interpolated.</summary>
    private const double CoarseInterval = 0.55;

    private readonly Argument<string> _trajectories = new("TRAJECTORIES")
    {
        Description = "Text, CSV, HDF5 or SQLite from a tracker or a simulator, or a results folder.",
    };
    private readonly Option<string> _scenario = new("--scenario")
    {
        HelpName = "FILE",
        Description = "A scenario with the venue in which they were recorded.",
        Required = true,
    };
    private readonly Option<string> _out = new("--out")
    {
        HelpName = "FILE",
        Description = "Write the estimates as a CSV table of archetypes, which a scenario can name.",
    };
    private readonly Option<string> _name = new("--name")
    {
        HelpName = "NAME",
        Description = "The archetype's name in that table; with --per-person, what comes before the id.",
        DefaultValueFactory = _ => "fitted",
    };
    private readonly Option<bool> _perPerson = new("--per-person") { Description = "Fit each person alone, instead of all together." };
    private readonly Option<string> _estimate = new("--estimate")
    {
        HelpName = "A,B",
        Description = "The parameters to estimate.",
        DefaultValueFactory = _ => string.Join(',', Fit.Usual.Select(ArchetypeTable.NameOf)),
    };
    private readonly Option<string> _like = new("--like")
    {
        HelpName = "ARCHETYPE",
        Description = "Where the other parameters come from: built in, or the scenario's.",
        DefaultValueFactory = _ => "BaselineEuropean",
    };
    private readonly TrajectoryFileLine _file = new();
    private readonly Option<double?> _still =
        NumberOptions.Create<double>("--still", "SPEED", 0, 1, "The m/s up to which someone counts as standing. [default: 0.14]");
    private readonly Option<bool> _force = new("--force") { Description = "Replace the file if it is there." };

    public FitCommand()
        : base("fit", "Estimate M4MA's parameters from trajectories.")
    {
        Add(_trajectories);
        Option[] options = [_scenario, _out, _name, _perPerson, _estimate, _like, .. _file.Options, _still, _force];
        Array.ForEach(options, Add);
        SetAction(Estimate);
    }

    private static Parameter FreeParameter(string name)
    {
        var parameter = ArchetypeTable.Named(name, new("--estimate"));
        return Fit.Obstacle(parameter) is { } why ? throw new BadInputException(new("--estimate"), $"{name} cannot be estimated, as {why}.") : parameter;
    }

    private static void WarnOfDoubts(Fit[] tried, Observations observations, bool perPerson, Place file, Problems problems)
    {
        var founded = Array.FindAll(tried, fit => fit.IsFounded);
        double ruledOut = tried.Sum(fit => fit.Plausibility.Impossible) / (double)tried.Sum(fit => fit.Steps);
        if (ruledOut > Tolerable)
        {
            problems.Warn(
                file,
                $"the model all but rules out {ruledOut * 100:0} % of the steps, "
                + $"as when people walk closer than bodies of radius {tried[0].Archetype.Radius} m can. The estimates describe the other steps only.");
        }

        if (observations.Interval > CoarseInterval)
        {
            problems.Warn(
                file,
                $"people are seen each {observations.Interval:0.##} s, and the model takes a step each {Cones.TimeStep} s. "
                + $"The steps between are interpolated, which makes the walks too smooth: trust the preferred speed alone.");
        }

        int people = observations.People.Length;
        if (perPerson && founded.Length < people)
        {
            int needed = Fit.FewestSteps(tried[0].Errors.Count);
            problems.Warn(file, $"{people - founded.Length} of {people} people have fewer than {needed} steps that the model allows, and were left out.");
        }

        int unsettled = founded.Count(fit => !fit.Converged);
        if (unsettled > 0)
        {
            problems.Warn(file, $"the search did not settle for {unsettled} of {founded.Length} fits. Estimate fewer parameters.");
        }
    }

    private int Estimate(ParseResult line)
    {
        string path = line.GetRequiredValue(_trajectories);
        Parameter[] free = [.. line.GetRequiredValue(_estimate).Split(',', StringSplitOptions.TrimEntries).Select(FreeParameter).Distinct()];
        bool perPerson = line.GetValue(_perPerson);
        string name = ArchetypeName(line);
        string? target = line.GetValue(_out);
        if (target is not null)
        {
            OutputFile.RequireFree(target, line.GetValue(_force));
        }

        var problems = new Problems();
        var registry = BuiltInElements.Create();
        var world = ScenarioSource.FromFile(line.GetRequiredValue(_scenario)).Compile(registry, problems);
        var observations = _file.Read(line, path, world.Venue, registry, problems);
        var basis = Basis(line, world);
        var choices = new ObservedChoices(world, basis, line.GetValue(_still) ?? DefaultStill).Of(observations);

        int needed = Fit.FewestSteps(free.Length);
        var sets = choices.GroupBy(choice => perPerson ? $"{name}-{choice.Person}" : name).Where(set => set.Count() >= needed);
        List<(string Name, Fit Fit)> tried = [.. InParallel.Map(sets, set => (set.Key, Fit.Of([.. set], basis, free)))];
        var fits = tried.FindAll(entry => entry.Fit.IsFounded);
        if (fits.Count == 0)
        {
            throw new BadInputException(
                new(path),
                $"there are too few steps to fit: {needed} that the model allows are needed{(perPerson ? " of one person" : "")}, "
                + $"and the file has {choices.Count} in all. A step is someone seen walking in three half seconds in a row.");
        }

        WarnOfDoubts([.. tried.Select(entry => entry.Fit)], observations, perPerson, new(path), problems);
        problems.PrintWarnings();
        FitSummary.Print([.. fits.Select(entry => entry.Fit)], free);
        if (target is not null)
        {
            OutputFile.Write(target, line.GetValue(_force), stream => FitTable.Write(fits, stream));
            Console.WriteLine(Printable.Text(
                $"To use it, give a scenario \"archetypes\": \"{Path.GetFileName(target)}\" and a crowd \"profile\": \"{name}{(perPerson ? "-*" : "")}\"."));
        }
        else if (perPerson)
        {
            Console.WriteLine("--out FILE writes each person's estimates.");
        }

        return ExitCode.Done;
    }

    private string ArchetypeName(ParseResult line)
    {
        string name = line.GetRequiredValue(_name).Trim();
        if (name.Length == 0 || name.Contains('*', StringComparison.Ordinal) || !char.IsLetterOrDigit(name[0]))
        {
            throw new BadInputException(new("--name"), $"the name must start with a letter or a digit and have no * in it, but is \"{name}\".");
        }

        return name;
    }

    private Archetype Basis(ParseResult line, World world)
    {
        var archetypes = Archetypes.With(world.Scenario.Archetypes);
        string like = line.GetRequiredValue(_like);
        return archetypes.GetValueOrDefault(like)
            ?? throw new BadInputException(new("--like"), $"there is no archetype \"{like}\".{Spelling.Suggest(like, archetypes.Keys)}");
    }
}
