using DistCrowd.Engine.Behavior;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Scenarios;
using DistCrowd.Engine.Venues;

namespace DistCrowd.Engine.Facilities.Errands;

/// <summary>Go to a place of your own, drawn at random, in an area.</summary>
internal sealed record VisitGoal : Errand
{
    public Pattern? On { get; init; }

    [Items(3)]
    public required IReadOnlyList<Location> Area { get; init; }

    public override IGoal Compile(Blueprint blueprint)
    {
        var (venue, chance) = (blueprint.Venue, blueprint.NewChance());
        var area = Venues.Area.Inside(Area, venue.Frame, Place, "the area of this goal", blueprint.Problems);
        var on = area is null ? [] : venue.Surfaces.Under(area.Geometry, On, Place, "this goal", blueprint.Problems);
        Spot[] places = [.. new StandingRoom(venue.Ground, on, area).Samples(chance, 0.25f)];
        if (places.Length == 0 && on.Length > 0)
        {
            blueprint.Problems.Add(Place, $"the area of this goal has no room to stand in.");
        }

        return new Compiled(area, places, chance, blueprint.Remember(1));
    }

    /// <summary>The word holds the number of the person's place, or its complement once they stand.</summary>
    private sealed class Compiled(Area? area, Spot[] places, Chance chance, int word) : IErrand
    {
        public void Enter(ref Person person, Scene scene) => scene.Memory(ref person)[word] = (int)(chance.Bits(person.Id, scene.Tick) % (ulong)places.Length);

        public bool IsDone(ref Person person, Scene scene) => scene.Memory(ref person)[word] < 0;

        public void Steer(ref Person person, Scene scene)
        {
            ref int place = ref scene.Memory(ref person)[word];

            // In a full area people stay where they are held up, as their place may be taken.
            if (place >= 0 && (Standstill.At(places[place], ref person, scene)
                || (person.Velocity.LengthSquared < 0.04f && float.IsFinite(Standstill.Distance(person, places[place], scene)) && area!.Contains(person.Position))))
            {
                place = ~place;
            }

            if (place < 0)
            {
                Standstill.Hold(ref person);
            }
        }
    }
}
