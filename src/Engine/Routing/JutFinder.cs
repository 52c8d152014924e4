using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Venues;

namespace DistCrowd.Engine.Routing;

/// <summary>Finds the corners that a body has to swing round: wall ends, outer corners and door posts.</summary>
internal static class JutFinder
{
    public static Jut[] Find(RouteGraph graph)
    {
        var sides = graph.Ground.Sides;
        var places = new UnionFind(graph.NodeCount);
        for (int node = 0; node < graph.NodeCount; node++)
        {
            foreach (var link in graph.DoorsInto[node])
            {
                places.Join(node, link.From);
            }
        }

        for (int i = 0; i < sides.Length; i++)
        {
            if (sides[i].Next < 0 && (sides[i].To - sides[i].From).Length < Tolerance.Chink)
            {
                places.Join(graph.Nodes[i].From, graph.Nodes[i].To);
            }
        }

        Vec[] arriving = new Vec[graph.NodeCount], leaving = new Vec[graph.NodeCount], alongDoor = new Vec[graph.NodeCount];
        for (int i = 0; i < sides.Length; i++)
        {
            var (side, from, to) = (sides[i], places.Find(graph.Nodes[i].From), places.Find(graph.Nodes[i].To));
            var direction = (side.To - side.From).Unit;
            if (side.Door >= 0)
            {
                alongDoor[from] -= direction;
                alongDoor[to] += direction;
            }
            else if (side.Next < 0 && from != to)
            {
                leaving[from] = arriving[to] = direction;
            }
        }

        var juts = new Jut[graph.NodeCount];
        for (int node = 0; node < juts.Length; node++)
        {
            int place = places.Find(node);
            if (Outward(arriving[place], leaving[place], alongDoor[place]) is { IsZero: false } outward)
            {
                juts[node] = new(outward, Room(graph.Ground, graph.Corners[node][0]));
            }
        }

        return juts;
    }

    private static Vec Outward(Vec arriving, Vec leaving, Vec alongDoor)
    {
        if (arriving.IsZero && leaving.IsZero)
        {
            return alongDoor.Length > 0.9f ? alongDoor.Unit : default;
        }

        // Beside an exit on the edge, the wall is taken to turn and go on out of the venue.
        arriving = arriving.IsZero ? alongDoor.Unit.Left : arriving;
        leaving = leaving.IsZero ? alongDoor.Unit.Left : leaving;
        return arriving.Cross(leaving) < -0.1f || arriving.Dot(leaving) < -0.99f ? (arriving - leaving).Unit : default;
    }

    /// <summary>Half the way to the wall opposite.</summary>
    private static float Room(Ground ground, Corner corner)
    {
        var position = ground.Sides[corner.Side].From;
        float least = Ground.WallReach;
        foreach (int number in ground.NearWalls[corner.Cell])
        {
            if (ground.Walls[number] is { Door: < 0 } wall && (position.NearestOn(wall.From, wall.To) - position).Length is > 0.28f and var distance)
            {
                least = Math.Min(least, distance);
            }
        }

        return least / 2;
    }
}
