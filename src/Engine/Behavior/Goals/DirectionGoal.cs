using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Routing;

namespace DistCrowd.Engine.Behavior.Goals;

/// <summary>Walk one way, with no route, and leave by any exit that comes.</summary>
internal sealed record DirectionGoal : Goal
{
    public required Location Vector { get; init; }

    public override IGoal Compile(Blueprint blueprint)
    {
        var direction = new Point(Vector.X, Vector.Y).Unit.Single;
        if (direction.IsZero)
        {
            blueprint.Problems.Add(Place, $"the \"vector\" of this goal is zero, so it has no direction.");
        }

        return new Compiled(direction, blueprint.DestinationsAmong(blueprint.Venue.MatchExits(null, "", blueprint.Problems), RouteChoice.Nearest));
    }

    private sealed class Compiled(Vec direction, Destination[] byCohort) : IGoal
    {
        public void Enter(ref Person person, Scene scene) => (person.Intent, person.Destination) = (Intent.Going, byCohort[person.Cohort].Number);

        public void Steer(ref Person person, Scene scene) => (person.Aim, person.Pace) = (direction, person.Speed);
    }
}
