using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Runs;

namespace DistCrowd.Engine.Routing;

/// <summary>Gives the people of one region their bearings from the route fields.</summary>
internal sealed class Navigator(World world, RouteAtlas atlas)
{
    private const float ShoulderRoom = 0.1f;

    private readonly RouteField?[] _fields = new RouteField?[world.Destinations.Count];
    private Situation? _situation;

    public void Follow(Situation situation)
    {
        _situation = situation;
        Array.Clear(_fields);
    }

    /// <summary>Has the fields that are in use made for a situation that is coming.</summary>
    public void Expect(Situation coming)
    {
        foreach (var field in _fields.OfType<RouteField>())
        {
            atlas.Prepare(field.Destination, coming);
        }
    }

    /// <summary>Points a person at their destination. One with no way there waits.</summary>
    public void Steer(ref Person person)
    {
        if (person.LookAgainIn <= 0)
        {
            var field = _fields[person.Destination] ??= atlas.Field(world.Destinations[person.Destination], _situation!);
            person.Intent = field.Reaches(person.Cell) ? Intent.Going : Intent.Trapped;
            (person.Aim, person.LookAgainIn) = person.Intent == Intent.Going ? Wayfinder.From(field, person.Spot, person.Radius + ShoulderRoom) : new(default, 1);
        }

        person.Pace = person.Intent == Intent.Going ? person.Speed : 0;
    }
}
