using DistCrowd.Engine.Behavior;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Routing;
using DistCrowd.Engine.Venues;

namespace DistCrowd.Engine.Facilities.Errands;

/// <summary>Go to your own seat and keep to it: the one that your crowd's <c>seats</c> gave you, or else where you started.</summary>
internal sealed record SeatGoal : Errand
{
    public override IGoal Compile(Blueprint blueprint) => new Compiled(blueprint, Stewarding.Of(blueprint).KeepClearways());

    private sealed class Compiled(Blueprint blueprint, Clearway clearway) : IErrand
    {
        public Destination? BoundFor(Cohort cohort)
        {
            if (cohort.Seats.Length == 0)
            {
                blueprint.Problems.Warn(cohort.Settings.Place, $"{cohort.Name} can get into a state whose goal is \"seat\", but has no \"seats\". Those who do will be stuck.");
            }

            return null;
        }

        public bool IsDone(ref Person person, Scene scene) => person.Intent == Intent.Holding && SeatOf(person, scene) is { } seat && Standstill.Distance(person, seat, scene) < 1;

        public void Steer(ref Person person, Scene scene)
        {
            if (SeatOf(person, scene) is not { } seat)
            {
                Standstill.Strand(ref person);
            }
            else if (!clearway.Sit(seat, ref person))
            {
                Standstill.At(seat, ref person, scene, leeway: scene.World.Venue.Ground.SurfaceOf(seat.Cell).Rows is null ? Standstill.Displaced : 0);
            }
        }

        private static Spot? SeatOf(in Person person, Scene scene) =>
            scene.World.Population.Cohorts[person.Cohort] is { Seats.Length: > 0 } cohort ? cohort.Seats[person.Id - cohort.FirstId] : null;
    }
}
