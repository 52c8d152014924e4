using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using DistCrowd.Engine.Regions;
using DistCrowd.Engine.Runs;
using DistCrowd.Support.Clusters;

namespace DistCrowd.EndToEnd.Clusters;

/// <summary>The dashboards' queries, answered by a real Prometheus and turned into text by Grafana's own library.</summary>
[Collection<OnWatchedCluster>]
public sealed class DashboardTests(WatchedCluster watched)
{
    private readonly LocalCluster _cluster = watched.Cluster;

    [Fact]
    public Task The_panels_follow_a_run_and_keep_its_final_figures_when_the_silos_fall_silent() => _cluster.Explain(async () =>
    {
        using var prometheus = new Prometheus(_cluster);
        var arena = await RemoteRun.Start(_cluster, Repository.Example("arena.json"), "pace=20");
        await arena.Inject("""{"type": "close", "target": "gate-01"}""", "shut");
        await arena.Until("people leave", summary => summary.People.Finished > 50);
        await arena.Pace(1);
        var hall = await RemoteRun.Start(_cluster, Repository.Example("hall.json"), "paused=true");
        await Scraped(prometheus, hall, "paused");
        await hall.Pace(0.1);
        await Scraped(prometheus, hall, "running");
        await hall.Pace(0);
        var ended = await hall.Until("the hall is empty", summary => summary.Status == RunStatus.Completed);
        await Scraped(prometheus, hall, "completed");
        await Eventually.True("the arena is seen to tick", async () => await prometheus.Query("sum(rate(distcrowd_agent_steps_total[20s]))") is [> 0]);

        AssertShowsTheArena(await prometheus.Panels(arena.Id), arena, hall);
        await AssertMetricsAgreeWithTheSummary(prometheus, arena);
        await arena.Post("resume");
        await Scraped(prometheus, arena, "running");
        await Eventually.True("the panels show it going", async () => (string?)Row(await prometheus.Panels(hall.Id), arena)["Status"] == "running");

        // No silo has been scraped in the 16 minutes before that time.
        var later = await prometheus.Panels(hall.Id, later: TimeSpan.FromMinutes(16));
        Assert.Equal(["0"], Texts(later["cluster"]!["Silos"]));
        Assert.Equal(["0"], Texts(later["cluster"]!["Runs going"]));
        Assert.Equal("not reported", (string?)Row(later, arena)["Status"]);
        Assert.Equal(["completed", "110", "0"], ((string[])["Status", "Out", "Remaining"]).Select(column => (string?)Row(later, hall)[column]));
        var venue = later["venue"]!;
        string[] figures = ["Status", "People out", "People remaining", "Stalled people", "Shut exits"];
        Assert.Equal(["completed", "110", "0", "0", "west"], figures.SelectMany(title => Texts(venue[title])));
        Assert.Equal(ended.Exits.Select(exit => $"{exit.Key}: {exit.Value.Count}").Order(), Texts(venue["People out by exit"]).Order());
        Assert.Equal("0", (string?)Assert.Single(venue["Zones"].Items())["People"]);
        Assert.Equal("highest", (string?)Assert.Single(venue["Densest place"].Items())["When"]);
        await arena.Post("cancel");
    });

    private static IEnumerable<string> Texts(JsonNode? panel) => panel.Items().Select(text => (string)text!);

    private static JsonNode Row(JsonNode panels, RemoteRun run) => panels["runs"]!["Runs"].Items().Single(row => (string?)row["Run"] == run.Id);

    private static Task Scraped(Prometheus prometheus, RemoteRun run, string status) =>
        Eventually.True($"it shows as {status}", async () => await prometheus.Query($"distcrowd_run_info{{run='{run.Id}',status='{status}'}}") is [1]);

    private static void AssertShowsTheArena(JsonNode panels, RemoteRun arena, RemoteRun hall)
    {
        foreach (var (title, shown) in panels.AsObject().SelectMany(dashboard => dashboard.Value!.AsObject()).Where(panel => panel.Key != "Alerts"))
        {
            Assert.True(shown.Items().Any() && !shown!.ToJsonString().Contains("No data", StringComparison.Ordinal), $"{title} shows {shown}");
        }

        var venue = panels["venue"]!;
        Assert.Equal(["2"], Texts(panels["cluster"]!["Silos"]));
        Assert.Equal(["running"], Texts(venue["Status"]));
        Assert.Equal(["gate-01"], Texts(venue["Shut exits"]));
        Assert.Contains("close gate-01", Texts(venue["Annotations"]));
        Assert.Matches("^[0-9a-f]{32}$", (string?)venue["Events"].Items().Single(row => (string?)row["Event"] == "close gate-01")["Trace"]);
        Assert.Equal(["highest", "now"], venue["Densest place"].Items().Select(row => (string?)row["When"]).Order());
        Assert.Matches(@"^[2-8]\.\d /m²$", (string?)venue["Densest place"]![0]!["Density"]);

        // Newest first, by name.
        Assert.Equal([hall.Id, arena.Id], venue["$run"].Items().Take(2).Select(choice => (string?)choice["value"]));
        Assert.Equal($"{Row(panels, hall)["Name"]} · {hall.Id}", (string?)venue["$run"]![0]!["text"]);
        Assert.Equal([hall.Id, arena.Id], panels["runs"]!["Runs"].Items().Take(2).Select(row => (string?)row["Run"]));
    }

    /// <summary>Paused, the run stands still for long enough to be compared with its summary.</summary>
    private static async Task AssertMetricsAgreeWithTheSummary(Prometheus prometheus, RemoteRun run)
    {
        await run.Post("pause");
        var paused = await run.Summary();
        await Scraped(prometheus, run, "paused");
        Assert.Equal([paused.SimulatedSeconds], await prometheus.Query($"distcrowd_run_simulated_seconds{{run='{run.Id}'}}"));
        Assert.Equal([paused.People.Finished], await prometheus.Query($"distcrowd_people_out{{run='{run.Id}'}}"));
        Assert.Equal([paused.People.Remaining], await prometheus.Query($"sum(distcrowd_people{{run='{run.Id}'}})"));
        int phases = Enum.GetValues<TickPhase>().Length;
        Assert.Equal(phases, (await prometheus.Query("sum by (phase) (distcrowd_tick_phase_seconds_total) > 0")).Length);
        Assert.NotEmpty(await prometheus.Query("distcrowd_border_sent_bytes_total{to='other_silo'} > 0"));
        Assert.NotEmpty(await prometheus.Query("distcrowd_migrations_total > 0"));
        foreach (var name in Regex.Matches(File.ReadAllText(Deployment.PathOf("deploy/prometheus/alerts.yml")), @"distcrowd_\w+").Select(match => match.Value))
        {
            Assert.NotEmpty(await prometheus.Query(name));
        }
    }
}
