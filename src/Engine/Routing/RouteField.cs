using System.Runtime.CompilerServices;
using DistCrowd.Engine.Ground;
using DistCrowd.Engine.Numerics;

namespace DistCrowd.Engine.Routing;

/// <summary>The walking time to one destination, in metres of free level walking: from everywhere, or from all around it.</summary>
internal sealed class RouteField
{
    /// <summary>From <see cref="Via"/>: the node lies on the last door. Lower values are -2 minus the node beyond a door.</summary>
    public const int Arrived = -1;

    /// <summary>The walk within which a small field holds, and how much farther it is made, so that the cells on its rim are whole.</summary>
    private const float NearRadius = 40, NearFringe = 10;

    private readonly float[] _values;
    private readonly int[] _vias;

    /// <summary>The nodes that have a value, in order; null if all are held.</summary>
    private readonly int[]? _nodes;
    private readonly bool[] _closed = [];
    private readonly OrderedDictionary<int, RouteEnd> _ends;
    private readonly Dictionary<(int Door, int Node), float> _thresholds = [];

    /// <summary>A field over the whole venue.</summary>
    /// <param name="costs">Where the ways may go.</param>
    /// <param name="destination">Where they end.</param>
    /// <param name="onward">The field of <see cref="Destination.Onward"/>, if there is one.</param>
    public RouteField(WalkingCosts costs, Destination destination, RouteField? onward = null)
    {
        Costs = costs;
        Destination = destination;
        _closed = ClosedDoors(costs, destination);
        _ends = new(destination.TargetArea?.Ends(costs.Layout) ?? []);
        var wave = new Wavefront(costs.Graph.NodeCount);
        Start(wave, onward);
        wave.Spread(costs, _closed);
        Rides = EndAtLinks(Routing.Rides.Extend(wave, costs, _closed));
        _values = wave.Value;
        _vias = wave.Via;
    }

    /// <summary>A small field round a destination, which <see cref="HoldsIn"/> only the cells near it.</summary>
    public RouteField(WalkingCosts costs, Destination destination, WavefrontPool waves)
    {
        Costs = costs;
        Destination = destination;
        Rides = [];
        IsNear = true;
        _closed = ClosedDoors(costs, destination);
        _ends = new(destination.TargetArea?.Ends(costs.Layout) ?? []);
        var wave = waves.Take();
        Start(wave, onward: null);
        wave.Spread(costs, _closed, NearRadius + NearFringe);
        (_nodes, _values, _vias) = CopyTouched(wave);
        waves.Return(wave);
    }

    /// <summary>Keeps what a wave has found of the ways to the middle of a cell.</summary>
    public RouteField(WalkingCosts costs, int cell, Wavefront wave, Ride[] rides)
    {
        Costs = costs;
        _ends = new() { [cell] = new(costs.Graph.Ground.Center(cell), null) };
        Rides = EndAtLinks(rides);
        (_nodes, _values, _vias) = CopyTouched(wave);
    }

    public WalkingCosts Costs { get; }

    /// <summary>Null for the field of one cell.</summary>
    public Destination? Destination { get; }

    /// <summary>The stops from which these routes go on by a link.</summary>
    public Ride[] Rides { get; }

    /// <summary>It covers only the surroundings of its destination.</summary>
    public bool IsNear { get; }

    /// <summary>How many nodes it holds.</summary>
    public int Size => _values.Length;

    /// <summary>Infinite where there is no way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Value(int node) =>
        _nodes is null ? _values[node] : _nodes.AsSpan().BinarySearch(node) is >= 0 and var place ? _values[place] : float.PositiveInfinity;

    /// <summary>Asks for the memory that a way through a cell and between two nodes depends on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(int cell, int right, int left)
    {
        Cache.Prefetch(Costs.Cost, cell);
        Cache.Prefetch(_values, right);
        Cache.Prefetch(_values, left);
    }

    /// <summary>The best way out of a cell, if its <see cref="Junction"/> can tell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool LeavePlainly(int cell, Vec point, int atNode, int cameFrom, ref Outlet best) =>
        _nodes is null && Costs.IsPlain && Costs.Graph.Junctions[cell].Leave(point, atNode, cameFrom, _values, Costs.Cost[cell], ref best);

