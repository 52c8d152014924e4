using DistCrowd.Engine.Runs;
using static DistCrowd.Engine.Tests.Facilities.Sites;

namespace DistCrowd.Engine.Tests.Facilities;

public sealed class ErrandTests
{
    private const string Kiosk = """{"id": "kiosk", "counters": [[14,9.5],[15,9.5]], "queue": [[14.5,8.3],[14.5,7],[8,7]], "time": 10}""";
    private const string ServedThenOut = """
        "behavior": {"states": {"buy": {"goal": {"type": "service", "target": "kiosk*"}}, "leave": {"goal": {"type": "exit", "target": "east"}}},
          "transitions": [{"from": "buy", "to": "leave", "when": "reached"}]}
        """;

    [Fact]
    public void A_service_serves_one_at_each_counter_for_its_time_however_long_the_queue()
    {
        var trial = Cleanly(Hall($""" "crowds": [{Crowd("c", 0, 6, 30)}], {ServedThenOut} """, $""" "services": [{Kiosk}], """));
        double[] done = [.. trial.Track().Where(step => step.At.State == 1).DistinctBy(step => step.At.Id).Select(step => step.Time)];
        Assert.All(done.Zip(done.Skip(2)), pair => Assert.InRange(pair.Second - pair.First, 10, 16));
        Assert.All(trial.Track().Where(step => step.At.State == 1).DistinctBy(step => step.At.Id), step => Assert.InRange(step.At.Y, 8.9, 10));
    }

    [Fact]
    public void Those_who_come_back_from_a_stop_are_another_stream_than_those_who_go_to_it()
    {
        var trial = new Trial(Trial.Compile("""
            {"venue": {"surfaces": [{"id": "hall", "outline": [[0,0],[20,0],[20,6],[0,6]]}], "exits": [{"id": "out", "line": [[0,2],[0,4]]}]},
             "profiles": {"slow": {"speed": 0.5}, "quick": {"speed": 1.8}},
             "crowds": [{"id": "going", "profile": "slow", "positions": [[2,1]]}, {"id": "coming", "profile": "quick", "positions": [[2,5]]}],
             "behavior": {"states": {"break": {"goal": {"type": "itinerary", "stops": [
               {"goal": {"type": "visit", "area": [[17,1],[19,1],[19,5],[17,5]]}}, {"goal": "seat"}]}}}}}
            """));

        var people = trial.To(14).Loop.People();

        Assert.True(people[0].Aim.Dot(people[1].Aim) < 0);
        Assert.NotEqual(people[0].Stream, people[1].Stream);
    }

    [Fact]
    public void People_stand_in_line_and_are_served_in_the_order_in_which_they_came()
    {
        var trial = Cleanly(Hall(
            $$"""
             "profiles": {"even": {"speed": 1.3} },
              "sources": [{"id": "s", "profile": "even", "area": [[1,6],[2,6],[2,7],[1,7]], "rate": 0.5, "count": 12}], {{ServedThenOut}} 
            """,
            $""" "services": [{Kiosk}], """));
        Assert.Equal(Enumerable.Range(0, 12), trial.Track().Where(step => step.At.State == 1).Select(step => step.At.Id).Distinct());

        // After 32 s two have been served and two are at the counters, which leaves eight on the queue's line.
        var waiting = trial.Frames.First(frame => frame.Time >= 32).People.Where(at => at.State == 0 && at.Y < 8.9);
        Assert.Equal(8, waiting.Count(at => Math.Abs(at.Y - 7) < 0.4 || Math.Abs(at.X - 14.5) < 0.4));
    }

    [Theory]
    [InlineData("quickest", 7, 13)]
    [InlineData("nearest", 0, 0)]
    public void People_go_to_a_farther_service_if_they_weigh_the_queues(string by, int least, int most)
    {
        var trial = Cleanly(Hall(
            $$"""
             "sources": [{"id": "s", "area": [[1,6],[2,6],[2,7],[1,7]], "rate": 1,
              "count": 20}], {{ServedThenOut.Replace("\"kiosk*\"", $"\"kiosk*\", \"by\": \"{by}\"", StringComparison.Ordinal)}} 
            """,
            $$""" "services": [{{Kiosk}}, {"id": "kiosk-far", "counters": [[18,0.5],[19,0.5]], "queue": [[18.5,1.7],[12,1.7]], "time": 10}], """));
        Assert.InRange(trial.Track().Where(step => step.At.State == 1).DistinctBy(step => step.At.Id).Count(step => step.At.Y < 5), least, most);
    }

