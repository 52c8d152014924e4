using System.Runtime.CompilerServices;
using DistCrowd.Engine.Ground;
using DistCrowd.Engine.Numerics;

namespace DistCrowd.Engine.Routing;

/// <summary>
/// Makes a route field. Values spread outwards as in Dijkstra's method, but a way may cross a portal anywhere, with
/// the value there taken as linear between its ends; so ways are straight, and use the whole of a wide opening.
/// </summary>
internal sealed class Wavefront
{
    /// <summary>A finished node is looked at again only for a gain of this many metres' walking there; thin cells finish nodes out of order.</summary>
    private const float WorthReopening = 0.05f;

    private readonly NodeQueue _front = new();
    private readonly bool[] _done;

    public Wavefront(int nodes)
    {
        Value = new float[nodes];
        Via = new int[nodes];
        _done = new bool[nodes];
        Array.Fill(Value, float.PositiveInfinity);
    }

    public float[] Value { get; }

    public int[] Via { get; }

    /// <summary>The nodes that have a value, if anybody wants to know.</summary>
    public List<int>? Touched { get; init; }

    /// <summary>The best way from a point through a side, and the share of the side at which it crosses.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Through(Vec point, in Side side, float atFrom, float atTo, float cost, out float share)
    {
        Vec along = side.To - side.From;
        Vec offset = point - side.From;
        float squared = along.LengthSquared;
        float rise = atTo - atFrom;
        float slack = squared * cost * cost - rise * rise;
        share = slack > 1e-12f
            ? float.MinNative(float.MaxNative((offset.Dot(along) - rise * Math.Abs(along.Cross(offset)) / MathF.Sqrt(slack)) / squared, 0), 1)
            : rise > 0 ? 0 : 1;
        return atFrom + share * rise + cost * (offset - along * share).Length;
    }

    /// <summary>Makes it as new, in time that goes by the nodes touched and not by the venue.</summary>
    public void Wipe()
    {
        Touched!.ForEach(node => (Value[node], _done[node]) = (float.PositiveInfinity, false));
        Touched.Clear();
        _front.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Offer(int node, float offered, int via, float cost = 1)
    {
        if (offered < Value[node] - (_done[node] ? WorthReopening * cost : 0))
        {
            if (Touched is not null && float.IsInfinity(Value[node]))
            {
                Touched.Add(node);
            }

            Value[node] = offered;
            Via[node] = via;
            _done[node] = false;
            _front.Add(node, offered);
        }
    }

    /// <summary>Starts ways that end in a cell.</summary>
    public void Land(WalkingCosts costs, int cell, RouteEnd routeEnd)
    {
        var (first, count, _, _) = costs.Graph.Ground.Cells[cell];
        for (int side = first; side < first + count && float.IsFinite(costs.Cost[cell]); side++)
        {
            var corner = costs.Graph.Ground.Sides[side].From;
            float way = routeEnd.Within?.Contains(corner) == true ? 0 : (corner - routeEnd.Point).Length;
            Offer(costs.Graph.Nodes[side].From, routeEnd.Left + costs.Cost[cell] * way, cell);
        }
    }

    /// <summary>Spreads until the values pass a limit. False if there was nowhere left to go before that.</summary>
    /// <param name="costs">Where ways may go.</param>
    /// <param name="closed">For each door, whether ways keep clear of it although it is open; or empty.</param>
    /// <param name="limit">The value to stop at.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Spread(WalkingCosts costs, bool[] closed, float limit = float.PositiveInfinity)
    {
        var graph = costs.Graph;
        while (!_front.IsEmpty)
        {
            int node = _front.First;
            if (!_done[node] && Value[node] > limit)
            {
                return true;
            }

            _front.DropFirst();
            graph.Corners.PrefetchItems(_front.IsEmpty ? node : _front.First);
            if (_done[node])
            {
                continue;
            }

            _done[node] = true;
            foreach (var link in graph.DoorsInto[node])
            {
                if (costs.IsOpen(link.Door, link.Towards) && (closed.Length == 0 || !closed[link.Door]))
                {
                    Offer(link.From, Value[node], -2 - node);
                }
            }

            foreach (var corner in graph.Corners[node])
            {
                Cache.Prefetch(graph.Junctions, corner.Cell);
            }

            foreach (var corner in graph.Corners[node])
            {
                float cost = costs.Cost[corner.Cell];
                if (!float.IsFinite(cost))
                {
                    continue;
                }

                ref readonly var junction = ref graph.Junctions[corner.Cell];
                var belt = costs.Belt(corner.Cell);
                if (junction.IsPlain && belt.IsZero)
                {
                    CrossInLanes(junction, corner, cost);
                }
                else
                {
                    Cross(graph, corner.Cell, corner.Side, cost, belt);
                }
            }
        }

        return false;
    }

    /// <summary>As <see cref="Cross"/>, for all corners at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CrossInLanes(in Junction junction, Corner finished, float cost)
    {
        float here = Value[junction.NodeAt(finished.InCell)];
        foreach (int corner in new BitSet(junction.Cross(finished.InCell, Value, _done, cost, out var ways)))
        {
            // In a sliver, two corners may be one node.
            int target = junction.NodeAt(corner);
            if (Value[target] > here)
            {
                Offer(target, ways[corner], finished.Cell, cost);
            }
        }
    }

    /// <summary>Offers the other corners of a cell the ways through the finished corner at which a side starts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Cross(RouteGraph graph, int cell, int after, float cost, Vec belt)
    {
        var sides = graph.Ground.Sides;
        var nodes = graph.Nodes;
        var value = Value;
        int first = graph.Ground.Cells[cell].FirstSide;
        int end = first + graph.Ground.Cells[cell].SideCount;
        int before = after == first ? end - 1 : after - 1;
        float here = value[nodes[after].From];
        float atAfter = value[nodes[after].To];
        float atBefore = value[nodes[before].From];
        bool free = belt.IsZero;
        bool useAfter = free && _done[nodes[after].To] && !sides[after].IsWall;
        bool useBefore = free && _done[nodes[before].From] && !sides[before].IsWall;
        for (int corner = first; corner < end; corner++)
        {
            int target = nodes[corner].From;
            var point = sides[corner].From;
            if (value[target] <= here || (!free && (sides[after].From - point).Dot(belt) < -Tolerance.Chink))
            {
                continue;
            }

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
