using DistCrowd.Engine.Runs;

namespace DistCrowd.Engine.Tests;

/// <summary>Kinds of fault that users have reported against other crowd simulators.</summary>
public sealed class KnownTrapTests
{
    private const string Room = """{"id": "room", "outline": [[0,0],[12,0],[12,12],[0,12]]}""";

    [Fact]
    public void Nobody_is_pressed_through_a_thin_pillar_before_a_narrow_door() => EmptiesCleanly($$$"""
        {"venue": {"surfaces": [{{{Room}}}], "walls": [{"line": [[11,5.4],[11,6.6]]}], "exits": [{"id": "door", "line": [[12,5.6],[12,6.4]]}]},
          "crowds": [{"id": "c", "count": 300}]}
        """);

    [Fact]
    public void Runners_beside_a_wall_stay_on_their_side() => EmptiesCleanly($$$"""
        {"venue": {"surfaces": [{{{Room}}}], "walls": [{"line": [[0,1],[11,1]]}], "exits": [{"id": "door", "line": [[0,0],[0,1]]}]},
         "profiles": {"runner": {"speed": 4}}, "crowds": [{"id": "c", "profile": "runner", "area": [[0,1],[11,1],[11,3],[0,3]], "count": 40}]}
        """);

    [Fact]
    public void Two_people_placed_symmetrically_before_a_narrow_door_both_leave() =>
        Assert.All(Enumerable.Range(1, 100), seed => Assert.InRange(Trial.Run($$$"""
            {"venue": {"surfaces": [{"id": "r", "outline": [[0,0],[4,0],[4,4],[0,4]]}], "exits": [{"id": "door", "line": [[4,1.7],[4,2.3]]}]},
             "profiles": {"twin": {"speed": {{{0.8 + seed * 0.01}}} }},
               "crowds": [{"id": "c", "profile": "{{{(seed % 2 == 0 ? "twin" : "adult")}}}", "positions": [[3,1],[3,3]]}]}
            """, seed).Seconds, 1, 10));

    [Fact]
    public void People_who_come_at_an_exit_from_both_its_sides_take_turns() =>
        Assert.All(Enumerable.Range(1, 24), seed => Assert.InRange(Trial.Run("""
            {"venue": {"surfaces": [{"id": "f", "outline": [[0,0],[6,0],[6,6],[0,6]]}], "exits": [{"id": "x", "line": [[5.7,2.5],[5.7,3.5]]}]},
             "crowds": [{"id": "a", "count": 10}]}
            """, seed).Seconds, 4, 25));

    [Fact]
    public void Everybody_leaves_a_chain_of_rooms_whose_doors_lie_on_region_borders()
    {
        string walls = string.Join(
            ',',
            Enumerable.Range(1, 7).Select(i => $$"""{"line": [[{{4 * i}},0],[{{4 * i}},1.5]]}, {"line": [[{{4 * i}},2.5],[{{4 * i}},4]]}"""));
        string doors = string.Join(',', Enumerable.Range(1, 7).Select(i => $$"""{"id": "d{{i}}", "line": [[{{4 * i}},1.5],[{{4 * i}},2.5]]}"""));
        string scenario = $$$"""
            {"venue": {"surfaces": [{"id": "r", "outline": [[0,0],[32,0],[32,4],[0,4]]}], "walls": [{{{walls}}}], "doors": [{{{doors}}}],
              "exits": [{"id": "out", "line": [[32,1.5],[32,2.5]]}]},
             "crowds": [{"id": "c", "count": 80}]}
            """;

        // With a region for every tile, each door is on a border.
        var divided = Trial.Run(scenario, options: new() { Regions = 1000 });
        Assert.Equal((RunStatus.Completed, Trial.Run(scenario).Digest), (divided.Status, divided.Digest));
    }

    [Fact]
    public void Moving_the_goal_by_tenths_of_a_millimetre_hardly_changes_the_time()
    {
        double[] times = [.. Enumerable.Range(0, 25).Select(step => Trial.Run($$$"""
            {"venue": {"surfaces": [{"id": "L", "outline": [[0,0],[12,0],[12,12],[10,12],[10,2],[0,2]]}],
              "exits": [{"id": "goal", "line": [[10,{{{10.999 + step * 1e-4}}}],[12,{{{10.999 + step * 1e-4}}}]]}]},
             "crowds": [{"id": "c", "positions": [[1,1]]}]}
            """).Seconds)];
        Assert.InRange(times.Max() - times.Min(), 0, 0.21);
    }

    [Theory]
    [InlineData("""[[5,5],[7,5],[7,7],[5,7]]""")]
    [InlineData("""[[5,6],[6,5],[7,6],[6,7]]""")]
    [InlineData("""[[6,5.95],[6.1,5.95],[6.1,6.05],[6,6.05]]""")]
    public void A_pillar_on_the_line_to_the_goal_is_walked_round(string pillar) => Assert.InRange(EmptiesCleanly($$$"""
        {"venue": {"surfaces": [{"id": "r", "outline": [[0,0],[12,0],[12,12],[0,12]], "holes": [{{{pillar}}}]}],
          "exits": [{"id": "door", "line": [[12,5.5],[12,6.5]]}]},
         "profiles": {"p": {"speed": 1}}, "crowds": [{"id": "c", "profile": "p", "positions": [[1,6]]}]}
        """).Seconds, 11, 12.2);

