using DistCrowd.Engine.Ground;

namespace DistCrowd.Engine.Routing;

/// <summary>All routes for one kind of access, for as long as no door moves. Any thread may use it.</summary>
internal sealed class RouteSet
{
    /// <summary>So many destinations get a field over the whole venue at once. Each further one gets it only when somebody far away needs it.</summary>
    private const int WholeFields = 16;

    private readonly Situation _doors;
    private readonly Dictionary<(int Destination, bool IsNear), SortedList<int, Lazy<RouteField>>> _fields = [];
    private readonly SortedList<int, Lazy<WalkingCosts>> _crowdedCosts = [];
    private readonly WavefrontPool _waves;
    private readonly Lazy<PointRoutes> _points;

    public RouteSet(RouteGround layout, Venue venue, Access access, Situation situation)
    {
        _doors = situation;
        _waves = new(layout.Graph.NodeCount);
        Empty = new(layout, venue, access, situation, []);
        _points = new(() => layout.PointRoutesFor(Empty));
    }

    /// <summary>The costs with no queues anywhere.</summary>
    public WalkingCosts Empty { get; }

    public PointRoutes Points => _points.Value;

    /// <summary>
    /// Whether those near a destination go by a small field round it. That keeps the cost of many destinations, each with its own people, linear.
    /// A way that goes on beyond a door, or by a link, cannot be judged from near by.
    /// </summary>
    public bool HasNearField(Destination destination) => destination.Number >= WholeFields && destination.Onward is null && Empty.Links.Length == 0;

    /// <summary>The field that holds in a cell.</summary>
    public RouteField FieldFrom(int cell, Destination destination, Situation situation)
    {
        var near = HasNearField(destination) ? Field(destination, situation, isNear: true) : null;
        return near?.HoldsIn(cell) == true ? near : Field(destination, situation);
    }

    /// <summary>The field for the crowding of a situation. Those for earlier ones are let go.</summary>
    public RouteField Field(Destination destination, Situation situation, bool isNear = false)
    {
        var field = Entry(destination, situation, isNear, out _);
        lock (_fields)
        {
            int since = CrowdingSince(destination, situation);
            DropBefore(since, _fields[(destination.Number, isNear)]);
            DropBefore(since, _crowdedCosts);
        }

        return field.Value;
    }

    /// <summary>A field that may not have been made yet.</summary>
    public Lazy<RouteField> Entry(Destination destination, Situation situation, bool isNear, out bool isNew)
    {
        lock (_fields)
        {
            _fields.TryAdd((destination.Number, isNear), []);
            var byCrowding = _fields[(destination.Number, isNear)];
            int since = CrowdingSince(destination, situation);
            isNew = byCrowding.TryAdd(since, new(() => Make(destination, situation, isNear)));
            return byCrowding[since];
        }
    }

    private static int CrowdingSince(Destination destination, Situation situation) => destination.Choice == RouteChoice.Quickest ? situation.CrowdingSince : 0;

    private static void DropBefore<T>(int since, SortedList<int, T> byCrowding)
    {
        while (byCrowding.Count > 0 && byCrowding.GetKeyAtIndex(0) < since)
        {
            byCrowding.RemoveAt(0);
        }
    }

    private RouteField Make(Destination destination, Situation situation, bool isNear)
    {
        var costs = destination.Choice == RouteChoice.Quickest && situation.Crowding.Length > 0 ? CostsWithCrowding(situation) : Empty;
        return isNear ? new(costs, destination, _waves) : new(costs, destination, destination.Onward is { } onward ? Field(onward, situation) : null);
    }

    private WalkingCosts CostsWithCrowding(Situation situation)
    {
        Lazy<WalkingCosts> costs;
        lock (_fields)
        {
            _crowdedCosts.TryAdd(situation.CrowdingSince, new(() => new(Empty.Layout, Empty.Venue, Empty.Access, _doors, situation.Crowding)));
            costs = _crowdedCosts[situation.CrowdingSince];
        }

        return costs.Value;
    }
}
