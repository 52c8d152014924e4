using System.Collections.Concurrent;
using DistCrowd.Engine.Ground;

namespace DistCrowd.Engine.Routing;

/// <summary>
/// Routes to any number of single points, such as everybody's own seat. From afar people follow the field of the hub
/// nearest to their point, which many share; close by they change to a small field round the point's own cell.
/// Small fields are forgotten when there are many, and come out the same when they are made again.
/// </summary>
internal sealed class PointRoutes(WalkingCosts costs, WavefrontPool waves)
{
    /// <summary>A small field takes over at least so many times as far from its cell as the hub is.</summary>
    private const float RadiusPerHubDistance = 1.5f;

    /// <summary>A hub is looked for within so many metres at first, and then farther by this factor each time.</summary>
    private const float FirstSearch = 12, SearchGrowth = 1.25f;

    /// <summary>A small field goes on this far past its radius, so that the cells on its rim are whole.</summary>
    private const float Fringe = 3;

    /// <summary>The nodes in one generation of small fields, at 12 bytes each. Two generations are kept.</summary>
    private const int Budget = 3_000_000;

    /// <summary>The way by a hub may be a detour, so a small field has at least so many nodes: fewer on a large ground, which needs many.</summary>
    private readonly int _leastNodes = Math.Clamp(20_000_000 / Math.Max(1, costs.Graph.NodeCount), 250, 2000);

    private readonly ConcurrentDictionary<int, Approach> _approaches = [];
    private readonly ConcurrentDictionary<int, Lazy<RouteField>> _hubFields = [];
    private readonly Lock _generations = new();
    private ConcurrentDictionary<int, RouteField> _recent = [], _older = [];
    private int _recentSize;

    public WalkingCosts Costs => costs;

    /// <summary>The field to follow from a spot to a cell, and the metres that are left where that field ends. It may not reach the spot.</summary>
    public (RouteField Field, float Left) Between(Spot from, int cell)
    {
        var approach = _approaches.GetOrAdd(cell, static (cell, routes) => routes.FindApproach(cell), this);

        // No way is shorter than the straight line, so most looks need not touch the small field.
        var near = (costs.Graph.Ground.Center(cell) - from.Position).Length <= approach.Radius ? Around(cell, approach) : null;
        if (near is not null && (approach.Hub < 0 || (near.Reaches(from.Cell) && BearingFinder.Remaining(near, from) <= approach.Radius)))
        {
            return (near, 0);
        }

        var hubField = _hubFields.GetOrAdd(approach.Hub, static (hub, routes) => new(() => routes.Spread(hub, Approach.FromEverywhere)), this);
        return (hubField.Value, approach.FromHub);
    }

    private RouteField Around(int cell, Approach approach)
    {
        if (_recent.TryGetValue(cell, out var field))
        {
            return field;
        }

        field = _older.GetValueOrDefault(cell) ?? Spread(cell, approach);
        lock (_generations)
        {
            if (_recent.TryAdd(cell, field) && (_recentSize += field.Size) > Budget)
            {
                _older = _recent;
                _recent = [];
                _recentSize = 0;
            }
        }

        return field;
    }

    private RouteField Spread(int cell, Approach approach)
    {
        var wave = WaveFrom(cell);
        wave.Spread(costs, [], approach.Radius + Fringe);
        var field = new RouteField(costs, cell, wave, approach.Hub < 0 ? Rides.Extend(wave, costs, []) : []);
        waves.Return(wave);
        return field;
    }

    private Approach FindApproach(int cell)
    {
        var wave = WaveFrom(cell);
        Approach? approach = null;
        bool goesOn = true;
        for (float limit = FirstSearch; approach is null && goesOn; limit *= SearchGrowth)
        {
            goesOn = wave.Spread(costs, [], limit);
            approach = wave.Touched!.Count < _leastNodes ? null : ByNearestHub(wave, cell, limit);
        }

        waves.Return(wave);
        return approach ?? Approach.FromEverywhere;
    }

    private Approach? ByNearestHub(Wavefront wave, int cell, float limit)
    {
        var hubs = costs.Layout.Hubs;
        var nearest = (Distance: limit, Hub: -1);
        foreach (int node in wave.Touched!)
        {
            if (wave.Value[node] < nearest.Distance && hubs.At(node, cell) is >= 0 and var hub && float.IsFinite(costs.Cost[hub]))
            {
                nearest = (wave.Value[node], hub);
            }
        }

        if (nearest.Hub < 0)
        {
            return null;
        }

        // The hub's field ends in its middle, and the small field must have taken over by then.
        var ground = costs.Graph.Ground;
        float toMiddle = costs.Cost[nearest.Hub] * (ground.Center(nearest.Hub) - ground.SidesOf(nearest.Hub)[0].From).Length;
        return new(nearest.Hub, nearest.Distance, Math.Max(limit, RadiusPerHubDistance * (nearest.Distance + toMiddle)));
    }

    private Wavefront WaveFrom(int cell)
    {
        var wave = waves.Take();
        wave.Land(costs, cell, new(costs.Graph.Ground.Center(cell), null));
        return wave;
    }

    /// <summary>The hub by which a cell is approached, the way from there, and the walk within which the cell's own field takes over.</summary>
    private readonly record struct Approach(int Hub, float FromHub, float Radius)
    {
        public static Approach FromEverywhere => new(-1, 0, float.PositiveInfinity);
    }
}
