using System.Diagnostics;
using System.Globalization;
using DistCrowd.Engine.Runs;
using DistCrowd.Formats.Results;
using DistCrowd.Support.Clusters;

namespace DistCrowd.EndToEnd;

public sealed class RunTests : IDisposable
{
    private static readonly string Hall = Repository.Example("hall.json");
    private readonly Scratch _scratch = new();

    [Fact]
    public void A_run_writes_files_that_agree_with_its_summary()
    {
        var summary = Run(Hall, "out");
        string[][] people = Rows("out/people.csv", "id,crowd,profile,entered,started,finished,exit,distance");
        string[][] crossings = Rows("out/crossings.csv", "time,line,person,direction");
        Assert.Equal((RunStatus.Completed, 110, summary.ToJson()), (summary.Status, people.Length, File.ReadAllText(_scratch["out/summary.json"])));
        Assert.Equal(summary.Egress.T50, people.Select(row => double.Parse(row[5], CultureInfo.InvariantCulture)).Order().ElementAt(54));
        Assert.All(
            summary.Exits,
            exit => Assert.Equal((exit.Value.Count, exit.Value.Count), (people.Count(row => row[6] == exit.Key), crossings.Count(row => row[1] == exit.Key))));
        Assert.All(crossings.Where(row => row[1] == "east"), row => Assert.Equal("-1", row[3]));
        Assert.Equal((int)summary.SimulatedSeconds + 1, Rows("out/areas.csv", "time,area,count,density,speed").Length);
    }

    [Fact]
    public void Replaying_the_logged_events_repeats_the_run()
    {
        var steered = Run(
            Hall,
            "a",
            "--events",
            _scratch.Write("e.json", """[{"type": "close", "target": "east", "at": 40.03}, {"at": 60, "type": "open", "target": ["east"]}, ]"""));
        Assert.Contains("\"at\": 40.1,", File.ReadAllText(_scratch["a/events.json"]));
        Assert.Equal(steered.Digest, Run(Hall, "b", "--events", _scratch["a/events.json"], "--regions", "3", "--threads", "1").Digest);
        Assert.NotEqual(Trial.Run(File.ReadAllText(Hall)).Digest, steered.Digest);
    }

    [Fact]
    public void Results_are_replaced_only_by_force_and_nothing_else_is_touched()
    {
        Run(Hall, "out", "--until", "1");
        string notes = _scratch.Write("out/notes.txt", "mine");
        var refused = Tool.Run("run", Hall, "--out", _scratch["out"]);
        Assert.Equal((2, true), (refused.ExitCode, refused.Errors.Contains("--force", StringComparison.Ordinal)));
        Assert.Equal((20, "mine"), (Run(Hall, "out", "--until", "2", "--force").Ticks, File.ReadAllText(notes)));
    }

    [Fact]
    public async Task An_interrupted_run_resumes_to_the_same_results_and_never_opened_a_port()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Needs kill and /proc.");
        string scenario = _scratch.Write("s.json", Layouts.Exit(0.8, 700));
        var whole = Run(scenario, "whole", "--regions", "1");
        Export("whole");
        foreach (var (signal, cut) in ((string, string)[])[("-KILL", "killed"), ("-TERM", "terminated")])
        {
            await Interrupt(scenario, cut, signal);
            Assert.Equal(
                (cut, whole.Digest),
                (cut, RunSummary.Parse(Tool.Run("run", "--resume", _scratch[cut], "--json", "--regions", "2").Succeeds().Output).Digest));
            Export(cut);
            Assert.All(["people.csv", "crossings.csv", "t.csv"], file => Assert.True(
                File.ReadAllBytes(_scratch[$"whole/{file}"]).AsSpan().SequenceEqual(File.ReadAllBytes(_scratch[$"{cut}/{file}"])),
                $"{cut}/{file}"));
        }

