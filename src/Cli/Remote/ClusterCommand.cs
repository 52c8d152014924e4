using System.CommandLine;
using System.Text.Json;
using DistCrowd.Cli.Terminal;
using DistCrowd.Client;

namespace DistCrowd.Cli.Remote;

/// <summary>A command that asks something of a server.</summary>
internal abstract class ClusterCommand : Command
{
    protected ClusterCommand(string name, string description)
        : base(name, description)
    {
        var cluster = new ClusterLine(ClusterLine.DefaultUrl);
        Add(cluster.Url);
        Add(cluster.Token);
        Add(cluster.Authority);
        Add(Json);
        SetAction((line, interrupt) => cluster.With(line, async client =>
        {
            await Ask(client, line, interrupt);
            return ExitCode.Done;
        }));
    }

    protected Option<bool> Json { get; } = new("--json") { Description = "Print the server's answer as JSON." };

    protected abstract Task Ask(DistCrowdClient client, ParseResult line, CancellationToken interrupt);

    /// <summary>Prints the answer as JSON if that is wanted, and otherwise for people to read.</summary>
    protected void Print<T>(ParseResult line, T answer, Action<T> plainly)
    {
        if (line.GetValue(Json))
        {
            Console.WriteLine(JsonSerializer.Serialize(answer, Formats.Results.RunSummary.Json));
        }
        else
        {
            plainly(answer);
        }
    }
}

/// <summary>A command about one run on a server.</summary>
internal abstract class OneRunCommand : ClusterCommand
{
    private readonly Argument<string> _run = new("RUN") { Description = "The run's id." };

    protected OneRunCommand(string name, string description)
        : base(name, description) => Add(_run);

    protected string Run(ParseResult line) => line.GetRequiredValue(_run);

    protected void Print(ParseResult line, RunSummary answer) => Print(line, answer, summary =>
        Console.WriteLine(Printable.Text($"Run {summary.Id} is {summary.Status.ToString().ToLowerInvariant()} at {summary.SimulatedSeconds} s.")));
}
