using System.Text.Json.Nodes;
using DistCrowd.Analysis.Ensembles;
using DistCrowd.Analysis.Studies;
using DistCrowd.Analysis.Tests.Figures;
using DistCrowd.Engine.Routing;
using DistCrowd.Engine.Runs;
using DistCrowd.Engine.Scenarios;
using DistCrowd.Engine.Settings;
using DistCrowd.Formats.Results;
using DistCrowd.Formats.Scenarios;

namespace DistCrowd.Analysis.Tests.Studies;

public sealed class StudyTests : IDisposable
{
    private static readonly string Hall = File.ReadAllText(Repository.Example("three-exits.json"));

    private readonly Scratch _scratch = new();
    private int _runsMade;

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task A_lost_stair_cuts_people_off_and_no_event_opens_what_is_lost()
    {
        string scenario = FolderRun.With(FolderRun.Input("stair-count.json"), """
            "crowds": [{"id": "a", "on": "up", "count": 5}, {"id": "b", "on": "g", "count": 2}], "events": [{"at": 5, "type": "open", "target": "*"}]
            """);

        var summary = await Run(new() { Scenario = Trial.Source(scenario), Lose = ["flight, x"], Runs = 1 });

        Assert.Equal([(null, null, null), ("x", 7, false), ("flight", 5, false)], summary.Cases.Select(own => (own.Lost, own.CutOff?.People, own.IsMet)));
        Assert.Equal(("x", "up"), (summary.Worst, Assert.Single(summary.Cases[2].CutOff!.Places).Surface));
        string[] report = FolderRun.Words(File.ReadAllText(_scratch[ResultsFolder.Report]));
        Assert.Contains(report, text => text.StartsWith("This case cuts off 5 people: 5 on \"up\", as at (", StringComparison.Ordinal));
    }

    [Fact]
    public async Task People_who_are_cut_off_fail_a_case_that_ends_before_it_stalls_and_whose_limit_is_on_others()
    {
        string scenario = FolderRun.With(FolderRun.Input("stair-count.json"), """
            "maxTime": 40, "crowds": [{"id": "a", "on": "up", "count": 3}, {"id": "b", "on": "g", "count": 2}],
            "measures": {"limits": [{"id": "below", "seconds": 30, "crowds": "b"}]}
            """);

        var lost = (await Run(new() { Scenario = Trial.Source(scenario), Lose = ["flight"], Runs = 1 })).Cases[1];

        Assert.Equal((RunStatus.Stopped, true), (lost.Ensemble.Status, lost.Limits[0].IsMet));
        Assert.Equal((3, false), (lost.CutOff?.People, lost.IsMet));
    }

    [Fact]
    public async Task A_margin_of_safety_is_a_limit_like_any_other_and_a_case_that_incapacitates_somebody_is_the_worst()
    {
        const string Corridor = """
            {"venue": {"surfaces": [{"id": "way", "outline": [[0,0],[30,0],[30,2],[0,2]]}],
                       "exits": [{"id": "near", "line": [[0,0],[0,2]]}, {"id": "far", "line": [[30,0],[30,2]]}]},
             "crowds": [{"id": "a", "positions": [[5,1]]}],
             "events": [{"at": 0, "type": "slow", "id": "gas", "outline": [[10,0],[28,0],[28,2],[10,2]], "factor": 1, "gases": {"hcn": 400}},
                        {"at": 60, "type": "slow", "id": "smoke", "outline": [[0,0],[6,0],[6,2],[0,2]], "extinction": 1}],
             "measures": {"limits": [{"id": "aset", "margin": 30}]}}
            """;

        var summary = await Run(new() { Scenario = Trial.Source(Corridor), Lose = ["near"], Runs = 1 });

        var whole = summary.Cases[0];
        Assert.Equal(60 - whole.T100!.P95 - 30, whole.Margin!.Value, 0.15);
        Assert.Equal([(true, 0, null), (false, 1, null)], summary.Cases.Select(own => (own.IsMet, own.Incapacitated, own.CutOff)));
        Assert.Equal("near", summary.Worst);
        Assert.Contains("1 incapacitated", FolderRun.Words(File.ReadAllText(_scratch[ResultsFolder.Report])));
    }

