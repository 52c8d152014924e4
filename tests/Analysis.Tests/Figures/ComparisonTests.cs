using System.Text.Json;
using System.Text.Json.Nodes;
using DistCrowd.Analysis.Comparing;
using DistCrowd.Analysis.Ensembles;
using DistCrowd.Engine.Settings;
using DistCrowd.Formats.Results;
using static DistCrowd.Analysis.Tests.Figures.FolderRun;

namespace DistCrowd.Analysis.Tests.Figures;

public sealed class ComparisonTests : IDisposable
{
    private static readonly string Tiny = With(Input("tiny.json"), """ "measures": {"limits": [{"id": "all", "seconds": 20}]} """);

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Two_runs_are_told_apart_by_their_folders_and_by_what_differs_in_their_scenarios()
    {
        using var before = new FolderRun(Tiny, path: _scratch["before/seed-7"]);
        using var after = new FolderRun(
            Tiny.Replace("[[5.7,2.5],[5.7,3.5]]", "[[5.7,0.5],[5.7,1.5]]", StringComparison.Ordinal),
            path: _scratch["after/seed-7"]);
        using var comparison = Comparison.Of(before.Folder, after.Folder, Registry);

        Assert.Equal(("before/seed-7", "after/seed-7"), comparison.Names);
        Assert.Equal([new("venue.exits.x.line", "[[5.7,2.5],[5.7,3.5]]", "[[5.7,0.5],[5.7,1.5]]")], comparison.Differences!);
        Assert.Subset(Words(comparison.ToPage().ToString()).ToHashSet(), new HashSet<string> { "venue.exits.x.line", "Margin of all", "20 s met" });
    }

    [Fact]
    public void One_wall_more_is_one_difference()
    {
        var a = JsonNode.Parse("""{"walls": [{"line": [[0,0],[1,0]]}, {"line": [[0,1],[1,1]]}]}""");
        var b = JsonNode.Parse("""{"walls": [{"line": [[5,5],[6,6]]}, {"line": [[0,0],[1,0]]}, {"line": [[0,1],[1,1]]}]}""");

        Assert.Equal([new("walls.0", null, """{"line":[[5,5],[6,6]]}""")], ScenarioDifferences.Between("", a, b));
    }

    [Fact]
    public void Ensembles_are_compared_by_whether_they_differ_more_than_their_seeds()
    {
        // With the exit in the wall nobody comes at it from behind, so three seeds spread little.
        string room = Tiny.Replace("5.7", "6", StringComparison.Ordinal);
        var usual = Ensemble("usual", room);
        using var slower = Comparison.Of(usual, Ensemble("slow", With(room, """ "profiles": {"adult": {"speed": 0.2}} """)), Registry);
        using var alike = Comparison.Of(usual, Ensemble("again", room), Registry);
        using var single = Comparison.Of(usual, new(_scratch["slow/seed-1"]), Registry);

        Assert.EndsWith("B is slower, by more than chance.", slower.Reading, StringComparison.Ordinal);
        Assert.Equal("profiles", Assert.Single(slower.Differences!).Path);
        Assert.Subset(Words(slower.ToPage().ToString()).ToHashSet(), new HashSet<string> { "20 s met (met in 3 of 3)", "20 s missed (met in 0 of 3)" });
        Assert.EndsWith("no difference beyond chance.", alike.Reading, StringComparison.Ordinal);
        Assert.StartsWith("One run says nothing", single.Reading, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("profiles.adults.speed=0.5,1.5", "nobody in the scenario has the profile \"adults\"", true)]
    [InlineData("profiles.child.speed=1", "nobody in the scenario has the profile \"child\"", true)]
    [InlineData("profiles.adult.speedUp=0.5,0.6", "the venue has no stairs or ramps", false)]
    [InlineData("crowds.a.count=10", "the scenario has that value already", false)]
    [InlineData("behavior.states.spare.final=true,false", "nobody starts in the state \"spare\"", false)]
    [InlineData("events.0.type=open,close", "that event is at 70 s, and the run stops at 60 s", false)]
    [InlineData("profiles.adult.speed=0.5,1.5", null, false)]
    [InlineData("crowds.a.count=10,20", null, false)]
    public void A_setting_that_can_change_nothing_is_refused_or_warned_of(string set, string? cause, bool isRefused)
    {
        string scenario = With(
            Tiny,
            """ "behavior": {"states": {"go": {"goal": "exit"}, "spare": {}}}, "events": [{"at": 70, "type": "close", "target": "x"}] """);
        var problems = new Problems();
        var ensemble = new Ensemble(_ => new(_scratch["out"]), new() { Scenario = Trial.Source(scenario), Sets = [set] }, Registry, new());

        var refusal = Record.Exception(() => ensemble.IdleSettings.Report(problems));

        Assert.Equal(isRefused, refusal is BadInputException);
        string? told = refusal?.Message ?? problems.Warnings.SingleOrDefault()?.Message;
        Assert.True(cause is null ? told is null : told?.Contains(cause, StringComparison.Ordinal), told);
    }

    [Fact]
    public void A_sweep_whose_values_gave_the_same_runs_says_so()
    {
        EnsembleSummary Variant(int value)
        {
            using var run = new FolderRun(With(Tiny, $""" "maxTime": {value} """));
            return EnsembleSummary.Of("", "", 1, [Setting.Of("maxTime", value)], [(run.Folder, run.Summary)], Registry);
        }

        Assert.StartsWith("--set maxTime changed nothing", Assert.Single(IdleSettings.Unfelt([Variant(100), Variant(200)])), StringComparison.Ordinal);
        Assert.Empty(IdleSettings.Unfelt([Variant(100), Variant(2)]));
    }

    private ResultsFolder Ensemble(string name, string scenario)
    {
        var runs = Enumerable.Range(1, 3).Select(seed =>
        {
            using var run = new FolderRun(With(scenario, $""" "seed": {seed} """), path: _scratch[$"{name}/seed-{seed}"]);
            return (run.Folder, run.Summary);
        });
        var summary = EnsembleSummary.Of(name, "headway", 3, [], [.. runs], Registry);
        _scratch.Write($"{name}/{ResultsFolder.Ensemble}", JsonSerializer.Serialize(summary, RunSummary.Json));
        return new(_scratch[name]);
    }
}
