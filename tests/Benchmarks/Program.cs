using System.CommandLine;
using System.Diagnostics;
using System.Globalization;
using DistCrowd.Formats.Results;
using DistCrowd.Support;

var scenario = new Option<string>("--scenario") { Description = "The scene to run.", DefaultValueFactory = _ => Repository.Example("stadium.json") };
var flags = new Option<string>("--flags") { Description = "Further flags for distcrowd run.", DefaultValueFactory = _ => "" };
var peer = new Option<string?>("--peer") { Description = "A shell command that runs a peer and ends its output with the peer's agent-steps a second." };
var rounds = new Option<int>("--rounds") { Description = "How often each is run.", DefaultValueFactory = _ => 3 };
var command = new RootCommand("Runs a scene through the real command line, in turn with a peer, and prints the medians and their ratio.") { scenario, flags, peer, rounds };
command.Add(new DistCrowd.Benchmarks.MengeCommand());
command.SetAction(line =>
{
    var ours = new List<(Performance Cost, long PeakBytes)>();
    var theirs = new List<double>();
    for (int round = 0; round < line.GetValue(rounds); round++)
    {
        if (line.GetValue(peer) is { } peerCommand)
        {
            theirs.Add(double.Parse(Tool.Wait(Tool.Launch("sh", ["-c", peerCommand])).Succeeds().Output.Trim().Split()[^1], CultureInfo.InvariantCulture));
        }

        ours.Add(Measure(line.GetRequiredValue(scenario), line.GetRequiredValue(flags)));
    }

    double speed = Median(ours.Select(run => run.Cost.AgentStepsPerSecond));
    Console.WriteLine($"DistCrowd: {speed / 1e6:0.00} million agent-steps a second, prepared in {Median(ours.Select(run => run.Cost.PrepareSeconds)):0.0} s, peak memory {ours.Max(run => run.PeakBytes) >> 20} MB");
    if (theirs.Count > 0)
    {
        Console.WriteLine($"Peer:      {Median(theirs) / 1e6:0.00} million agent-steps a second\nRatio:     {speed / Median(theirs):0.00}");
    }
});
return command.Parse(args).Invoke();

static double Median(IEnumerable<double> values) => values.Order().ToArray() is var sorted ? (sorted[sorted.Length / 2] + sorted[(sorted.Length - 1) / 2]) / 2 : 0;

static (Performance, long) Measure(string scenario, string flags)
{
    using var scratch = new Scratch();
    var process = Tool.Start(["run", scenario, "--json", "--out", scratch["out"], .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
    using var watched = Process.GetProcessById(process.Id);
    var ended = Task.Run(() => Tool.Wait(process));
    long peak = 0;
    while (!ended.Wait(100))
    {
        try
        {
            watched.Refresh();
            peak = Math.Max(peak, watched.PeakWorkingSet64);
        }
        catch (InvalidOperationException)
        {
            // It has just ended.
        }
    }

    return (RunSummary.Parse(ended.Result.Succeeds().Output).Performance, peak);
}