    [Fact]
    public void A_crowd_uses_the_whole_width_of_a_corner()
    {
        string thirds = string.Join(
            ',',
            Enumerable.Range(0, 3).Select(i => $$"""{"id": "t{{i}}", "line": [[{{24 + 2 * i}},{{6 - 2 * i}}],[{{26 + 2 * i}},{{4 - 2 * i}}]]}"""));
        var trial = Trial.Run($$$"""
            {"venue": {"surfaces": [{"id": "L", "outline": [[-30,0],[30,0],[30,20],[24,20],[24,6],[-30,6]]}],
              "exits": [{"id": "out", "line": [[24,20],[30,20]]}]},
             "crowds": [{"id": "c", "area": [[-30,0],[20,0],[20,6],[-30,6]], "count": 750}], "measures": {"lines": [{{{thirds}}}]}}
            """);
        Assert.InRange(trial.Times("t1").Length, 150, 750);
        Assert.InRange(trial.Times("t2").Length, 40, 750);
        Assert.InRange(trial.SteadyFlow("out") / 6, 0.9, 1.45);
    }

    [Fact]
    public void A_stream_moves_exactly_as_it_does_alone_with_another_behind_a_thin_barrier()
    {
        Assert.Equal(Lower(0), Lower(80));

        static IEnumerable<(int, int, float)> Lower(int opposed) => Trial.Run($$$"""
            {"venue": {"surfaces": [{"id": "r", "outline": [[0,0],[30,0],[30,4],[0,4]]}], "walls": [{"line": [[0,2],[30,2]]}],
              "exits": [{"id": "east", "line": [[30,0],[30,2]]}, {"id": "west", "line": [[0,2],[0,4]]}]},
             "crowds": [{"id": "lower", "area": [[0,0],[20,0],[20,2],[0,2]], "count": 80},
               {"id": "upper", "area": [[8,2],[28,2],[28,4],[8,4]], "count": {{{opposed}}} }]}
            """).Outcomes.Where(outcome => outcome.Id < 80).Select(outcome => (outcome.Id, outcome.Finished, outcome.Distance)).Order();
    }

    [Fact]
    public void People_on_one_spot_separate()
    {
        var trial = new Trial(Trial.Compile($$$"""
            {"venue": {"surfaces": [{{{Room}}}], "exits": [{"id": "door", "line": [[12,5],[12,7]]}]}, "profiles": {"p": {"speed": 1}},
             "crowds": [{"id": "c", "profile": "p", "positions": [[2,6],[2,6],[2,6]]}]}
            """)).To(4);
        var people = trial.Loop.People();
        Assert.All(people, a => Assert.All(people.Where(b => b.Id != a.Id), b => Assert.InRange((a.Position - b.Position).Length, 0.3, 5)));
        Assert.Equal(RunStatus.Completed, trial.ToEnd().Status);
    }

    [Fact]
    public void Six_people_to_the_square_metre_leave() => Assert.Equal(216, EmptiesCleanly("""
        {"venue": {"surfaces": [{"id": "r", "outline": [[0,0],[6,0],[6,6],[0,6]]}], "exits": [{"id": "door", "line": [[6,2],[6,4]]}]},
          "crowds": [{"id": "c", "density": 6}]}
        """).Outcomes.Count);

    [Fact]
    public void People_wait_at_a_shut_door_and_leave_when_it_opens()
    {
        var trial = EmptiesCleanly($$$"""
            {"venue": {"surfaces": [{{{Room}}}], "exits": [{"id": "door", "line": [[12,5],[12,6]]}]}, "crowds": [{"id": "c", "count": 100}],
             "events": [{"at": 10, "type": "close", "target": "door"}, {"at": 40, "type": "open", "target": "door"}]}
            """);
        Assert.Equal(100, trial.Times("door").Length);
        Assert.DoesNotContain(trial.Times("door"), time => time is > 10 and <= 40);
    }

    [Fact]
    public void Height_changes_only_along_a_switchback_stair_under_a_concourse() => EmptiesCleanly(Layouts.Switchback(1.5, 80));

    [Fact]
    public void People_above_and_below_reach_an_exit_on_the_middle_floor() => EmptiesCleanly("""
        {"venue": {"surfaces": [{"id": "f0", "outline": [[0,0],[16,0],[16,10],[0,10]]},
           {"id": "f1", "elevation": 3, "outline": [[0,0],[16,0],[16,10],[0,10]], "holes": [[[4,1],[10,1],[10,3],[4,3]]]},
           {"id": "f2", "elevation": 6, "outline": [[0,0],[16,0],[16,10],[0,10]], "holes": [[[4,6],[10,6],[10,8],[4,8]]]},
           {"id": "s0", "kind": "stair", "outline": [[4,1,0],[10,1,3],[10,3,3],[4,3,0]]},
             {"id": "s1", "kind": "stair", "outline": [[4,6,3],[10,6,6],[10,8,6],[4,8,3]]}],
          "exits": [{"id": "out", "on": "f1", "line": [[16,4],[16,6]]}]}, "crowds": [{"id": "c", "on": "f*", "count": 150}]}
        """);

