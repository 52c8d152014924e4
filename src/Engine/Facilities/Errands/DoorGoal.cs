using DistCrowd.Engine.Behavior;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Routing;
using DistCrowd.Engine.Scenarios;

namespace DistCrowd.Engine.Facilities.Errands;

/// <summary>Go through one of some doors, such as a bank of turnstiles.</summary>
internal sealed record DoorGoal : Errand
{
    public required Pattern Target { get; init; }

    public RouteChoice By { get; init; }

    public override IGoal Compile(Blueprint blueprint) => new Compiled(blueprint.Destinations.For(blueprint.Venue.MatchInnerDoors(Target, "this goal", blueprint.Problems), By));

    private sealed class Compiled(Destination doors) : IErrand
    {
        public void Enter(ref Person person, Scene scene) => person.Stream = person.Destination = doors.Number;

        /// <summary>The step through the door clears the destination.</summary>
        public bool IsDone(ref Person person, Scene scene) => person.Destination == Person.None;

        public void Steer(ref Person person, Scene scene)
        {
            if (IsDone(ref person, scene))
            {
                Standstill.Hold(ref person);
            }
            else
            {
                scene.Navigator.Steer(ref person);
            }
        }
    }
}
