using DistCrowd.Engine.Runs;

namespace DistCrowd.Engine.Tests.Facilities;

public sealed class MatchDayTests
{
    [Fact]
    public void A_match_day_runs_to_its_end_with_nobody_lost_and_no_capacity_exceeded()
    {
        var trial = new Trial(Trial.Compile(File.ReadAllText(Repository.Example("match-day.json"))));
        var population = trial.World.Population;
        foreach (double restart in (double[])[779, 1349])
        {
            var people = trial.To(restart).Loop.People();
            Assert.Equal(534, people.Length);
            Assert.All(people, person => Assert.InRange((person.Position - population.CohortOf(person.Id).Seats[person.Id - population.CohortOf(person.Id).FirstId].Position).Length, 0, 0.7));
        }

        Assert.Equal((RunStatus.Completed, 534), (trial.ToEnd().Status, trial.Outcomes.DistinctBy(outcome => outcome.Id).Count()));
        Assert.Equal(534, population.Cohorts.SelectMany(cohort => cohort.Seats).Distinct().Count());
        Assert.Equal(Enumerable.Range(0, 534), trial.World.Venue.Doors.Where(door => door.Id.StartsWith("in-", StringComparison.Ordinal)).SelectMany(door => trial.Users(door.Id)).Order());
        foreach (double[] times in trial.World.Venue.Doors.Where(door => door.MaxFlow is not null).Select(door => trial.Times(door.Id)))
        {
            // 660 an hour is 11 a minute. Somebody may take a moment to use their turn.
            Assert.All(times.Zip(times.Skip(11)), pair => Assert.True(pair.Second - pair.First > 55));
        }

        Assert.InRange(trial.Readings.Where(reading => reading.Area == 0 && reading.Tick is > 7800 and < 13000).Max(reading => reading.Count), 20, 100);
    }

    [Fact]
    public void A_scenario_that_uses_every_facility_gives_one_answer_on_1_and_7_regions()
    {
        var world = Trial.Compile(File.ReadAllText(Repository.Example("facilities.json")));
        var (whole, divided) = (new Trial(world, new() { Regions = 1 }).ToEnd(), new Trial(world, new() { Regions = 7 }, threads: 2).ToEnd());
        Assert.Equal((RunStatus.Completed, 7), (whole.Status, divided.Loop.Conductor.Regions));
        Assert.Equal(whole.Digest, divided.Digest);
        Assert.Equal(whole.Outcomes.OrderBy(outcome => outcome.Id), divided.Outcomes.OrderBy(outcome => outcome.Id));
    }
}
