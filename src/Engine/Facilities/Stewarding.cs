using DistCrowd.Engine.Behavior;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Facilities.Groups;
using DistCrowd.Engine.Facilities.Lifts;

namespace DistCrowd.Engine.Facilities;

/// <summary>What has a say in where people go whatever their state: the lift on their route, the party that they are in, and the manners of a seat row.</summary>
internal sealed class Stewarding(Blueprint blueprint)
{
    private readonly LiftRiders? _riders = blueprint.Venue.Lifts.Length == 0 ? null : new(blueprint);
    private readonly PartyMembers? _members = blueprint.Population.Parties.IsEmpty ? null : new(blueprint);
    private Clearway? _clearway;

    public bool IsIdle => _riders is null && _members is null && _clearway is null;

    public static Stewarding Of(Blueprint blueprint) => blueprint.Once(() => new Stewarding(blueprint));

    public Clearway KeepClearways() => _clearway ??= blueprint.AfterStep(new Clearway(blueprint.Venue.Ground));

    public void Adjust(ref Person person, Scene scene)
    {
        bool isEngaged = _riders?.Adjust(ref person, scene) == true;
        _members?.Adjust(ref person, isEngaged, scene);
        _clearway?.Adjust(ref person);

        // Looks at the way to a place in the car, or to a leader, are not the next person's.
        scene.Navigator.TakeRide(out _);
    }
}
