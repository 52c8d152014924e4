using DistCrowd.Engine.Behavior.Selectors;
using DistCrowd.Engine.Runs;

namespace DistCrowd.Formats.Tests.Menge;

/// <summary>Menge's own examples. The benchmarks' <c>menge</c> command runs them all to their end.</summary>
public sealed class ExampleProjectTests
{
    [Fact]
    public void Every_example_loads_with_Menges_head_count_and_takes_its_first_steps() => Assert.All(Records(), record =>
        Assert.Equal(record.Agents, new Trial(record.Compile()).To(0.3).Loop.People().Length));

    [Theory]
    [InlineData("core/circle.xml")]
    [InlineData("core/events/state_population_event/rise_to.xml")]
    [InlineData("core/globalNavSwap-navmesh.xml")]
    [InlineData("core/globalNavSwap-roadmap.xml")]
    [InlineData("core/goalDistance.xml")]
    [InlineData("core/maze-vectorfield.xml")]
    [InlineData("core/navMeshPlacement.xml")]
    [InlineData("core/soccer.xml")]
    [InlineData("core/stadium.xml")]
    [InlineData("plugin/stressCooldown.xml")]
    public void An_example_takes_about_as_long_as_in_Menge(string project)
    {
        var record = Find(project);
        var trial = new Trial(record.Compile()).ToEnd();
        Assert.True(record.Agrees(trial), $"t50 {MengeRecord.Time(trial, 50)} against {record.T50}, t90 {MengeRecord.Time(trial, 90)} against {record.T90}");
    }

    [Theory]
    [InlineData("core/office.xml", 120)]
    [InlineData("core/periodic.xml", 40)]
    [InlineData("core/soccer.xml", 40)]
    [InlineData("plugin/formation.xml", 400)]
    public void An_example_gives_one_digest_on_one_region_and_on_five(string project, double seconds)
    {
        var world = Find(project).Compile();
        Assert.Equal(new Trial(world, new() { Regions = 1, Until = seconds }).ToEnd().Digest, new Trial(world, new() { Regions = 5, Until = seconds }).ToEnd().Digest);
    }

    private static List<MengeRecord> Records() => MengeRecord.ReadAll(Repository.Reference("menge"));

    private static MengeRecord Find(string project) => Records().Single(record => record.Project == project);
}
