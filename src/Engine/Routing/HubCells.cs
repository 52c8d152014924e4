using DistCrowd.Engine.Ground;
using DistCrowd.Engine.Numerics;

namespace DistCrowd.Engine.Routing;

/// <summary>Some cells, about 150 on a large ground, spread so that every place has one near it with no door or escalator between.</summary>
internal sealed class HubCells
{
    private const float LeastSpacing = 12;
    private const int AboutHowMany = 150;

    private readonly CellMesh _ground;
    private readonly int[] _rooms;

    /// <summary>For each node, the hub whose first corner it is; else -1.</summary>
    private readonly int[] _cellAtNode;

    public HubCells(RouteGraph graph)
    {
        _ground = graph.Ground;
        _cellAtNode = [.. Enumerable.Repeat(-1, graph.NodeCount)];
        var cells = Enumerable.Range(0, _ground.Cells.Length);
        var rooms = new UnionFind(_ground.Cells.Length);
        foreach (int cell in cells)
        {
            foreach (var side in _ground.SidesOf(cell))
            {
                if (IsPlain(cell, side))
                {
                    rooms.Join(cell, side.Next);
                }
            }
        }

        _rooms = rooms.Number(out _);
        float spacing = Math.Max(LeastSpacing, (float)Math.Sqrt(_ground.PatchAreas.Sum(area => (double)area) / AboutHowMany));
        var distances = new float[_ground.Cells.Length];
        Array.Fill(distances, float.PositiveInfinity);

        // A hub on a gangway serves the rows on both sides of it; one within a row would draw people to either end.
        foreach (int cell in cells.OrderBy(cell => _ground.SurfaceOf(cell).Kind == SurfaceKind.Seating).Where(cell => distances[cell] > spacing))
        {
            _cellAtNode[graph.Nodes[_ground.Cells[cell].FirstSide].From] = cell;
            Cover(cell, distances, spacing);
        }
    }

    /// <summary>The hub that has a node as its first corner, if it is in one room with a cell; else -1.</summary>
    public int At(int node, int cell) => _cellAtNode[node] is >= 0 and var hub && _rooms[hub] == _rooms[cell] ? hub : -1;

    private bool IsPlain(int cell, in Side side) =>
        side is { Next: >= 0, Door: < 0 }
        && (_ground.SurfaceOf(cell).Kind == SurfaceKind.Escalator) == (_ground.SurfaceOf(side.Next).Kind == SurfaceKind.Escalator);

    private void Cover(int hub, float[] distances, float spacing)
    {
        var front = new PriorityQueue<int, (float Distance, int Cell)>([(hub, (distances[hub] = 0, hub))]);
        while (front.TryDequeue(out int cell, out var key) && key.Distance <= spacing)
        {
            foreach (var side in _ground.SidesOf(cell))
            {
                if (IsPlain(cell, side)
                    && key.Distance + (_ground.Center(side.Next) - _ground.Center(cell)).Length is var distance
                    && distance < distances[side.Next])
                {
                    front.Enqueue(side.Next, (distances[side.Next] = distance, side.Next));
                }
            }
        }
    }
}