        void Export(string run) => Tool.Run("export", _scratch[run], "--out", _scratch[$"{run}/t.csv"]).Succeeds();
    }

    [Fact]
    public async Task A_run_that_was_suspended_for_longer_than_a_call_may_take_goes_on()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Needs kill.");
        var process = Tool.Start(["run", _scratch.Write("s.json", Layouts.Exit(2, 10)), "--out", _scratch["out"], "--pace", "0.5", "--json"]);
        await Eventually.True("the run is going", () => Task.FromResult(File.Exists(_scratch["out/summary.json"])));
        await Task.Delay(500, TestContext.Current.CancellationToken);
        Tool.Wait(Tool.Launch("kill", ["-STOP", $"{process.Id}"])).Succeeds();
        await Task.Delay(new Orleans.Configuration.SiloMessagingOptions().ResponseTimeout + TimeSpan.FromSeconds(3), TestContext.Current.CancellationToken);
        Tool.Wait(Tool.Launch("kill", ["-CONT", $"{process.Id}"])).Succeeds();
        Assert.Equal(10, RunSummary.Parse(Tool.Wait(process).Succeeds().Output).People.Finished);
    }

    [Theory]
    [InlineData("DOTNET_EnableAVX512")]
    [InlineData("DOTNET_EnableAVX2")]
    public void A_narrower_processor_gives_the_same_digest(string instructions) => Assert.Equal(
        Trial.Run(File.ReadAllText(Hall)).Digest,
        RunSummary.Parse(Tool.Wait(Tool.Start(["run", Hall, "--json", "--out", _scratch["out"]], (instructions, "0"), ("LC_ALL", "de_DE.UTF-8")))
            .Succeeds().Output).Digest);

    [Fact]
    public void A_stalled_run_exits_with_3_and_says_who_is_stuck()
    {
        var ended = Tool.Run("run", Hall, "--out", _scratch["out"], "--events", _scratch.Write("e.json", """[{"at": 0, "type": "close", "target": "*"}]"""));
        Assert.Equal(3, ended.ExitCode);
        Assert.Contains("110 have no open way", ended.Errors);
        Assert.Contains("at the shut exit \"west\"", ended.Errors);
    }

    [Theory]
    [InlineData("check", "missing.json")]
    [InlineData("run", "--regions", "0")]
    [InlineData("run", "--resume", "nowhere")]
    [InlineData("export", "nowhere", "--out", "x.csv")]
    [InlineData("walk")]
    public void Bad_usage_exits_with_2_and_no_stack_trace(params string[] arguments)
    {
        var ended = Tool.Run(arguments);
        Assert.Equal((2, ""), (ended.ExitCode, ended.Output));
        Assert.DoesNotContain("   at ", ended.Errors);
    }

    [Theory]
    [InlineData("arena.json", 60)]
    [InlineData("stair-in-hall.json", 600)]
    public void The_exported_trajectories_pass_an_independent_audit(string example, int until) => AuditRun(Repository.Example(example), until);

    [Fact]
    public void The_real_bowls_trajectories_pass_an_independent_audit() => AuditRun(Repository.Reference("arena/real-bowl.json"), 15);

    public void Dispose() => _scratch.Dispose();

    /// <summary>Signals a run once it has a checkpoint, and sees that it has no TCP socket by then.</summary>
    private async Task Interrupt(string scenario, string folder, string signal)
    {
        var process = Tool.Start(["run", scenario, "--out", _scratch[folder], "--regions", "32"]);
        for (var waited = Stopwatch.StartNew(); !File.Exists(_scratch[$"{folder}/summary.json"])
            || new FileInfo(_scratch[$"{folder}/checkpoints.db"]).Length < 500_000;)
        {
            Assert.True(waited.Elapsed.TotalMinutes < 3 && !process.HasExited, "The run did not reach a checkpoint.");
            await Task.Delay(20, TestContext.Current.CancellationToken);
        }

        string[] sockets = [.. ((string[])["tcp", "tcp6"]).Select(table => $"/proc/{process.Id}/net/{table}").Where(File.Exists).SelectMany(File.ReadLines)
            .Select(line => $"socket:[{line.Split(' ', StringSplitOptions.RemoveEmptyEntries)[9]}]")];
        Assert.DoesNotContain(
            Directory.GetFiles($"/proc/{process.Id}/fd"),
            descriptor => Record.Exception(() => Assert.DoesNotContain(new FileInfo(descriptor).LinkTarget, sockets)) is Xunit.Sdk.XunitException);
        Tool.Wait(Tool.Launch("kill", [signal, $"{process.Id}"])).Succeeds();
        Assert.NotEqual(0, Tool.Wait(process).ExitCode);
    }

    private void AuditRun(string scenario, int until)
    {
        Run(scenario, "out", "--sample", "0.1", "--until", $"{until}");
        Tool.Run("export", _scratch["out"], "--format", "csv", "--out", _scratch["t.csv"]).Succeeds();
        Assert.Empty(Audit.Faults(File.ReadAllText(scenario), Audit.ReadCsv(_scratch["t.csv"])));
    }

    private RunSummary Run(string scenario, string folder, params string[] more) =>
        RunSummary.Parse(Tool.Run(["run", scenario, "--json", "--out", _scratch[folder], .. more]).Succeeds().Output);

    private string[][] Rows(string file, string header)
    {
        string[] lines = File.ReadAllLines(_scratch[file]);
        Assert.Equal(header, lines[0]);
        return [.. lines.Skip(1).Select(line => line.Split(','))];
    }
}
