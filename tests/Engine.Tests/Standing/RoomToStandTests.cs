using DistCrowd.Engine.Runs;

namespace DistCrowd.Engine.Tests.Standing;

public sealed class RoomToStandTests
{
    public static TheoryData<int> TenSeeds => [.. Enumerable.Range(1, 10)];

    [Fact]
    public void A_calm_crowd_drawn_to_a_stage_settles_at_2_to_4_per_square_metre()
    {
        const string Stage = """
            {"maxTime": 180,
             "venue": {"surfaces": [{"id": "f", "outline": [[0,-10], [16,-10], [16,20], [0,20]]}], "exits": [{"id": "x", "line": [[6,-10], [9,-10]]}]},
             "crowds": [{"id": "fans", "count": 800}],
             "behavior": {"goalSets": {"stage": [{"id": "s", "shape": {"type": "box", "corner": [4,19], "width": 8, "height": 1}}]},
                          "states": {"watch": {"goal": {"type": "nearest", "set": "stage"}}}}}
            """;
        Trial[] trials = [.. Enumerable.Range(1, 4).Select(seed => new Trial(Trial.Compile(Stage, seed)).To(90))];

        // The front holds about 65 people, so one run's density there varies by a tenth.
        Assert.InRange(trials.Average(trial => trial.DensityIn(5, 17, 11, 20)), 2, 4);
        Assert.InRange(trials.Average(trial => trial.GreatestDensity()), 2, 5);
    }

    [Fact]
    public void A_calm_queue_that_cannot_move_stands_quite_still()
    {
        var trial = Lane(people: 120, motivation: 0, length: 30).To(50);
        var before = trial.Loop.People().ToDictionary(person => person.Id, person => person.Position);

        Assert.All(trial.To(60).Loop.People(), person => Assert.InRange((person.Position - before[person.Id]).Length, 0, 0.05));
    }

    [Fact]
    public void The_more_motivated_a_queue_is_the_closer_it_stands()
    {
        double[] densities = [.. ((double[])[0, 0.5, 1]).Select(motivation => Lane(people: 120, motivation, length: 30).To(40).DensityIn(-4, 0, 0, 3))];

        Assert.InRange(densities[0], 2.5, 4);
        Assert.InRange(densities[1], 4.5, densities[2]);
        Assert.InRange(densities[2], 6, 10);
    }

    [Fact]
    public void A_wide_crowd_of_three_to_the_square_metre_keeps_moving_as_Weidmann_found() =>
        Assert.Equal(Layouts.Weidmann(3), Trial.Run(Layouts.Corridor(3, 10)).MiddleSpeed(), 0.15);

    [Fact]
    public void Calm_people_who_start_packed_body_to_body_move_apart()
    {
        var trial = Lane(people: 120, motivation: 0, length: 5.5);
        Assert.InRange(trial.GreatestDensity(), 7, 10);

        Assert.InRange(trial.To(58).GreatestDensity(), 2, 5);
    }

    [Theory]
    [MemberData(nameof(TenSeeds))]
    public void Two_who_stand_before_a_door_make_way(int seed)
    {
        var trial = Trial.Run("""
            {"maxTime": 120,
             "venue": {"surfaces": [{"id": "r", "outline": [[0,0], [16,0], [16,12], [0,12]]}],
                       "walls": [{"line": [[8,0], [8,2]]}, {"line": [[8,2.9], [8,9]]}, {"line": [[8,10.4], [8,12]]}],
                       "exits": [{"id": "x", "line": [[16,1], [16,3]]}]},
             "crowds": [{"id": "stewards", "state": "stay", "positions": [[7.6,2.2], [7.6,2.7]]},
                        {"id": "a", "state": "go", "area": [[0.5,0.5], [4,0.5], [4,5], [0.5,5]], "count": 15}],
             "behavior": {"states": {"stay": {"goal": "hold", "final": true}, "go": {"goal": "exit"}}}}
            """, seed);

        Assert.Equal((RunStatus.Completed, 15), (trial.Status, trial.Times("x").Length));
    }

    [Theory]
    [MemberData(nameof(TenSeeds))]
    public void Two_streams_with_wheelchairs_take_turns_in_a_corridor_too_narrow_to_pass_in(int seed)
    {
        var trial = Trial.Run("""
            {"maxTime": 600,
             "venue": {"surfaces": [{"id": "a", "outline": [[-6,0], [0,0], [0,6], [-6,6]]}, {"id": "k", "outline": [[0,2], [8,2], [8,2.9], [0,2.9]]},
                                    {"id": "b", "outline": [[8,0], [14,0], [14,6], [8,6]]}],
                       "exits": [{"id": "w", "line": [[-6,2], [-6,4]]}, {"id": "e", "line": [[14,2], [14,4]]}]},
             "crowds": [{"id": "x", "on": "a", "count": 30, "exit": "e", "profile": {"adult": 4, "wheelchair": 1}},
                        {"id": "y", "on": "b", "count": 30, "exit": "w", "profile": {"adult": 4, "wheelchair": 1}}]}
            """, seed);

        Assert.Equal((RunStatus.Completed, 60), (trial.Status, trial.Outcomes.Count));
    }

    /// <summary>People start in the last metres of a lane 3 m wide, and want to go on through its end.</summary>
    private static Trial Lane(int people, double motivation, double length) => new(Trial.Compile(FormattableString.Invariant($$$"""
        {"maxTime": 100,
         "venue": {"surfaces": [{"id": "lane", "outline": [[-40,0], [0,0], [0,3], [-40,3]]}], "exits": [{"id": "back", "line": [[-40,0], [-40,3]]}]},
         "profiles": {"adult": {"motivation": {{{motivation}}} } },
         "crowds": [{"id": "all", "count": {{{people}}}, "area": [[{{{-length}}},0], [0,0], [0,3], [{{{-length}}},3]]}],
         "behavior": {"states": {"queue": {"goal": {"type": "direction", "vector": [1, 0]} } } } }
        """)));
}
