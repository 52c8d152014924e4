using System.Runtime.CompilerServices;
using DistCrowd.Engine.Ground;
using DistCrowd.Engine.Numerics;

namespace DistCrowd.Engine.Routing;

/// <summary>A side's corner, as its cell and its entry in <see cref="CellMesh.Sides"/>.</summary>
internal readonly record struct Corner(int Cell, int Side)
{
    /// <summary>Its number among the cell's corners.</summary>
    public int InCell { get; init; }
}

/// <summary>The step through a door from one node to its twin on the other side.</summary>
internal readonly record struct DoorLink(int From, int Door, Hand Towards);

/// <summary>
/// The nodes at which route fields have their values: the cells' corners, shared across portals but
/// not across walls or doors.
/// </summary>
internal sealed class RouteGraph
{
    private const float SameCorner = 0.12f;

    private readonly AlignedBuffer<Junction> _junctions;

    public RouteGraph(CellMesh ground)
    {
        Ground = ground;
        var corners = new UnionFind(ground.Sides.Length);
        var throughDoors = new List<(int From, int To, Side Side)>();
        for (int cell = 0; cell < ground.Cells.Length; cell++)
        {
            foreach (var (own, twin, side) in Twins(cell))
            {
                if (side.Door < 0)
                {
                    corners.Join(own, twin);
                }
                else
                {
                    throughDoors.Add((own, twin, side));
                }
            }
        }

        int[] nodeOf = corners.Number(out int count);
        var entries = new List<(int, Corner)>(nodeOf.Length);
        Nodes = new (int, int)[nodeOf.Length];
        for (int cell = 0; cell < ground.Cells.Length; cell++)
        {
            for (int side = ground.Cells[cell].FirstSide, i = 0; i < ground.Cells[cell].SideCount; i++, side++)
            {
                Nodes[side] = (nodeOf[side], nodeOf[Following(cell, side)]);
                entries.Add((nodeOf[side], new(cell, side) { InCell = i }));
            }
        }

        NodeCount = count;
        Corners = new(count, entries);
        DoorsInto = new(count, [.. throughDoors.Select(link => (nodeOf[link.To], new DoorLink(nodeOf[link.From], link.Side.Door, link.Side.Towards)))]);
        DoorSides = [.. Enumerable.Range(0, nodeOf.Length).Where(side => ground.Sides[side].Door >= 0)];
        _junctions = new(ground.Cells.Length);
        for (int cell = 0; cell < ground.Cells.Length; cell++)
        {
            _junctions.Span[cell] = new(ground.SidesOf(cell), Nodes.AsSpan(ground.Cells[cell].FirstSide));
        }

        ReflexCorners = ReflexCornerFinder.Find(this);
        ReflexCornersOf = ReflexCornerFinder.ByCell(this);
        NarrowestGap = 2 * ReflexCorners.Where(corner => corner.Room > 0).Select(corner => corner.Room).DefaultIfEmpty(float.PositiveInfinity).Min();
    }

    public CellMesh Ground { get; }

    public int NodeCount { get; }

    /// <summary>In metres. No gap between walls is narrower.</summary>
    public float NarrowestGap { get; }

    /// <summary>For each side, the nodes at its two ends.</summary>
    public (int From, int To)[] Nodes { get; }

    /// <summary>For each cell.</summary>
    public ReadOnlySpan<Junction> Junctions
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _junctions.Span;
    }

    public Buckets<Corner> Corners { get; }

    public Buckets<DoorLink> DoorsInto { get; }

    public int[] DoorSides { get; }

    /// <summary>For each node; zero where nothing juts.</summary>
    public ReflexCorner[] ReflexCorners { get; }

    /// <summary>For each cell, the corners that jut: its own, and those that a way through it may graze.</summary>
    public Buckets<(Vec Tip, int Node)> ReflexCornersOf { get; }

    private int Following(int cell, int side) =>
        side + 1 == Ground.Cells[cell].FirstSide + Ground.Cells[cell].SideCount ? Ground.Cells[cell].FirstSide : side + 1;

    /// <summary>For each portal of a cell, the pairs of corners that meet across it.</summary>
    private IEnumerable<(int Own, int Twin, Side Side)> Twins(int cell)
    {
        for (int own = Ground.Cells[cell].FirstSide, i = 0; i < Ground.Cells[cell].SideCount; i++, own++)
        {
            var side = Ground.Sides[own];
            if (side.Next >= 0 && Facing(cell, side) is >= 0 and var twin)
            {
                if ((Ground.Sides[twin].To - side.From).Length < SameCorner)
                {
                    yield return (own, Following(side.Next, twin), side);
                }

                if ((Ground.Sides[twin].From - side.To).Length < SameCorner)
                {
                    yield return (Following(cell, own), twin, side);
                }
            }
        }
    }

    private int Facing(int cell, Side side)
    {
        int nearest = -1;
        float least = float.MaxValue;
        for (int other = Ground.Cells[side.Next].FirstSide, i = 0; i < Ground.Cells[side.Next].SideCount; i++, other++)
        {
            ref readonly var back = ref Ground.Sides[other];
            if (back.Next != cell || back.Door != side.Door)
            {
                continue;
            }

            float apart = (back.From - side.To).Length + (back.To - side.From).Length;
            if (apart < least)
            {
                nearest = other;
                least = apart;
            }
        }

        return nearest;
    }
}
