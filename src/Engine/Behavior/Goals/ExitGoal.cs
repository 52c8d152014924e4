using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Regions;
using DistCrowd.Engine.Routing;
using DistCrowd.Engine.Scenarios;

namespace DistCrowd.Engine.Behavior.Goals;

/// <summary>Leave the venue.</summary>
internal sealed record ExitGoal : Goal
{
    public Pattern? Target { get; init; }

    public RouteChoice By { get; init; }

    /// <summary>Doors, of which people go through one first. Without it, their crowd's own.</summary>
    public Pattern? Via { get; init; }

    public override IGoal Compile(Blueprint blueprint)
    {
        int[] exits = blueprint.Venue.MatchExits(Target, "this goal", blueprint.Problems);
        int[]? via = Via is null ? null : blueprint.Venue.MatchInnerDoors(Via, "this goal", blueprint.Problems);
        return new Compiled([.. blueprint.DestinationsAmong(exits, By).Zip(blueprint.Population.Cohorts, (direct, cohort) =>
            (via ?? cohort.Via) is { Length: > 0 } doors ? blueprint.Destinations.Via(doors, [.. cohort.Exits.Intersect(exits)], By) : direct)]);
    }

    private sealed class Compiled(Destination[] byCohort) : IGoal
    {
        public Destination BoundFor(Cohort cohort) => byCohort[cohort.Number];

        public void Enter(ref Person person, Scene scene) => person.Stream = person.Destination = byCohort[person.Cohort].Number;

        public void Steer(ref Person person, Scene scene) => scene.Navigator.Steer(ref person);

        public ulong Steer(Batch batch, ulong people, Scene scene)
        {
            scene.Navigator.Steer(batch.People, people);
            return 0;
        }
    }
}