    [Fact]
    public void The_load_spreads_over_four_like_stairs()
    {
        string stairs = string.Join(',', Enumerable.Range(0, 4).Select(i =>
            $$"""{"id": "s{{i}}", "kind": "stair", "outline": [[20,{{2 + 5 * i}},3],[26,{{2 + 5 * i}},0],[26,{{3.5 + 5 * i}},0],[20,{{3.5 + 5 * i}},3]]}"""));
        string exits = string.Join(',', Enumerable.Range(0, 4).Select(i => $$"""{"id": "e{{i}}", "line": [[26,{{2 + 5 * i}}],[26,{{3.5 + 5 * i}}]]}"""));
        var trial = Trial.Run($$$"""
            {"venue": {"surfaces": [{"id": "deck", "elevation": 3, "outline": [[-10,0],[20,0],[20,20],[-10,20]]}, {{{stairs}}}], "exits": [{{{exits}}}]},
             "crowds": [{"id": "c", "area": [[-10,3],[12,3],[12,12],[-10,12]], "count": 600}]}
            """);
        Assert.All(Enumerable.Range(0, 4), i => Assert.InRange(trial.Times($"e{i}").Length, 90, 240));
    }

    [Fact]
    public void Two_lines_5_cm_apart_each_count_every_runner()
    {
        var trial = Trial.Run($$$"""
            {"venue": {"surfaces": [{{{Room}}}], "exits": [{"id": "out", "line": [[12,0],[12,12]]}]}, "profiles": {"runner": {"speed": 4}},
             "crowds": [{"id": "c", "profile": "runner", "area": [[0,0],[5,0],[5,12],[0,12]], "count": 50}],
             "measures": {"lines": [{"id": "a", "line": [[8,0],[8,12]]}, {"id": "b", "line": [[8.05,0],[8.05,12]]}]}}
            """);
        Assert.Equal((50, 50), (trial.Times("a").Length, trial.Times("b").Length));
    }

    [Fact]
    public void Winding_and_first_corner_change_nothing() => Assert.Single(
        ((string[])["[[0,0],[12,0],[12,9],[5,12],[0,12]]", "[[0,12],[5,12],[12,9],[12,0],[0,0]]", "[[12,9],[5,12],[0,12],[0,0],[12,0],[12,9]]"])
            .Select(outline => Trial.Run($$$"""
            {"venue": {"surfaces": [{"id": "r", "outline": {{{outline}}} }], "exits": [{"id": "door", "line": [[12,4],[12,5]]}]},
              "crowds": [{"id": "c", "count": 60}]}
            """).Digest).Distinct());

    [Fact]
    public void A_person_off_the_floor_is_an_error_that_names_the_crowd_and_the_point() =>
        Assert.Contains("crowd \"fans\" has a person at (13, 6.5), which is off the floor", Trial.Refusal($$$"""
            {"venue": {"surfaces": [{{{Room}}}], "exits": [{"id": "door", "line": [[12,5],[12,6]]}]}, "crowds": [{"id": "fans", "positions": [[1,1],[13,6.5]]}]}
            """));

    [Fact]
    public void An_hour_of_steady_arrivals_costs_as_much_at_its_end_as_at_its_start()
    {
        var trial = new Trial(Trial.Compile($$$"""
            {"maxTime": 3700, "venue": {"surfaces": [{{{Room}}}], "exits": [{"id": "door", "line": [[12,4],[12,8]]}]},
             "sources": [{"id": "s", "area": [[0,0],[3,0],[3,12],[0,12]], "rate": 2, "until": 3600}]}
            """));
        var early = Cost(60, 360);
        var late = Cost(3300, 3600);
        Assert.Equal(1, (double)late.Steps / early.Steps, 0.1);
        Assert.InRange(late.Bytes, 0, early.Bytes * 1.3);
        Assert.Equal(7200, trial.ToEnd().Outcomes.Count);

        (long Steps, long Bytes) Cost(double from, double until)
        {
            long steps = trial.To(from).State.AgentSteps;
            long bytes = GC.GetAllocatedBytesForCurrentThread();
            return (trial.To(until).State.AgentSteps - steps, GC.GetAllocatedBytesForCurrentThread() - bytes);
        }
    }

    private static Trial EmptiesCleanly(string scenario)
    {
        var trial = Trial.Run(scenario, options: new() { Sample = 0.1 });
        Assert.Equal(RunStatus.Completed, trial.Status);
        Assert.Empty(Audit.Faults(scenario, trial.Frames));
        return trial;
    }
}
