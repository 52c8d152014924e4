using System.CommandLine;
using System.Globalization;
using DistCrowd.Support;

namespace DistCrowd.Benchmarks.Speed;

/// <summary>Runs the scenes through the real command line, in turn with a peer and with another build.</summary>
internal sealed class SpeedCommand : Command
{
    public SpeedCommand()
        : base("speed", "Agent-steps a second on the standard scenes, as medians and as ratios to a peer's; preparation and peak memory.")
    {
        var folder = ScenesOption();
        var peer = new Option<string?>("--peer")
        {
            Description =
                "A shell command that runs a peer and ends its output with the peer's agent-steps a second. "
                + "It is started in an empty folder. For scenes with --threads it gets as many in OMP_NUM_THREADS.",
        };
        var beside = new Option<string?>("--beside") { Description = "The distcrowd command of another build, such as a release, to run in turn." };
        var rounds = new Option<int>("--rounds") { Description = "How often each is run.", DefaultValueFactory = _ => 3 };
        var only = new Option<string[]>("--only") { Description = "Some of the scenes, by name.", AllowMultipleArgumentsPerToken = true };
        var more = new Option<string[]>("--run") { Description = "Instead of the scenes: the arguments of a run, in one string. It may be repeated." };
        Array.ForEach<Option>([folder, peer, beside, rounds, only, more], Add);
        SetAction(line =>
        {
            string[] ownRuns = line.GetValue(more) ?? [];
            string[] names = line.GetValue(only) ?? [];
            var cases = ownRuns.Length > 0
                ? ownRuns.Select(arguments => (Name: arguments, Arguments: arguments.Split(' ')))
                : Standard(new(line.GetRequiredValue(folder))).Where(scene => names.Length == 0 || names.Contains(scene.Name));
            Measure([.. cases], line.GetValue(peer), line.GetValue(beside), line.GetValue(rounds));
        });
    }

    public static Option<string> ScenesOption() =>
        new("--scenes")
        {
            Description = "The folder of the scenes. Those that are missing are written there.",
            DefaultValueFactory = _ => Path.Combine("runs", "scenes"),
        };

    private static (string Name, string[] Arguments)[] Standard(Scenes scenes) =>
    [
        ("blocks-64k", [scenes.Blocks, "--until", "60", "--sample", "0"]),
        ("field-100k", [scenes.SmallField, "--sample", "0"]),
        ("field-1m", [scenes.LargeField, "--sample", "0"]),
        ("field-1m-one-thread", [scenes.LargeField, "--sample", "0", "--threads", "1"]),
        .. ((string[])["step", "simtread", "m4ma"]).Select(model =>
            (model, (string[])[scenes.SmallField, "--model", model, "--sample", "0", "--threads", "1"])),
        ("stadium", [Scenes.Stadium]),
        ("hall", [Scenes.Hall]),
    ];

    private static void Measure((string Name, string[] Arguments)[] cases, string? peer, string? otherBuild, int rounds)
    {
        var ours = cases.Select(_ => new List<Timing>()).ToArray();
        var others = cases.Select(_ => new List<double>()).ToArray();
        var peers = cases.Select(scene => Threads(scene.Arguments)).Distinct().ToDictionary(threads => threads, _ => new List<double>());
        for (int round = 0; round < rounds; round++)
        {
            foreach (var (threads, speeds) in peer is null ? [] : peers)
            {
                speeds.Add(SpeedOf(peer!, threads));
            }

            foreach (var (scene, timings, otherSpeeds) in cases.Zip(ours, others))
            {
                timings.Add(Timing.Of(scene.Arguments));
                if (otherBuild is not null)
                {
                    otherSpeeds.Add(Timing.With([otherBuild], scene.Arguments).Speed);
                }
            }
        }

        long empty = Timing.Of(Scenes.Hall, "--until", "0").PeakBytes;
        Console.WriteLine(
            "| scene | million agent-steps a second | least and most | to the other build | to the peer | prepared in, s | start to finish, s "
            + "| peak memory, MB | bytes a person above an empty run |\n|---|--:|--:|--:|--:|--:|--:|--:|--:|");
        foreach (var (scene, timings, otherSpeeds) in cases.Zip(ours, others))
        {
            double[] speeds = [.. timings.Select(run => run.Speed)];
            double prepared = Timing.Median(timings.Select(run => run.Summary.Performance.PrepareSeconds));
            double whole = Timing.Median(timings.Select(run => run.WallSeconds));
            long peak = timings.Max(run => run.PeakBytes);
            long bytesEach = (peak - empty) / timings[0].Summary.People.Total;
            Console.WriteLine(
                $"| {scene.Name} | {Timing.Median(speeds) / 1e6:0.00} | {speeds.Min() / 1e6:0.00} to {speeds.Max() / 1e6:0.00} "
                + $"| {Ratio(speeds, otherSpeeds)} | {Ratio(speeds, peers[Threads(scene.Arguments)])} "
                + $"| {prepared:0.0} | {whole:0.00} | {peak >> 20} | {bytesEach} |");
        }

        foreach (var (threads, speeds) in peer is null ? [] : peers)
        {
            Console.WriteLine($"| the peer, threads: {threads} | {Timing.Median(speeds) / 1e6:0.00} | | | 1 | | | | |");
        }
    }

    /// <summary>Of the medians; empty where there is nothing to compare with.</summary>
    private static string Ratio(double[] ours, List<double> theirs) => theirs.Count == 0 ? "" : $"{Timing.Median(ours) / Timing.Median(theirs):0.00}";

    /// <summary>In a folder of its own, as a peer may write logs where it is started.</summary>
    private static double SpeedOf(string peer, string threads)
    {
        using var scratch = new Scratch();
        var ended = Tool.Wait(Tool.Launch("sh", ["-c", $"cd \"$0\" || exit; {peer}", scratch.Folder], ("OMP_NUM_THREADS", threads)));
        return double.Parse(ended.Succeeds().Output.Trim().Split()[^1], CultureInfo.InvariantCulture);
    }

    private static string Threads(string[] arguments) =>
        arguments.SkipWhile(argument => argument != "--threads").ElementAtOrDefault(1) ?? Environment.ProcessorCount.ToString(CultureInfo.InvariantCulture);
}
