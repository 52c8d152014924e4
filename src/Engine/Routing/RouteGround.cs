using DistCrowd.Engine.Ground;
using DistCrowd.Engine.Ground.Compiling;
using DistCrowd.Engine.Numerics;

namespace DistCrowd.Engine.Routing;

/// <summary>
/// The ground as routes see it. With blocks in force it is the venue compiled again with walls round them, so a route
/// goes by their exact outlines. For wide bodies it is compiled again with the gaps walled up that they do not fit.
/// People keep their cells on the venue's own ground, and are looked up on this one.
/// </summary>
internal sealed class RouteGround
{
    private readonly CellMesh _own;
    private readonly Lazy<HubCells> _hubs;
    private readonly List<WeakReference<PointRoutes>> _pointRoutes = [];

    public RouteGround(RouteGraph graph)
        : this(graph.Ground, graph, [])
    {
    }

    private RouteGround(CellMesh own, RouteGraph graph, Zone[] blocks)
    {
        _own = own;
        Graph = graph;
        Blocks = blocks;
        ZoneCover = new(graph.Ground);
        _hubs = new(() => new(graph));
        var ground = graph.Ground;
        Patches = [.. ground.Cells.Select((cell, number) => ground == own ? cell.Patch
            : own.Locate(own.Surfaces[cell.Surface], ground.Center(number), (float)Tolerance.Noise) is >= 0 and var under ? own.Cells[under].Patch : 0)];
        IsBlocked = [.. ground.Cells.Select((cell, number) => blocks.Length > 0 && BlockAt(cell.Surface, ground.Center(number)))];
    }

    public RouteGraph Graph { get; }

    public Zone[] Blocks { get; }

    /// <summary>For each cell, the patch of the venue's own ground that it lies in.</summary>
    public int[] Patches { get; }

    /// <summary>For each cell.</summary>
    public bool[] IsBlocked { get; }

    public ZoneCover ZoneCover { get; }

    public HubCells Hubs => _hubs.Value;

    /// <summary>The ground round some blocks, if any, with the gaps under the narrowest walled up.</summary>
    public static RouteGround Around(Zone[] blocks, double narrowest, Venue venue, VenueSettings settings)
    {
        var fences = blocks.SelectMany(block => block.Surfaces.Select(number => venue.Surfaces.All[number])
            .SelectMany(surface => surface.Area.Intersect(block.Area).Outlines
            .Select(ring => new WallSettings
            {
                On = surface.Id,
                Line = [.. ring.Append(ring[0]).Select(corner => new Location(corner.X + venue.Origin.X, corner.Y + venue.Origin.Y))],
            })));

        // What would be a fault in a drawing, such as a door walled up, is what a block is for.
        var fenced = VenueCompiler.Compile(settings with { Walls = [.. settings.Walls, .. fences] }, [], new(), narrowest);
        return new(venue.Ground, new(fenced.Ground), blocks);
    }

    /// <summary>Runs whose ways are alike share these, for as long as any of them holds on to them. In a stadium they take many seconds to make.</summary>
    public PointRoutes PointRoutesFor(WalkingCosts costs)
    {
        lock (_pointRoutes)
        {
            _pointRoutes.RemoveAll(known => !known.TryGetTarget(out _));
            foreach (var known in _pointRoutes)
            {
                if (known.TryGetTarget(out var routes) && routes.Costs.GiveSameWays(costs))
                {
                    return routes;
                }
            }

            var made = new PointRoutes(costs, new(Graph.NodeCount));
            _pointRoutes.Add(new(made));
            return made;
        }
    }

    public bool BlockAt(int surface, Vec position)
    {
        foreach (var block in Blocks)
        {
            if (block.Contains(surface, position))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The cell here that holds a spot of the venue's own ground; -1 inside a block.</summary>
    public int CellOf(Spot spot)
    {
        if (Graph.Ground == _own)
        {
            return spot.Cell;
        }

        int cell = Graph.Ground.Locate(Graph.Ground.Surfaces[_own.Cells[spot.Cell].Surface], spot.Position, 2 * (float)Tolerance.Noise);
        return cell < 0 || IsBlocked[cell] ? -1 : cell;
    }
}
