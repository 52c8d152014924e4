using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using DistCrowd.Engine.Ground;
using DistCrowd.Engine.Numerics;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace DistCrowd.Engine.Routing;

/// <summary>Where a way leaves a cell: through which side, between which nodes, at what share of it, and the field's value by that way.</summary>
internal struct Outlet
{
    public Side Side;
    public int Right, Left;
    public float Share, Value;
}

/// <summary>A cell's sides, one to a lane, in two cache lines, so that the ways through them all are weighed at once and without a branch.</summary>
internal readonly struct Junction
{
    private const int MostSides = 7, NoSide = -2;

    // The corners go round to the first again.
    private readonly Floats _x, _y;
    private readonly Vector256<int> _nodes, _next;

    public Junction(ReadOnlySpan<Side> sides, ReadOnlySpan<(int From, int To)> nodes)
    {
        Span<float> x = stackalloc float[MostSides + 1];
        Span<float> y = stackalloc float[MostSides + 1];
        Span<int> corners = stackalloc int[MostSides + 1];
        Span<int> next = stackalloc int[MostSides + 1];
        bool isPlain = sides.Length <= MostSides;
        for (int lane = 0; lane <= MostSides; lane++)
        {
            int side = lane < sides.Length ? lane : 0;
            ((x[lane], y[lane]), corners[lane], next[lane]) = (sides[side].From, nodes[side].From, lane < sides.Length ? sides[side].Next : NoSide);
            isPlain &= sides[side].Door < 0 && sides[side].To == sides[(side + 1) % sides.Length].From;
        }

        _x = Vector256.Create<float>(x);
        _y = Vector256.Create<float>(y);
        _nodes = Vector256.Create<int>(corners);
        _next = isPlain ? Vector256.Create<int>(next) : Vector256.Create(NoSide);
    }

    public int FirstNode => _nodes[0];

    /// <summary>False for a cell with a door or many sides, of which this can tell nothing.</summary>
    public bool IsPlain => _next[0] != NoSide;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NodeAt(int corner) => At(_nodes, corner);

    /// <summary>
    /// The cell into which a straight line from a point leads, and the nodes between which
    /// it gets there. Negative if there is none, or this cannot tell.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Cell, int Right, int Left) Beyond(Vec point, Vec direction)
    {
        uint onTheLeft = Vector256.GreaterThan((_y - Vector256.Create(point.Y)) * direction.X, (_x - Vector256.Create(point.X)) * direction.Y)
            .ExtractMostSignificantBits();
        int lane = BitOperations.TrailingZeroCount((~onTheLeft & (onTheLeft >> 1)) | (1 << MostSides));
        return (At(_next, lane), At(_nodes, lane), At(_nodes, (lane + 1) & MostSides));
    }

    /// <summary>Whether a position is inside by a margin. False also if this cannot tell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Holds(Vec position, float margin)
    {
        Floats alongX = Following(_x) - _x;
        Floats alongY = Following(_y) - _y;
        Floats inside = alongX * (Vector256.Create(position.Y) - _y) - alongY * (Vector256.Create(position.X) - _x);
        return IsPlain && Vector256.GreaterThanOrEqualAll(inside * Vector256.Abs(inside), (alongX * alongX + alongY * alongY) * (margin * margin));
    }

    /// <summary>
    /// As <see cref="BearingFinder"/> finds it side by side, to the last bit. False, so that it must, for a cell with a door or many sides, where no way
    /// is found, and where rounding puts a way below both ends of its side.
    /// </summary>
    /// <param name="point">Where the way is.</param>
    /// <param name="atNode">The node that it is at, or -1.</param>
    /// <param name="cameFrom">The cell that it has just left, or -1.</param>
    /// <param name="values">The field's, by node.</param>
    /// <param name="cost">Of a metre in this cell.</param>
    /// <param name="best">The way out.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public bool Leave(Vec point, int atNode, int cameFrom, ReadOnlySpan<float> values, float cost, ref Outlet best)
    {
        Floats atFrom = AtCorners(values);
        Floats atTo = Following(atFrom);
        Floats rise = atTo - atFrom;
        Floats toX = Following(_x);
        Floats toY = Following(_y);
        Floats x = Vector256.Create(point.X);
        Floats y = Vector256.Create(point.Y);
        Floats costs = Vector256.Create(cost);

        Floats alongX = toX - _x;
        Floats alongY = toY - _y;
        Floats offsetX = x - _x;
        Floats offsetY = y - _y;
        Floats share = ShareOfSide(offsetX, offsetY, alongX, alongY, rise, costs);

        // A way that is on a side already can only run along it, to one of its ends.
        var toNodes = Following(_nodes.AsSingle()).AsInt32();
        Floats startsHere = Vector256.Equals(_nodes, Vector256.Create(atNode)).AsSingle();
        Floats endsHere = Vector256.Equals(toNodes, Vector256.Create(atNode)).AsSingle();
        var isPortal = Vector256.GreaterThan(_next, Vector256<int>.AllBitsSet).AsSingle();
        Floats isOn = startsHere | endsHere | (isPortal & Vector256.Equals(_next, Vector256.Create(cameFrom)).AsSingle());
        Floats toEnd = startsHere | (~endsHere & Vector256.LessThan(atTo, atFrom));
        var counts = Vector256.ConditionalSelect(
            isOn,
            (~Vector256.Equals(_nodes, toNodes) & Vector256.GreaterThan(_next, Vector256.Create(NoSide))).AsSingle(),
            isPortal);

        var wayX = Vector256.ConditionalSelect(isOn, Vector256.ConditionalSelect(toEnd, toX, _x) - x, offsetX - alongX * share);
        var wayY = Vector256.ConditionalSelect(isOn, Vector256.ConditionalSelect(toEnd, toY, _y) - y, offsetY - alongY * share);
        var value = Vector256.ConditionalSelect(isOn, Vector256.ConditionalSelect(toEnd, atTo, atFrom), atFrom + share * rise)
            + costs * Vector256.Sqrt(wayX * wayX + wayY * wayY);
        counts &= Vector256.LessThan(value, Vector256.Create(float.PositiveInfinity));
        value = Vector256.ConditionalSelect(counts, value, Vector256.Create(float.PositiveInfinity));
        Floats least = Least(value);
        uint winners = (counts & Vector256.Equals(value, least)).ExtractMostSignificantBits();
        if (winners == 0 || Vector256.LessThanAny(value, counts & Vector256.MinNative(atFrom, atTo)))
        {
            return false;
        }

        int lane = BitOperations.TrailingZeroCount(winners);
        share = Vector256.ConditionalSelect(isOn, toEnd & Floats.One, share);
        best.Side = new(new(At(_x, lane), At(_y, lane)), new(At(_x, lane + 1), At(_y, lane + 1)), At(_next, lane), -1, default);
        best.Right = At(_nodes, lane);
        best.Left = At(_nodes, lane + 1);
        best.Share = Vector256.ShuffleNative(share, Vector256.Create(lane))[0];
        best.Value = least[0];
        return true;
    }

    /// <summary>
    /// The ways of all corners of a plain cell through one that a wave has finished, as <see cref="Wavefront"/> finds them one by one, to the last bit.
    /// Gives the set of the corners that gain by them.
    /// </summary>
    /// <param name="corner">The finished one, counted from the cell's first.</param>
    /// <param name="values">The wave's, by node.</param>
    /// <param name="done">Which nodes it has finished.</param>
    /// <param name="cost">Of a metre in this cell.</param>
    /// <param name="ways">For each corner in the set.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Cross(int corner, ReadOnlySpan<float> values, ReadOnlySpan<bool> done, float cost, out Floats ways)
    {
        uint corners = Vector256.GreaterThan(_next, Vector256.Create(NoSide)).ExtractMostSignificantBits();
        Floats atCorners = AtCorners(values);
        Floats here = Vector256.Create(values[NodeAt(corner)]);
        uint higher = corners & Vector256.GreaterThan(atCorners, here).ExtractMostSignificantBits();
        if (higher == 0)
        {
            ways = default;
            return 0;
        }

        int before = corner == 0 ? BitOperations.Log2(corners) : corner - 1;
        int after = corner + 1;
        Floats costs = Vector256.Create(cost);
        Floats offsetX = _x - Vector256.Create(At(_x, corner));
        Floats offsetY = _y - Vector256.Create(At(_y, corner));
        ways = here + costs * Vector256.Sqrt(offsetX * offsetX + offsetY * offsetY);
        if (done[NodeAt(after)] & (At(_next, corner) >= 0))
        {
            Floats isEnd = Vector256.Equals(_nodes, Vector256.Create(NodeAt(after))).AsSingle();
            ways = Vector256.ConditionalSelect(isEnd, ways, Vector256.MinNative(ways, Through(corner, values, costs)));
        }

        if (done[NodeAt(before)] & (At(_next, before) >= 0))
        {
            Floats isEnd = Vector256.Equals(Vector256<int>.Indices, Vector256.Create(before)).AsSingle();
            ways = Vector256.ConditionalSelect(isEnd, ways, Vector256.MinNative(ways, Through(before, values, costs)));
        }

        return higher & Vector256.LessThan(ways, atCorners).ExtractMostSignificantBits();
    }

    /// <summary>The set of the lanes whose corners have the least of a field's values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint LowestCorners(ReadOnlySpan<float> values)
    {
        Floats atCorners = AtCorners(values);
        return Vector256.Equals(atCorners, Least(atCorners)).ExtractMostSignificantBits();
    }

    /// <summary>Where the best way crosses a side, from a point at an offset from its start, as in <see cref="Wavefront.Through"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats ShareOfSide(Floats offsetX, Floats offsetY, Floats alongX, Floats alongY, Floats rise, Floats costs)
    {
        Floats squared = alongX * alongX + alongY * alongY;
        Floats slack = squared * costs * costs - rise * rise;
        var share = (offsetX * alongX + offsetY * alongY - rise * Vector256.Abs(alongX * offsetY - alongY * offsetX) / Vector256.Sqrt(slack)) / squared;
        return Vector256.ConditionalSelect(
            Vector256.GreaterThan(slack, Vector256.Create(1e-12f)),
            Vector256.MinNative(Vector256.MaxNative(share, Floats.Zero), Floats.One),
            ~Vector256.GreaterThan(rise, Floats.Zero) & Floats.One);
    }

    /// <summary>In every lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Least(Floats value)
    {
        var least = Vector256.MinNative(value, Vector256.Shuffle(value, Vector256.Create(1, 0, 3, 2, 5, 4, 7, 6)));
        least = Vector256.MinNative(least, Vector256.Shuffle(least, Vector256.Create(2, 3, 0, 1, 6, 7, 4, 5)));
        return Vector256.MinNative(least, Vector256.Create(least.GetUpper(), least.GetLower()));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Following(Floats corners) => Vector256.Shuffle(corners, Vector256.Create(1, 2, 3, 4, 5, 6, 7, 7));

    /// <summary>Straight from memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T At<T>(in Vector256<T> lanes, int lane) => Unsafe.Add(ref Unsafe.As<Vector256<T>, T>(ref Unsafe.AsRef(in lanes)), lane);

    /// <summary>The best way from each corner through one side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Floats Through(int side, ReadOnlySpan<float> values, Floats costs)
    {
        Floats fromX = Vector256.Create(At(_x, side));
        Floats fromY = Vector256.Create(At(_y, side));
        Floats alongX = Vector256.Create(At(_x, side + 1)) - fromX;
        Floats alongY = Vector256.Create(At(_y, side + 1)) - fromY;
        Floats atFrom = Vector256.Create(values[NodeAt(side)]);
        Floats rise = Vector256.Create(values[NodeAt(side + 1)]) - atFrom;
        Floats share = ShareOfSide(_x - fromX, _y - fromY, alongX, alongY, rise, costs);
        Floats wayX = _x - fromX - alongX * share;
        Floats wayY = _y - fromY - alongY * share;
        return atFrom + share * rise + costs * Vector256.Sqrt(wayX * wayX + wayY * wayY);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Floats AtCorners(ReadOnlySpan<float> values) => Vector256.Create(
        values[At(_nodes, 0)],
        values[At(_nodes, 1)],
        values[At(_nodes, 2)],
        values[At(_nodes, 3)],
        values[At(_nodes, 4)],
        values[At(_nodes, 5)],
        values[At(_nodes, 6)],
        values[At(_nodes, 7)]);
}
