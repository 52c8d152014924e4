using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Routing;
using DistCrowd.Engine.Runs;

namespace DistCrowd.Grains.Frames;

/// <summary>Says which exit people are bound for, by following their route field downhill from corner to corner. It is for display only.</summary>
internal sealed class ExitForecast(World world, RouteAtlas atlas, Situation situation)
{
    private const int NotYetKnown = -2;

    private readonly Dictionary<int, (RouteField Field, int[] Exits)> _fields = [];
    private readonly List<int> _way = [];

    /// <summary>The exit's number among the doors, or <see cref="Person.None"/>.</summary>
    public int Of(in Person person)
    {
        if (person.Intent != Intent.Going || (uint)person.Destination >= world.Destinations.Count)
        {
            return Person.None;
        }

        if (!_fields.TryGetValue(person.Destination, out var known))
        {
            _fields[person.Destination] = known = Label(atlas.Field(world.Destinations[person.Destination], situation));
        }

        var (field, exits) = known;
        int node = BestCorner(field, person.Cell, person.Position, float.PositiveInfinity);
        for (_way.Clear(); node >= 0 && exits[node] == NotYetKnown; node = Next(field, node))
        {
            _way.Add(node);
            exits[node] = Person.None;
        }

        int exit = node < 0 ? Person.None : exits[node];
        foreach (int passed in _way)
        {
            exits[passed] = exit;
        }

        return exit;
    }

    private static (RouteField, int[]) Label(RouteField field)
    {
        var (graph, exits) = (field.Graph, new int[field.Value.Length]);
        Array.Fill(exits, NotYetKnown);
        foreach (int side in graph.DoorSides)
        {
            var (from, to) = graph.Nodes[side];
            if (field.Via[from] == RouteField.Arrived && field.Via[to] == RouteField.Arrived)
            {
                exits[from] = exits[to] = graph.Ground.Sides[side].Door;
            }
        }

        return (field, exits);
    }

    private static int Next(RouteField field, int node) => field.Via[node] switch
    {
        RouteField.Arrived => Person.None,
        < 0 and var beyondDoor => -2 - beyondDoor,
        var cell => BestCorner(field, cell, field.Graph.Ground.Sides[field.Graph.Corners[node][0].Side].From, field.Value[node]),
    };

    /// <summary>Of a cell's corners that are nearer the goal than a bound, the one on the best way from a point.</summary>
    private static int BestCorner(RouteField field, int cell, Engine.Numerics.Vec from, float bound)
    {
        var (ground, best, least) = (field.Graph.Ground, Person.None, float.PositiveInfinity);
        for (int side = ground.Cells[cell].FirstSide, end = side + ground.Cells[cell].SideCount; side < end; side++)
        {
            int node = field.Graph.Nodes[side].From;
            float cost = field.Value[node] + field.Cost[cell] * (ground.Sides[side].From - from).Length;
            (best, least) = field.Value[node] < bound && cost < least ? (node, cost) : (best, least);
        }

        return best;
    }
}