    [Fact]
    public void The_seeds_of_one_venue_share_its_ground_and_routes_and_other_venues_do_not()
    {
        var study = Open(new() { Scenario = Trial.Source(Hall) });
        var reseeded = Trial.Source(Hall) with { Seed = 9 };
        var measured = Trial.Source(FolderRun.With(Hall, """ "measures": {"lines": [{"id": "aisle", "line": [[5,0],[5,14]]}]} """));

        var first = SharedGrounds.Compile(reseeded, FolderRun.Registry);
        var ground = first.Ground;
        var shared = SharedGrounds.Compile(reseeded with { Bytes = reseeded.AsRun() }, FolderRun.Registry);

        Assert.Same(ground, shared.Ground);
        Assert.NotSame(ground, SharedGrounds.Compile(measured, FolderRun.Registry).Ground);
        Assert.Equal(new Trial(Trial.Compile(Hall, seed: 9)).To(5).Digest, new Trial(shared).To(5).Digest);
        Assert.Same(RoutesOf(first, width: 3).Empty.Layout, RoutesOf(shared, width: 3).Empty.Layout);
        Assert.Same(RoutesOf(first).Points, RoutesOf(shared).Points);
        Assert.NotSame(RoutesOf(first).Points, RoutesOf(shared, shut: [0]).Points);
        GC.KeepAlive(study);

        static RouteSet RoutesOf(World world, float width = 0, int[]? shut = null) =>
            world.NewRouteCache().Routes(Access.Free with { Width = width }, world.Setup.Start.WithDoors(shut ?? [], open: false, tick: 0), roundBlocks: true);
    }

    [Fact]
    public async Task A_settled_case_gets_no_more_seeds_and_no_run_is_made_twice()
    {
        string steady = FolderRun.With(FolderRun.Input("tiny.json"), """
            "profiles": {"adult": {"speed": 1}}, "crowds": [{"id": "a", "positions": [[1,3]]}]
            """);
        var plan = new StudyPlan { Scenario = Trial.Source(steady), Runs = 100 };

        var only = Assert.Single((await Run(plan)).Cases);
        await Run(plan);

        Assert.Equal((20, true, 21), (only.Runs, only.IsSettled, _runsMade));
    }

    [Theory]
    [InlineData(100, "at both 1 and 3, so nothing in the range fails")]
    [InlineData(0.1, "nothing in the range passes. At [13]: base case, the limit \"all\" is missed by")]
    public async Task A_range_in_which_everything_or_nothing_passes_says_so(double seconds, string cause)
    {
        string scenario = FolderRun.With(FolderRun.Input("tiny.json"), $$""" "measures": {"limits": [{"id": "all", "seconds": {{seconds}} }]} """);

        var found = (await Run(new() { Scenario = Trial.Source(scenario), Runs = 1, Find = "crowds.a.count=1..3" })).Found!;

        Assert.Null(found.Value);
        Assert.Matches(cause, found.Message);
    }

    [Fact]
    public async Task A_path_that_takes_fractions_is_searched_in_fractions_from_either_end()
    {
        string scenario = FolderRun.With(FolderRun.Input("tiny.json"), """
            "crowds": [{"id": "a", "positions": [[0.7,3]]}], "measures": {"limits": [{"id": "all", "seconds": 4}]}
            """);

        var found = (await Run(new() { Scenario = Trial.Source(scenario), Runs = 1, Find = "profiles.adult.speed=2..1" })).Found!;

        // Five metres in 4 s, less the half second of getting up to speed.
        Assert.InRange(found.Value!.Value, 1.25, 1.55);
        Assert.True(found.FailsAt < found.Value);
    }

    [Fact]
    public async Task A_count_is_sure_where_one_more_changes_the_time_by_more_than_the_seeds_do()
    {
        string scenario = FolderRun.With(FolderRun.Input("tiny.json"), """
            "venue": {"surfaces": [{"id": "f", "outline": [[0,0],[2,0],[2,2],[0,2]]}], "exits": [{"id": "x", "line": [[2,0.5],[2,1.5]], "maxFlow": 0.05}]},
            "maxTime": 100, "measures": {"limits": [{"id": "all", "seconds": 51}]}
            """);

        var found = (await Run(new() { Scenario = Trial.Source(scenario), Runs = 4, Find = "crowds.a.count=2..5" })).Found!;

        // One passes at once, and another every 20 s.
        Assert.Equal((3, 4, 0), (found.Value, found.FailsAt, found.Uncertainty));
    }