    [Fact]
    public void An_alarm_empties_the_queue()
    {
        const string OrOnAlarm = """ "reached"}, {"from": "buy", "to": "leave", "when": {"type": "signal", "name": "alarm"}} """;
        string scenario = Hall(
            $$$"""
            "crowds": [{{{Crowd("c", 0, 6, 30)}}}], "events": [{"at": 25, "type": "signal", "name": "alarm"}],
            {{{ServedThenOut.Replace("\"reached\"}", OrOnAlarm, StringComparison.Ordinal)}}}
            """,
            $""" "services": [{Kiosk}], """);
        Assert.InRange(Cleanly(scenario).Seconds, 25, 55);
    }

    [Fact]
    public void An_itinerary_is_kept_in_order_with_its_dwell_times()
    {
        var trial = Cleanly(Hall("""
            "crowds": [{"id": "c", "positions": [[10,5]]}], "behavior": {"states": {"tour": {"goal": {"type": "itinerary", "stops": [
              {"goal": {"type": "visit", "area": [[16,0],[19,0],[19,2],[16,2]]}, "dwell": 200},
                {"goal": {"type": "visit", "area": [[8,8],[9,8],[9,9],[8,9]]}, "dwell": 50, "share": 0},
              {"goal": {"type": "visit", "area": [[1,8],[3,8],[3,10],[1,10]]}, "dwell": 15}, {"goal": "exit"}]}}}}
            """));
        var stays = trial.Track()
            .GroupBy(step => (step.At.X, step.At.Y))
            .Where(stay => stay.Count() > 10)
            .Select(stay => (stay.Key.X > 10, Math.Round(0.1 * stay.Count())));
        Assert.Equal([(true, 200), (false, 15)], stays);
    }

    [Fact]
    public void Spectators_come_back_to_their_own_seats_past_those_who_have_stayed()
    {
        var trial = Cleanly(Stand("""
            "crowds": [{"id": "fans", "on": "seats", "count": 70, "state": {"out": 1, "sit": 1}}], "behavior": {"states": {
              "out": {"goal": {"type": "itinerary",
                "stops": [{"goal": {"type": "visit", "area": [[-8,0],[-3,0],[-3,6],[-8,6]]}, "dwell": {"uniform": [5, 30]}}, {"goal": "seat"}]}},
              "sit": {"goal": "seat", "final": true}}, "transitions": [{"from": "out", "to": "sit", "when": "reached"}]}
            """));
        Assert.Equal(
            trial.Frames.First().People.Where(person => person.State == 0).Select(person => person.Id),
            trial.Track().Where(step => step.At.X < -2.5).Select(step => step.At.Id).Distinct().Order());
        Assert.InRange(
            trial.Frames.First().People
                .Zip(trial.Frames.Last().People)
                .Count(pair => double.Hypot(pair.First.X - pair.Second.X, pair.First.Y - pair.Second.Y) < 0.5),
            68,
            70);
    }

    [Fact]
    public void Arrivals_have_a_seat_each_and_groups_sit_side_by_side()
    {
        var world = Trial.Compile(Stand("""
            "crowds": [{"id": "early", "on": "seats", "count": 4}],
              "sources": [{"id": "late", "on": "concourse", "rate": 1, "count": 60, "seats": "seats", "groups": {"size": 2}}]
            """));
        var seats = world.Population.Cohorts[1].Seats;
        Assert.Equal(64, seats.Concat(world.Population.Cohorts[0].Seats).Distinct().Count());
        Assert.InRange(seats.Chunk(2).Count(pair => (pair[0].Position - pair[1].Position).Length < 0.51), 24, 30);
        Assert.Contains(
            "has 81 people, and its \"seats\" have 80 free",
            Trial.Refusal(Stand(""" "sources": [{"id": "late", "on": "concourse", "rate": 1, "count": 81, "seats": "seats"}] """)));
    }

    [Fact]
    public void An_alarm_on_some_surfaces_moves_only_those_who_are_on_them()
    {
        var trial = Trial.Run(Stand("""
            "crowds": [{"id": "seated", "on": "seats", "count": 20}, {"id": "standing", "on": "concourse", "count": 15}],
              "events": [{"at": 1, "type": "signal", "name": "alarm", "on": "seats"}],
            "behavior": {"states": {"stay": {}, "leave": {"goal": "exit"}},
              "transitions": [{"from": "stay", "to": "leave", "when": {"type": "signal", "name": "alarm"}}]}
            """), options: new() { Until = 90 });
        Assert.Equal(RunStatus.Stopped, trial.Status);
        Assert.Equal(Enumerable.Range(0, 20), trial.Users("out"));
    }

    /// <summary>Five rows of 16 seats, 0.8 m deep, beside a concourse.</summary>
    private static string Stand(string rest) => $$$"""
        {"maxTime": 900, "venue": {"surfaces": [{"id": "concourse", "outline": [[-8,0],[0,0],[0,6],[-8,6]]},
          {"id": "seats", "kind": "seating", "rows": 5, "outline": [[0,0],[8,0],[8,4],[0,4]]}],
          "exits": [{"id": "out", "line": [[-6,6],[-4,6]]}]}, {{{rest}}} }
        """;
}
