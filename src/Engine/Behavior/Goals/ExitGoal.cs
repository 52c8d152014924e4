using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Routing;
using DistCrowd.Engine.Scenarios;

namespace DistCrowd.Engine.Behavior.Goals;

/// <summary>Leave the venue.</summary>
internal sealed record ExitGoal : Goal
{
    public Pattern? Target { get; init; }

    public RouteChoice By { get; init; }

    public override IGoal Compile(Blueprint blueprint) =>
        new Compiled(blueprint.DestinationsAmong(blueprint.Venue.MatchExits(Target, "this goal", blueprint.Problems), By));

    private sealed class Compiled(Destination[] byCohort) : IGoal
    {
        public Destination BoundFor(Cohort cohort) => byCohort[cohort.Number];

        public void Enter(ref Person person, Scene scene) => person.Stream = person.Destination = byCohort[person.Cohort].Number;

        public void Steer(ref Person person, Scene scene) => scene.Navigator.Steer(ref person);
    }
}
