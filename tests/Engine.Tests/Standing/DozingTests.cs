using DistCrowd.Engine.People;

namespace DistCrowd.Engine.Tests.Standing;

public sealed class DozingTests
{
    /// <summary>A queue at a gate that opens after a minute.</summary>
    private const string Gate = """
        {"model": {"type": "headway", "doze": DOZE},
         "venue": {"surfaces": [{"id": "lane", "outline": [[0,0],[40,0],[40,4],[0,4]]}], "exits": [{"id": "gate", "line": [[40,1.4],[40,2.6]]}]},
         "crowds": [{"id": "all", "count": 200}],
         "events": [{"at": 0, "type": "close", "target": "gate"}, {"at": 60, "type": "open", "target": "gate"}]}
        """;

    [Theory]
    [InlineData(true, 150, 200)]
    [InlineData(false, 0, 0)]
    public void People_who_stand_in_a_queue_doze_unless_that_is_switched_off(bool doze, int least, int most)
    {
        var people = new Trial(Trial.Compile(WithDozing(doze))).To(59).Loop.People();

        Assert.InRange(people.Count(person => person is { StillTicks: >= 40, Intent: Intent.Trapped }), least, most);
    }

    [Fact]
    public void Dozing_changes_the_time_in_which_a_queue_clears_by_under_3_percent()
    {
        Assert.Equal(1, MeanTime(doze: true) / MeanTime(doze: false), 0.03);

        static double MeanTime(bool doze) => Enumerable.Range(1, 10).Average(seed => Trial.Run(WithDozing(doze), seed).Seconds - 60);
    }

    [Fact]
    public void Dozing_gives_one_answer_on_any_regions_and_lanes() => Assert.Equal(
        Trial.Run(WithDozing(true), options: new() { Until = 80, Regions = 1, Lanes = 4 }).Digest,
        Trial.Run(WithDozing(true), options: new() { Until = 80, Regions = 5, Lanes = 16 }).Digest);

    private static string WithDozing(bool doze) => Gate.Replace("DOZE", doze ? "true" : "false", StringComparison.Ordinal);
}
