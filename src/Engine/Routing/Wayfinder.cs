using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Venues;

namespace DistCrowd.Engine.Routing;

/// <summary>A direction to walk in, and for how many metres it can be kept.</summary>
internal readonly record struct Bearing(Vec Direction, float GoodFor);

/// <summary>
/// Reads a bearing from a route field. It follows the way for a point a little ahead, which evens out
/// the cells' shapes, and then swings wide of the corners on that way by the room that a body needs.
/// </summary>
internal ref struct Wayfinder
{
    private const float LookAhead = 1.5f;
    private const int MostCells = 24;

    private readonly RouteField _field;
    private readonly RouteGraph _graph;
    private readonly Span<Post> _posts;
    private int _postCount;
    private Vec _point;
    private int _cell;
    private int _cameFrom = -1;
    private int _atNode = -1;

    private Wayfinder(RouteField field, Spot start, Span<Post> posts)
    {
        (_field, _graph, _point, _cell) = (field, field.Graph, start.Position, start.Cell);
        _posts = posts;
    }

    /// <summary>The field must reach the spot. The berth is how far to keep from corners, where there is room.</summary>
    public static Bearing From(RouteField field, Spot start, float berth)
    {
        var way = new Wayfinder(field, start, stackalloc Post[2 * MostCells]);
        int cells = 0;
        while (way.Advance(start.Position) && ++cells < MostCells && (way._point - start.Position).LengthSquared < LookAhead * LookAhead)
        {
        }

        var direction = (way._point - start.Position).Unit;
        float goodFor = field.Graph.Ground.NearWalls[start.Cell].IsEmpty ? 1.1f : 0.75f;

        // From the farthest corner to the nearest, so that the nearest has the last word.
        for (int i = way._postCount - 1; i >= 0; i--)
        {
            var (position, room, hand, isTurn) = way._posts[i];
            var toPost = position - start.Position;
            float distance = Math.Max(toPost.Length, 1e-6f), sine = Math.Min(1, Math.Min(room, berth) / distance);
            var tangent = (toPost * MathF.Sqrt(1 - sine * sine) - toPost.Left * (hand * sine)) * (1 / distance);
            if (isTurn || (tangent.Cross(direction) * hand > 0 && toPost.Dot(direction) > 0))
            {
                direction = tangent;
                goodFor = Math.Clamp(0.7f * distance, 0.2f, goodFor);
            }
        }

        return new(direction, goodFor);
    }

    /// <summary>Goes on across one cell; false where the way ends or turns a corner.</summary>
    private bool Advance(Vec start)
    {
        var (side, share) = BestSide();
        if (side < 0)
        {
            return false;
        }

        ref readonly var portal = ref _graph.Ground.Sides[side];
        var (right, left) = _graph.Nodes[side];
        _point = portal.From + (portal.To - portal.From) * share;
        bool arrives = portal.Door >= 0 && _field.Destination.EndsAt(portal.Door) && _field.IsOpen(portal.Door, portal.Towards) && _atNode != right && _atNode != left;
        if (!arrives && share is 0 or 1)
        {
            return PassNode(share == 0 ? right : left, start);
        }

        Note(portal.From, right, -1, start);
        Note(portal.To, left, 1, start);
        if (arrives)
        {
            _point += portal.Outward * 0.1f;
            return false;
        }

        (_cameFrom, _cell, _atNode) = (_cell, portal.Next, -1);
        return true;
    }

    private readonly (int Side, float Share) BestSide()
    {
        var cell = _graph.Ground.Cells[_cell];
        var (sides, nodes, values) = (_graph.Ground.Sides, _graph.Nodes, _field.Value);
        float cost = _field.Cost[_cell], least = float.PositiveInfinity;
        (int, float) best = (-1, 0);
        for (int number = cell.FirstSide; number < cell.FirstSide + cell.SideCount; number++)
        {
            ref readonly var side = ref sides[number];
            var (from, to) = nodes[number];
            float atFrom = values[from], atTo = values[to], value, share;
            if (float.MinNative(atFrom, atTo) >= least)
            {
                continue;
            }

            if (from == _atNode || to == _atNode || (side.Next == _cameFrom && _cameFrom >= 0))
            {
                // The way is on this side already, and can only run along it.
                share = from == _atNode || (to != _atNode && atTo < atFrom) ? 1 : 0;
                value = from == to ? least : (share == 0 ? atFrom : atTo) + cost * ((share == 0 ? side.From : side.To) - _point).Length;
            }
            else if (side.Door < 0 ? side.Next >= 0 : _field.IsOpen(side.Door, side.Towards) && (side.Next >= 0 || _field.Destination.EndsAt(side.Door)))
            {
                value = RouteField.Through(_point, side, atFrom, atTo, cost, out share);
            }
            else
            {
                continue;
            }

            if (value < least)
            {
                (least, best) = (value, (number, share));
            }
        }

        return best;
    }

    private bool PassNode(int node, Vec start)
    {
        if (_graph.Juts[node] is { Room: > 0 } jut)
        {
            _posts[_postCount++] = new(_point, jut.Room, HandOf(jut, _point - start), IsTurn: true);
            return false;
        }

        while (_field.Via[node] < RouteField.Arrived)
        {
            node = -2 - _field.Via[node];
        }

        (_cameFrom, _cell, _atNode) = (-1, _field.Via[node], node);
        return _cell >= 0;
    }

    /// <summary>The side on which a corner must be kept so as to pass its tip.</summary>
    private static int HandOf(Jut jut, Vec toCorner) => toCorner.Cross(jut.Outward) > 0 ? -1 : 1;

    /// <summary>A way that only dips through a portal and comes out again has its posts on the wrong hands; those do not count.</summary>
    private void Note(Vec position, int node, int hand, Vec start)
    {
        if (_graph.Juts[node] is { Room: > 0 } jut && HandOf(jut, position - start) == hand)
        {
            _posts[_postCount++] = new(position, jut.Room, hand, IsTurn: false);
        }
    }

    /// <summary>A corner beside the way, on its left (1) or right (-1); the way either passes it or turns round it.</summary>
    private readonly record struct Post(Vec Position, float Room, int Hand, bool IsTurn);
}
