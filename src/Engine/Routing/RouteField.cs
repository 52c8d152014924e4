using System.Runtime.CompilerServices;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Scenarios;
using DistCrowd.Engine.Venues;

namespace DistCrowd.Engine.Routing;

/// <summary>
/// The walking time from everywhere to one destination, in metres of free level walking. Values spread
/// outwards as in Dijkstra's method, but a way may cross a portal anywhere, with the value there taken
/// as linear between its ends; so ways are straight, and use the whole of a wide opening.
/// </summary>
internal sealed class RouteField
{
    /// <summary>In <see cref="Via"/>: the node lies on the destination. Lower values are -2 minus the node beyond a door.</summary>
    public const int Arrived = -1;

    /// <summary>A finished node is looked at again only for a gain of this many metres' walking there; thin cells finish nodes out of order.</summary>
    private const float WorthReopening = 0.05f;

    private readonly Line[] _doors;
    private readonly bool[] _open;

    public RouteField(RouteGraph graph, Line[] doors, Destination destination, bool[] open, byte[] crowding)
    {
        (Graph, _doors, Destination, _open) = (graph, doors, destination, open);
        Cost = Array.ConvertAll(graph.Ground.Cells, cell =>
            graph.Ground.Terrain[cell.Surface].Slowness * (crowding.Length == 0 ? 1 : Crowding.Slowness(crowding[cell.Patch])));
        Value = new float[graph.NodeCount];
        Via = new int[graph.NodeCount];
        Array.Fill(Value, float.PositiveInfinity);
        Spread();
    }

    public RouteGraph Graph { get; }

    public Destination Destination { get; }

    /// <summary>For each cell, what a metre in it counts for.</summary>
    public float[] Cost { get; }

    /// <summary>For each node; infinite where there is no way.</summary>
    public float[] Value { get; }

    /// <summary>For each node, the cell in which its way goes on.</summary>
    public int[] Via { get; }

    public bool Reaches(int cell) => float.IsFinite(Value[Graph.Nodes[Graph.Ground.Cells[cell].FirstSide].From]);

    public bool IsOpen(int door, Hand towards) => _open[door] && _doors[door].Allows(towards);

    /// <summary>The best way from a point through a side, and the share of the side at which it crosses.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Through(Vec point, in Side side, float atFrom, float atTo, float cost, out float share)
    {
        Vec along = side.To - side.From, offset = point - side.From;
        float squared = along.LengthSquared, rise = atTo - atFrom, slack = squared * cost * cost - rise * rise;
        share = slack > 1e-12f
            ? float.MinNative(float.MaxNative((offset.Dot(along) - rise * Math.Abs(along.Cross(offset)) / MathF.Sqrt(slack)) / squared, 0), 1)
            : rise > 0 ? 0 : 1;
        return atFrom + share * rise + cost * (offset - along * share).Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Spread()
    {
        var (sides, nodes, cells, value) = (Graph.Ground.Sides, Graph.Nodes, Graph.Ground.Cells, Value);
        var done = new bool[value.Length];
        var front = new PriorityQueue<int, long>();
        foreach (int exit in Graph.DoorSides.Where(side => Destination.EndsAt(sides[side].Door) && IsOpen(sides[side].Door, sides[side].Towards)))
        {
            Offer(nodes[exit].From, 0, Arrived);
            Offer(nodes[exit].To, 0, Arrived);
        }

        while (front.TryDequeue(out int node, out _))
        {
            if (done[node])
            {
                continue;
            }

            done[node] = true;
            float here = value[node];
            foreach (var link in Graph.DoorsInto[node])
            {
                if (IsOpen(link.Door, link.Towards))
                {
                    Offer(link.From, here, -2 - node);
                }
            }

            foreach (var (cell, after) in Graph.Corners[node])
            {
                int first = cells[cell].FirstSide, end = first + cells[cell].SideCount, before = after == first ? end - 1 : after - 1;
                float cost = Cost[cell], atAfter = value[nodes[after].To], atBefore = value[nodes[before].From];
                bool useAfter = done[nodes[after].To] && !sides[after].IsWall, useBefore = done[nodes[before].From] && !sides[before].IsWall;
                for (int corner = first; corner < end; corner++)
                {
                    int target = nodes[corner].From;
                    if (value[target] <= here)
                    {
                        continue;
                    }

                    var point = sides[corner].From;
                    float best = here + cost * (point - sides[after].From).Length;
                    if (useAfter && target != nodes[after].To)
                    {
                        best = float.MinNative(best, Through(point, sides[after], here, atAfter, cost, out _));
                    }

                    if (useBefore && corner != before)
                    {
                        best = float.MinNative(best, Through(point, sides[before], atBefore, here, cost, out _));
                    }

                    Offer(target, best, cell, cost);
                }
            }
        }

        void Offer(int node, float offered, int via, float cost = 1)
        {
            if (offered < value[node] - (done[node] ? WorthReopening * cost : 0))
            {
                (value[node], Via[node], done[node]) = (offered, via, false);

                // With the node in the key no two keys tie, so the order does not depend on the queue's workings.
                front.Enqueue(node, ((long)BitConverter.SingleToInt32Bits(offered) << 32) | (uint)node);
            }
        }
    }
}
