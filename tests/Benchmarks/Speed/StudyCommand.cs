using System.CommandLine;
using System.Diagnostics;
using DistCrowd.Support;

namespace DistCrowd.Benchmarks.Speed;

/// <summary>Shows how much of the cores' time a study uses, from the start of its process to its report.</summary>
internal sealed class StudyCommand : Command
{
    public StudyCommand()
        : base("study", "How busy a study keeps the cores.")
    {
        var scenario = new Option<string>("--scenario") { DefaultValueFactory = _ => Repository.Example("three-exits.json") };
        var lose = new Option<string>("--lose") { DefaultValueFactory = _ => "*" };
        var runs = new Option<int>("--runs") { DefaultValueFactory = _ => 20 };
        var folder = new Option<string?>("--out") { Description = "Where to keep the study. Without it, it is thrown away." };
        Array.ForEach<Option>([scenario, lose, runs, folder], Add);
        SetAction(line => Measure(line.GetRequiredValue(scenario), line.GetRequiredValue(lose), line.GetRequiredValue(runs), line.GetValue(folder)));
    }

    private static void Measure(string scenario, string lose, int runs, string? folder)
    {
        using var scratch = new Scratch();
        var wall = Stopwatch.StartNew();
        var process = Tool.Start(["study", scenario, "--lose", lose, "--runs", $"{runs}", "--out", folder ?? scratch["study"]]);
        using var watched = Process.GetProcessById(process.Id);
        var ended = Task.Run(() => Tool.Wait(process));
        var used = TimeSpan.Zero;
        while (!ended.Wait(50))
        {
            try
            {
                used = watched.TotalProcessorTime;
            }
            catch (Exception e) when (e is InvalidOperationException or System.ComponentModel.Win32Exception)
            {
                // It has just ended.
            }
        }

        double seconds = wall.Elapsed.TotalSeconds;
        int made = ended.Result.Succeeds().Errors.Split('\n').Count(said => said.Contains("/seed-", StringComparison.Ordinal));
        int cores = Environment.ProcessorCount;
        Console.WriteLine("| runs | wall, s | processor, s | cores | busy |\n|--:|--:|--:|--:|--:|");
        Console.WriteLine($"| {made} | {seconds:0.0} | {used.TotalSeconds:0.0} | {cores} | {100 * used.TotalSeconds / seconds / cores:0} % |");
    }
}
