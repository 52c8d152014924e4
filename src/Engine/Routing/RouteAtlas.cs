using DistCrowd.Engine.Runs;
using DistCrowd.Engine.Venues;

namespace DistCrowd.Engine.Routing;

/// <summary>
/// The route fields of one run, shared by the regions in a process. A field is a function of its
/// destination and the situation, so it does not matter which thread makes it, or when.
/// </summary>
/// <param name="world">What is being run.</param>
/// <param name="background">Takes work that may be done ahead of need; null to do everything on demand.</param>
internal sealed class RouteAtlas(World world, Action<Action>? background = null)
{
    private readonly Dictionary<(int Doors, int Access, bool Blocked), Lazy<Chart>> _charts = [];
    private readonly Lazy<Layout> _unblocked = new(() => new(world.RouteGraph));
    private (Zone[] Blocks, Lazy<Layout>? Layout) _blocked = ([], null);

    /// <param name="access">Whose routes.</param>
    /// <param name="situation">Charts of earlier ones are let go.</param>
    /// <param name="roundBlocks">False for those who have been caught inside a block, and walk on out of it.</param>
    public Chart Chart(Access access, Situation situation, bool roundBlocks)
    {
        Zone[] blocks = [.. situation.Zones.Where(zone => zone.IsBlock && roundBlocks)];
        Lazy<Chart>? chart;
        lock (_charts)
        {
            foreach (var outdated in _charts.Keys.Where(key => key.Doors < situation.DoorsSince).ToList())
            {
                _charts.Remove(outdated);
            }

            var key = (situation.DoorsSince, access.Number, blocks.Length > 0);
            if (!_charts.TryGetValue(key, out chart))
            {
                var layout = blocks.Length == 0 ? _unblocked : Around(blocks);
                _charts[key] = chart = new(() => new(layout.Value, world.Venue, access, situation));
            }
        }

        return chart.Value;
    }

    /// <summary>Starts on a field that will be asked for soon.</summary>
    public void Prepare(Chart chart, Destination destination, Situation situation)
    {
        if (background is not null && chart.Entry(destination, situation, out bool isNew) is var field && isNew)
        {
            background(() => _ = field.Value);
        }
    }

    private Lazy<Layout> Around(Zone[] blocks)
    {
        if (blocks.Length != _blocked.Blocks.Length || !blocks.Zip(_blocked.Blocks).All(pair => pair.First.IsSameAs(pair.Second)))
        {
            _blocked = (blocks, new(() => Layout.Around(blocks, world.Venue, world.Scenario.Venue)));
        }

        return _blocked.Layout!;
    }
}