    [Theory]
    [InlineData("mian", null, "--lose \"mian\" matches no door, exit or stair. Did you mean \"main\"?")]
    [InlineData("gate-*", null, "matches no door, exit or stair. The venue has main, east, west.")]
    [InlineData("main", "crowds.audiance.count=1..9", "--find crowds.audiance.count: none of the 1 items")]
    [InlineData("main", "venue.exits.east.width=1..40", "only 14.00 m of exit \"east\" can be walked through")]
    [InlineData("main", "crowds.audience.count=5..5", "--find takes a path and two different numbers")]
    [InlineData("main", "crowds.audience.count=100", "--find takes a path and two different numbers")]
    [InlineData("main", "crowds.audience.count=100..9000", "with crowds.audience.count=9000")]
    [InlineData("main", "profiles.adults.speed=1..2", "nobody in the scenario has the profile")]
    public void Bad_input_is_refused_before_any_run(string lose, string? find, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => Open(new() { Scenario = Trial.Source(Hall), Lose = [lose], Find = find })).Message);

    [Fact]
    public void A_search_without_a_limit_is_refused()
    {
        var plan = new StudyPlan { Scenario = Trial.Source(FolderRun.Input("tiny.json")), Find = "crowds.a.count=1..9" };
        Assert.Contains("--find needs a limit to meet", Assert.Throws<BadInputException>(() => Open(plan)).Message);
    }

    [Fact]
    public void A_folder_takes_the_same_study_with_more_seeds_but_no_other()
    {
        var plan = new StudyPlan { Scenario = Trial.Source(Hall), Lose = ["main"], Runs = 2 };
        var folder = new ResultsFolder(_scratch.Folder);
        StudyFolder.Begin(folder, plan, force: false);

        StudyFolder.Begin(folder, plan with { Runs = 5 }, force: false);
        var refusal = Assert.Throws<BadInputException>(() => StudyFolder.Begin(folder, plan with { Lose = ["east"] }, force: false));

        Assert.Equal(5, StudyPlan.Read(folder).Runs);
        Assert.Contains("already holds another study", refusal.Message);
    }

    [Fact]
    public async Task A_study_of_format_version_1_goes_on_and_still_gives_every_key_that_it_had()
    {
        var stored = new ResultsFolder(Path.Combine(Repository.Root, "tests", "EndToEnd", "Fixtures", "study-1"));

        await Run(StudyPlan.Read(stored) with { Runs = 1 });

        Assert.Empty(KeysOf(Parsed(stored[ResultsFolder.Study])).Except(KeysOf(Parsed(_scratch[ResultsFolder.Study]))));

        static JsonNode? Parsed(string path) => JsonNode.Parse(File.ReadAllText(path));

        static IEnumerable<string> KeysOf(JsonNode? node) => node switch
        {
            JsonObject table => table.SelectMany(entry => KeysOf(entry.Value).Select(key => $"{entry.Key}.{key}").Append(entry.Key)),
            JsonArray list => list.SelectMany(KeysOf),
            _ => [],
        };
    }

    [Fact]
    public void A_bank_of_turnstiles_is_lost_as_a_whole_unless_only_its_lanes_are_named()
    {
        var venue = Trial.Compile(FolderRun.With(Hall, """
            "venue": {"surfaces": [{"id": "hall", "outline": [[0,0],[20,0],[20,14],[0,14]]}], "exits": [{"id": "out", "line": [[20,4],[20,6]]}],
                      "turnstiles": [{"id": "bank", "line": [[15,0],[15,14]], "lanes": 2}]}
            """)).Venue;

        Assert.Equal([null, "out", "bank"], Loss.Of(venue, ["*"], "").Select(loss => loss.Id));
        Assert.Equal([null, "bank-1", "bank-2"], Loss.Of(venue, ["bank-*"], "").Select(loss => loss.Id));
    }

    private Study Open(StudyPlan plan) => new(_ => new(_scratch.Folder), plan, FolderRun.Registry, new());

    private Task<StudySummary> Run(StudyPlan plan) => Open(plan).Run((ensembles, _) =>
    {
        foreach (var ensemble in ensembles)
        {
            foreach (var member in ensemble.Members.Where(member => member.Ended() is null))
            {
                Make(member, ensemble.Plan);
            }
        }

        return Task.CompletedTask;
    });

    /// <summary>Without a silo, so the injected events are written after the scenario's own.</summary>
    private void Make(Member member, EnsemblePlan plan)
    {
        var scenario = JsonNode.Parse(member.Scenario.AsRun())!;
        var events = (scenario["events"] ??= new JsonArray()).AsArray();
        foreach (var injected in JsonNode.Parse(plan.Events ?? "[]"u8.ToArray())!.AsArray())
        {
            events.Add(injected!.DeepClone());
        }

        using var run = new FolderRun(scenario.ToJsonString(), plan.Options, path: member.Folder.Path);
        _runsMade++;
    }
}
