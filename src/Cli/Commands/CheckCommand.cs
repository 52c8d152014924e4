using System.CommandLine;
using System.Text.Json;
using DistCrowd.Cli.Terminal;
using DistCrowd.Engine.Runs;
using DistCrowd.Engine.Scenarios;
using DistCrowd.Formats.Results;
using DistCrowd.Formats.Scenarios;
using DistCrowd.Silo.Hosting;

namespace DistCrowd.Cli.Commands;

/// <summary><c>distcrowd check</c>.</summary>
internal sealed class CheckCommand : Command
{
    private readonly Argument<string> _scenario = new("SCENARIO") { Description = "The scenario file." };
    private readonly Option<bool> _json = new("--json") { Description = "Print the totals as JSON." };
    private readonly PluginOption _plugin = new();

    public CheckCommand()
        : base("check", "List every problem of a scenario without running it, and print its totals.")
    {
        Add(_scenario);
        Add(_json);
        Add(_plugin);
        SetAction(Check);
    }

    private int Check(ParseResult line)
    {
        var problems = new Problems();
        var world = ScenarioSource.FromFile(line.GetRequiredValue(_scenario)).Compile(_plugin.Load(line), problems);
        var totals = Totals.Of(world);
        problems.PrintWarnings();
        Console.WriteLine(line.GetValue(_json) ? JsonSerializer.Serialize(totals, RunSummary.Json) : $"""
            {Printable.Text(world.Scenario.Name!)}: no problems.
              People      {totals.People:N0}
              Seats       {totals.Seats:N0}
              Area        {totals.Area:N1} m²
              Exit width  {totals.ExitWidth:N2} m
              Bounds      ({totals.Bounds[0]}, {totals.Bounds[1]}) to ({totals.Bounds[2]}, {totals.Bounds[3]})
            """);
        return ExitCode.Done;
    }
}
