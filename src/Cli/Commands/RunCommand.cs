using System.CommandLine;
using System.Diagnostics;
using DistCrowd.Cli.Terminal;
using DistCrowd.Engine.Runs;
using DistCrowd.Engine.Scenarios;
using DistCrowd.Formats.Results;
using DistCrowd.Formats.Scenarios;
using DistCrowd.Formats.Text;
using DistCrowd.Grains.Hosting;
using DistCrowd.Grains.Storage;
using DistCrowd.Silo.Embedded;

namespace DistCrowd.Cli.Commands;

/// <summary><c>distcrowd run</c>.</summary>
internal sealed class RunCommand : Command
{
    private readonly Argument<string?> _scenario = new("SCENARIO") { Description = "The scenario file.", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<string?> _out = new("--out") { HelpName = "DIR", Description = "The results folder. Default: runs/<name>-<time>." };
    private readonly Option<bool> _force = new("--force") { Description = "Replace results that the folder already holds." };
    private readonly Option<long?> _seed = NumberOptions.Create("--seed", "N", long.MinValue, long.MaxValue, "Instead of the scenario's seed.");
    private readonly Option<string?> _model = new("--model") { HelpName = "NAME", Description = "Instead of the scenario's model and time step." };
    private readonly Option<double?> _until = NumberOptions.Create<double>("--until", "SECONDS", 0, Limits.Seconds, "Stop at this simulated time.");
    private readonly Option<int?> _regions = NumberOptions.Create("--regions", "N", 1, int.MaxValue, "Divide the venue into so many regions.");
    private readonly Option<int?> _threads = NumberOptions.Create("--threads", "N", 1, 1024, "Step regions on so many threads. Default: all cores.");
    private readonly Option<double?> _sample = NumberOptions.Create<double>("--sample", "SECONDS", 0, Limits.Seconds, "Time between trajectory samples; 0 records none.");
    private readonly Option<string?> _events = new("--events") { HelpName = "FILE", Description = "A JSON list of further events." };
    private readonly Option<string?> _resume = new("--resume") { HelpName = "DIR", Description = "Go on with the interrupted or stopped run in this folder." };
    private readonly Option<bool> _json = new("--json") { Description = "Print the summary as JSON, and nothing else, on standard output." };

    public RunCommand()
        : base("run", "Simulate a scenario and write a results folder.")
    {
        Add(_scenario);
        foreach (var option in (Option[])[_out, _force, _seed, _model, _until, _regions, _threads, _sample, _events, _resume, _json])
        {
            Add(option);
        }

        SetAction(Run);
    }

    private static string NewFolder(string name)
    {
        string slug = string.Join('-', string.Concat(name.Take(60).Select(letter => char.IsLetterOrDigit(letter) ? char.ToLowerInvariant(letter) : ' ')).Split(' ', StringSplitOptions.RemoveEmptyEntries));
        string path = Path.Combine("runs", $"{(slug.Length > 0 ? slug : "run")}-{DateTime.Now:yyyyMMdd-HHmmss}");
        return Enumerable.Range(1, int.MaxValue).Select(n => n == 1 ? path : $"{path}-{n}").First(candidate => !Path.Exists(candidate));
    }

    private async Task<int> Run(ParseResult line, CancellationToken interrupt)
    {
        var silo = new GrainsOptions { Threads = line.GetValue(_threads) ?? Environment.ProcessorCount };
        await using var run = line.GetValue(_resume) is { } folder ? await Reopen(line, new(folder), silo) : await Create(line, silo);
        var summary = await RunProgress.Show(progress => run.Finish(progress, interrupt));
        if (line.GetValue(_json))
        {
            Console.Write(summary.ToJson());
        }
        else
        {
            SummaryTable.Print(summary);
        }

        Console.Error.WriteLine(Printable.Text(summary.Status switch
        {
            RunStatus.Paused => $"Interrupted. Go on with: distcrowd run --resume \"{run.Folder.Path}\"",
            RunStatus.Stalled or RunStatus.Failed => $"The run {summary.Status.ToString().ToLowerInvariant()}. {summary.Message} See {run.Folder.Path}",
            _ => $"Results are in {run.Folder.Path}",
        }));
        return ExitCode.Of(summary.Status);
    }

    private Task<LocalRun> Create(ParseResult line, GrainsOptions silo)
    {
        var preparing = Stopwatch.StartNew();
        string path = line.GetValue(_scenario) ?? throw new BadInputException(default, $"run needs a scenario file, or --resume and a results folder.");
        var source = ScenarioSource.FromFile(path) with { Seed = line.GetValue(_seed), Model = line.GetValue(_model) };
        var problems = new Problems();
        var world = source.Compile(silo.Elements, problems);
        var plan = new RunPlan
        {
            Scenario = source with { Name = Path.GetFileName(path) },
            Options = new() { Regions = line.GetValue(_regions), Sample = line.GetValue(_sample), Until = line.GetValue(_until) },
            Events = line.GetValue(_events) is { } events ? EventList.Read(new(events, SourceText.ReadFile(events)), world, silo.Elements, problems) : [],
        };
        problems.PrintWarnings();
        return LocalRun.Create(new(line.GetValue(_out) ?? NewFolder(world.Scenario.Name!)), line.GetValue(_force), plan, world, silo, preparing.Elapsed.TotalSeconds);
    }

    private Task<LocalRun> Reopen(ParseResult line, ResultsFolder folder, GrainsOptions silo)
    {
        if (line.GetValue(_scenario) is not null || ((Option[])[_out, _seed, _model, _sample, _events]).Any(option => line.GetResult(option) is not null))
        {
            throw new BadInputException(default, $"--resume goes on with the scenario that is stored in the folder; it takes only --until, --regions, --threads and --json.");
        }

        return LocalRun.Reopen(folder, (options, status) => options with
        {
            Regions = line.GetValue(_regions) ?? options.Regions,
            Until = line.GetValue(_until) ?? (status == RunStatus.Stopped ? null : options.Until),
        }, silo);
    }
}
