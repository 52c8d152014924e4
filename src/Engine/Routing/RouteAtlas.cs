using DistCrowd.Engine.Runs;

namespace DistCrowd.Engine.Routing;

/// <summary>
/// The route fields of one run, shared by the regions in a process. A field is a function of its
/// destination and the situation, so it does not matter which thread makes it, or when.
/// </summary>
/// <param name="world">What is being run.</param>
/// <param name="background">Takes work that may be done ahead of need; null to do everything on demand.</param>
internal sealed class RouteAtlas(World world, Action<Action>? background = null)
{
    private readonly Dictionary<(int Destination, long Doors, long Crowding), Lazy<RouteField>> _fields = [];

    public RouteField Field(Destination destination, Situation situation)
    {
        lock (_fields)
        {
            foreach (var outdated in _fields.Keys.Where(key => key.Destination == destination.Number && IsBefore(key, KeyOf(destination, situation))).ToList())
            {
                _fields.Remove(outdated);
            }
        }

        return Entry(destination, situation, out _).Value;
    }

    /// <summary>Starts on a field that will be asked for soon.</summary>
    public void Prepare(Destination destination, Situation situation)
    {
        if (background is not null && Entry(destination, situation, out bool isNew) is var field && isNew)
        {
            background(() => _ = field.Value);
        }
    }

    private static (int, long Doors, long Crowding) KeyOf(Destination destination, Situation situation) =>
        (destination.Number, situation.DoorsSince, destination.Choice == RouteChoice.Quickest ? situation.CrowdingSince : 0);

    private static bool IsBefore((int, long Doors, long Crowding) a, (int, long Doors, long Crowding) b) => a.Doors < b.Doors || a.Crowding < b.Crowding;

    private Lazy<RouteField> Entry(Destination destination, Situation situation, out bool isNew)
    {
        lock (_fields)
        {
            var key = KeyOf(destination, situation);
            isNew = _fields.TryAdd(key, new(() =>
                new(world.RouteGraph, world.Venue.Doors, destination, situation.Open, destination.Choice == RouteChoice.Quickest ? situation.Crowding : [])));
            return _fields[key];
        }
    }
}