    /// <summary>Whether this field and another on the same ground fall towards the same corner of a cell. False also if that cannot be told at once.</summary>
    public bool FallsAs(RouteField other, int cell)
    {
        ref readonly var junction = ref Costs.Graph.Junctions[cell];
        return _nodes is null && other._nodes is null && junction.LowestCorners(_values) == junction.LowestCorners(other._values);
    }

    /// <summary>The cell in which the way from a node that has a value goes on.</summary>
    public int Via(int node) => _vias[_nodes is null ? node : _nodes.AsSpan().BinarySearch(node)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Reaches(int cell) => float.IsFinite(Costs.Cost[cell] + Value(Costs.Graph.Junctions[cell].FirstNode));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool EndsIn(int cell, out RouteEnd routeEnd)
    {
        routeEnd = default;
        return _ends.Count > 0 && _ends.TryGetValue(cell, out routeEnd);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool EndsAt(in Side side) =>
        side.Door >= 0 && Destination?.EndsAt(side.Door) == true && Costs.IsOpen(side.Door, side.Towards) && Costs.Access.MayUse(side.Door);

    /// <summary>What is left of a way that ends at a door: the dislike of an exit, or the way on from there.</summary>
    public float Beyond(int door, int node) => _thresholds.GetValueOrDefault((door, node), float.PositiveInfinity);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool LeadsOn(in Side side) =>
        Costs.LeadsOn(side) && (side.Door < 0 || (Costs.IsOpen(side.Door, side.Towards) && (_closed.Length == 0 || !_closed[side.Door])));

    /// <summary>For a small field: whether a cell is near enough to go by it.</summary>
    public bool HoldsIn(int cell) => Reaches(cell) && Value(Costs.Graph.Junctions[cell].FirstNode) <= NearRadius;

    /// <summary>Ways do not go on through the doors at which they end, nor through those that they shun.</summary>
    private static bool[] ClosedDoors(WalkingCosts costs, Destination destination) => Array.ConvertAll(
        costs.Venue.Doors,
        door => (destination.EndsAt(door.Number) && costs.Access.MayUse(door.Number)) || destination.Shuns.Contains(door.Number));

    /// <summary>Only the nodes that have a value are kept, unless they are most of the venue's.</summary>
    private static (int[]? Nodes, float[] Values, int[] Vias) CopyTouched(Wavefront wave)
    {
        if (wave.Touched is not { } touched || touched.Count >= wave.Value.Length / 2)
        {
            return (null, [.. wave.Value], [.. wave.Via]);
        }

        int[] nodes = [.. touched];
        Array.Sort(nodes);
        return (nodes, Array.ConvertAll(nodes, node => wave.Value[node]), Array.ConvertAll(nodes, node => wave.Via[node]));
    }

    private void Start(Wavefront wave, RouteField? onward)
    {
        foreach (var (cell, end) in _ends)
        {
            wave.Land(Costs, cell, end);
        }

        StartAtDoors(wave, onward);
    }

    private Ride[] EndAtLinks(Ride[] rides)
    {
        Array.ForEach(rides, ride => _ends.TryAdd(ride.Cell, new(ride.From.Middle.Position, null, ride.Value)));
        return rides;
    }

    private void StartAtDoors(Wavefront wave, RouteField? onward)
    {
        var graph = Costs.Graph;
        foreach (int number in graph.DoorSides.Where(number => EndsAt(graph.Ground.Sides[number])))
        {
            var side = graph.Ground.Sides[number];
            foreach (int node in (ReadOnlySpan<int>)[graph.Nodes[number].From, graph.Nodes[number].To])
            {
                float left = onward is null ? Costs.Access.Detour(side.Door) : Across(side, node, onward);
                _thresholds[(side.Door, node)] = Math.Min(left, Beyond(side.Door, node));
                wave.Offer(node, left, Arrived);
            }
        }
    }

    /// <summary>The onward value just beyond a door from one of its nodes.</summary>
    private float Across(Side side, int node, RouteField onward)
    {
        var graph = Costs.Graph;
        var position = graph.Ground.Sides[graph.Corners[node][0].Side].From;
        return !Costs.LeadsOn(side)
            ? float.PositiveInfinity
            : Enumerable.Range(graph.Ground.Cells[side.Next].FirstSide, graph.Ground.Cells[side.Next].SideCount)
            .Min(corner => onward.Value(graph.Nodes[corner].From) + Costs.Cost[side.Next] * (graph.Ground.Sides[corner].From - position).Length);
    }
}
