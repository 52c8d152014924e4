using System.Text.Json.Nodes;
using DistCrowd.Engine.People;
using DistCrowd.Engine.Runs;
using DistCrowd.Engine.Tests.Facilities;
using DistCrowd.Formats.Trajectories;
using static DistCrowd.Engine.Tests.Faults.FaultScenario;

namespace DistCrowd.Engine.Tests.Faults;

public sealed class RouteFaultTests
{
    [Fact]
    public void Wheelchairs_take_the_door_that_they_fit()
    {
        var trial = Completed(Read("chair-turnstile"));

        Assert.Empty(trial.Users("narrow"));
        Assert.Equal([0, 1, 2], trial.Users("wide"));
    }

    [Theory]
    [InlineData("widebody", 8, 9, 2)]
    [InlineData("chair-gap", 6, 6, 1)]
    public void Wheelchairs_go_round_by_the_wide_gap_and_walkers_do_not(string name, double wallAt, double wideGapFrom, int chairs)
    {
        var atWall = Completed(Read(name), sample: 0.1).Track().Select(step => step.At).Where(at => Math.Abs(at.X - wallAt) < 0.1).ToList();

        Assert.All(atWall.Where(at => at.Id < chairs), at => Assert.True(at.Y > wideGapFrom));
        Assert.Equal(name == "widebody", atWall.Exists(at => at.Y < 3));
    }

    [Theory]
    [InlineData(0.7, false)]
    [InlineData(0.8, true)]
    public void The_check_says_who_fits_no_way_out(double width, bool fits)
    {
        string scenario = Read("chair-gap", file => file["venue"]!["exits"]![0]!["line"]![1]![1] = 1 + width);

        Assert.Matches(fits ? "^$" : @"people 0\.76 m wide, and no way to an exit that they fit from \(2, 2\)", Warnings(scenario));
        Assert.Equal(fits ? RunStatus.Completed : RunStatus.Stalled, Trial.Run(scenario).Status);
    }

    [Theory]
    [InlineData("\"exit\"")]
    [InlineData("""{"type": "itinerary", "stops": [{"goal": {"type": "visit", "area": [[47,0],[49,0],[49,5],[47,5]]}}, {"goal": "exit"}]}""")]
    public void Those_with_no_open_way_wait_at_the_shut_door(string goal)
    {
        string scenario = Read("gatelater", file => file["behavior"] = JsonNode.Parse($$"""{"states": {"go": {"goal": {{goal}} } } }"""));
        var trial = new Trial(Trial.Compile(scenario)).To(59);

        Assert.All(trial.Loop.People(), person => Assert.Equal(Intent.Trapped, person.Intent));
        Assert.All(trial.Loop.People(), person => Assert.InRange(person.Position.X + trial.World.Venue.Origin.X, 38, 45));
        Assert.InRange(trial.ToEnd().Times("x")[0], 60, 66);
    }

    [Fact]
    public void Nobody_walks_back_out_of_a_stair_or_gives_up_a_long_wait_for_another()
    {
        foreach (int seed in Enumerable.Range(1, 10))
        {
            var trial = Completed(Read("stair-dither"), seed, sample: 1);

            // The stairs are at the two ends of floors 40 m long. Standing before one has set off is no wait.
            var setOff = trial.Outcomes.ToDictionary(outcome => outcome.Id, outcome => trial.World.Clock.Seconds(outcome.Started));
            var walks = trial.Track().Where(step => step.Time > setOff[step.At.Id]).GroupBy(step => step.At.Id, step => step.At);
            Assert.DoesNotContain(walks, walk => HasWaitedLong(walk, x => x < 6) && HasWaitedLong(walk, x => x > 34));
            foreach (string door in (string[])["dW1", "dE1", "dW2", "dE2"])
            {
                int netIn = trial.Crossings.Where(crossing => trial.World.Venue.Lines[crossing.Line].Id == door)
                    .GroupBy(crossing => crossing.Person)
                    .Count(crossings => crossings.Count() % 2 == 1);
                Assert.Equal(trial.Users(door).Length, netIn);
            }
        }
    }

    [Fact]
    public void People_leave_the_queue_at_a_narrow_exit_for_a_wide_one_across_the_hall()
    {
        var trial = Trial.Run("""
            {"venue": {"surfaces": [{"id": "hall", "outline": [[0,0],[20,0],[20,14],[0,14]]}],
              "exits": [{"id": "wide", "line": [[20,3.4],[20,6.2]]}, {"id": "narrow", "line": [[0,9],[0,10]]}]},
             "crowds": [{"id": "audience", "count": 500}]}
            """);

        // At 1.2 a metre and second the best split takes 110 s, and half of the crowd at the narrow exit would take 208 s.
        Assert.InRange(trial.Seconds, 100, 140);
    }

    [Fact]
    public void An_escalator_whose_landing_is_shut_stops_and_its_riders_walk_back()
    {
        var trial = Completed(Read("escalator-door-shut"));

        Assert.Equal(40, trial.Times("out").Length);
        Assert.DoesNotContain(trial.Times("d"), time => time > 12.1);
        Assert.Equal(0, trial.State.Situation.BeltSpeed(trial.World.Venue.Surfaces.All[2]));
    }

    [Fact]
    public void The_escalator_runs_again_when_its_landing_opens()
    {
        var reopening = JsonNode.Parse("""{"at": 16, "type": "open", "target": "d"}""");
        var trial = Completed(Read("escalator-door-shut", file => file["events"]!.AsArray().Add(reopening)));

        Assert.Equal(0.5f, trial.State.Situation.BeltSpeed(trial.World.Venue.Surfaces.All[2]));
    }

    /// <summary>From samples a second apart.</summary>
    private static bool HasWaitedLong(IEnumerable<Sample> walk, Func<double, bool> isThere)
    {
        const int LongWait = 16;
        var steps = walk.Zip(walk.Skip(1), (at, next) => (at.X, Metres: double.Hypot(next.X - at.X, next.Y - at.Y)));
        return steps.Count(step => isThere(step.X) && step.Metres < 0.2) >= LongWait;
    }
}
