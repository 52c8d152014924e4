using DistCrowd.Engine.Ground;

namespace DistCrowd.Engine.Routing;

/// <summary>
/// The route fields of one run, shared by the regions in a process. A field is a function of its
/// destination and the situation, so it does not matter which thread makes it, or when.
/// </summary>
/// <param name="venue">The compiled venue.</param>
/// <param name="grounds">Its grounds, which other runs may share.</param>
/// <param name="background">Takes work that may be done ahead of need; null to do everything on demand.</param>
internal sealed class RouteCache(Venue venue, RouteGrounds grounds, Action<Action>? background = null)
{
    private readonly Dictionary<(int Doors, Access Access, bool Blocked), Lazy<RouteSet>> _sets = [];

    /// <param name="access">Whose routes.</param>
    /// <param name="situation">The routes of earlier ones are let go.</param>
    /// <param name="roundBlocks">False for those who have been caught inside a block, and walk on out of it.</param>
    public RouteSet Routes(Access access, Situation situation, bool roundBlocks)
    {
        Zone[] blocks = [.. situation.Zones.Where(zone => zone.IsBlock && roundBlocks)];
        Lazy<RouteSet>? routes;
        lock (_sets)
        {
            foreach (var outdated in _sets.Keys.Where(key => key.Doors < situation.DoorsSince || key.Access.Smoke?.IsOlderThan(access.Smoke) == true).ToList())
            {
                _sets.Remove(outdated);
            }

            var key = (situation.DoorsSince, access, blocks.Length > 0);
            if (!_sets.TryGetValue(key, out routes))
            {
                _sets[key] = routes = new(() => new(grounds.For(access, blocks), venue, access, situation));
            }
        }

        return routes.Value;
    }

    /// <summary>Starts on the field that will take another's place in a coming situation.</summary>
    public void Prepare(RouteSet routes, RouteField inUse, Situation coming)
    {
        if (background is null)
        {
            return;
        }

        var next = routes.Entry(inUse.Destination!, coming, inUse.IsNear, out bool isNew);
        if (isNew)
        {
            background(() => _ = next.Value);
        }
    }
}
