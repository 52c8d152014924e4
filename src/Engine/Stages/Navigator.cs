using System.Runtime.CompilerServices;
using DistCrowd.Engine.Ground;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.People;
using DistCrowd.Engine.Routing;

namespace DistCrowd.Engine.Stages;

/// <summary>Gives the people of one region their bearings from the route fields.</summary>
internal sealed class Navigator(RunSetup setup, RouteCache cache)
{
    private const float ShoulderRoom = 0.1f;

    /// <summary>Somebody who loses more than this share of their pace is in a queue.</summary>
    private const float HeldUp = 0.5f;

    /// <summary>Metres from a link's stop within which people can wait for it.</summary>
    private const float Lobby = 8;

    /// <summary>For each kind of access, the view from outside the blocks and that from inside.</summary>
    private readonly RouteView?[] _views = new RouteView?[2 * setup.Population.Accesses.Count];

    /// <summary>The views for wide bodies, and for those who know of smoke.</summary>
    private readonly Dictionary<(int Access, float Width, byte Known, bool RoundBlocks), RouteView> _rareViews = [];
    private Situation _situation = new() { DoorsSince = -1 };
    private readonly Chance _lots = setup.Chance.For("bearings");

    /// <summary>In a venue with links: for each who has taken a bearing in this tick, the ride that it has led them up to, if any.</summary>
    private readonly Dictionary<int, Ride?>? _rides = setup.Venue.Links.Count == 0 ? null : [];

    /// <summary>In a venue with gates at its doors: the spot to which each has taken a bearing in this tick.</summary>
    private readonly Dictionary<int, Spot>? _targets = setup.Shared.Gates.Any(gate => gate is not null) ? [] : null;

    private bool _hasBlocks;
    private int _smokeAsOf;

    public IBearingSource? Compass { get; init; }

    /// <summary>A bearing has led somebody of the present batch up to a link.</summary>
    public bool AnyoneIsAtLink { get; private set; }

    public void Follow(Situation situation)
    {
        _situation = situation;
        _hasBlocks = Array.Exists(situation.Zones, zone => zone.IsBlock);
        Array.Clear(_views);
        _rareViews.Clear();
    }

    /// <summary>Has routes weigh the fire model's smoke as it lies at a tick.</summary>
    public void FollowSmoke(int tick)
    {
        if (setup.Atmosphere?.Smoke.AsOf(tick) is { } asOf && asOf != _smokeAsOf)
        {
            _smokeAsOf = asOf;
            _rareViews.Clear();
        }
    }

    /// <summary>Has the fields that are in use made for a situation that is coming.</summary>
    public void Expect(Situation coming)
    {
        foreach (var view in _views.OfType<RouteView>().Concat(_rareViews.Values))
        {
            view.Expect(coming);
        }
    }

    /// <summary>Points a person at their destination. One with no open way goes to the door that stops them, or waits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Steer(ref Person person)
    {
        if (person.LookAgainIn <= 0)
        {
            TakeBearing(ref person);
        }

        Pace(ref person);
    }

    /// <summary>Sets the intent and aim of a person who has a destination.</summary>
    public void TakeBearing(ref Person person)
    {
        var view = ViewOf(person, out var spot);
        var destination = setup.Destinations[person.Destination];
        var field = view.FieldFrom(spot.Cell, destination);
        if (!field.Reaches(spot.Cell))
        {
            GoToShutDoor(ref person, view.ThroughShutDoors?.FieldFrom(spot.Cell, destination), spot);
            return;
        }

        bool isUnderWay = person.Intent == Intent.Going && _situation.Crowding.Length > 0 && destination.Choice == RouteChoice.Quickest;
        if (!isUnderWay || person.KeptRoute != KeptRoute.ShortestByChoice || HasNews(person))
        {
            var quickest = FindBearing(person, field, spot, null);
            person.KeptRoute = isUnderWay ? ChooseRoute(person, view, spot, field, quickest.Direction) : KeptRoute.None;
            if (person.KeptRoute != KeptRoute.ShortestByChoice)
            {
                Go(ref person, field, spot, quickest);
                return;
            }
        }

        var shortest = view.WithoutQueues.Field(field.Destination!, spot.Cell);
        Go(ref person, shortest, spot, FindBearing(person, shortest, spot, null));
    }

    /// <summary>Points a person at a spot of their own, by the way that is quickest in an empty venue. They do not stop there by themselves.</summary>
    public void SteerTo(ref Person person, Spot target)
    {
        if (person.LookAgainIn <= 0 || person.Intent == Intent.Holding)
        {
            TakeBearing(ref person, target);
        }

        Pace(ref person);
    }

    /// <summary>Whether a person can walk straight to a spot, in which case <see cref="SteerTo"/> needs no route field.</summary>
    public bool IsStraightWay(in Person person, Spot target)
    {
        var costs = ViewOf(person, out var spot).Routes.Empty;
        target = target with { Cell = costs.Layout.CellOf(target) };
        return target.Cell >= 0 && Sightline.IsClear(costs, spot, target, person.Radius + ShoulderRoom);
    }

    /// <summary>The way to a destination in metres of free level walking; infinite if there is none.</summary>
    public float Distance(in Person person, Destination destination)
    {
        var field = ViewOf(person, out var spot).Field(destination, spot.Cell);
        return field.Reaches(spot.Cell) ? BearingFinder.Remaining(field, spot) : float.PositiveInfinity;
    }

    /// <summary>The way to a spot, likewise. From afar it is the way by a hub, which may be some metres longer.</summary>
    public float Distance(in Person person, Spot target)
    {
        var routes = ViewOf(person, out var spot).Routes;
        target = target with { Cell = routes.Empty.Layout.CellOf(target) };
        if (target.Cell < 0)
        {
            return float.PositiveInfinity;
        }

        if (Sightline.IsClear(routes.Empty, spot, target, 0))
        {
            return (target.Position - spot.Position).Length * routes.Empty.Cost[spot.Cell];
        }

        var (field, rest) = routes.Points.Between(spot, target.Cell);
        return field.Reaches(spot.Cell) ? BearingFinder.Remaining(field, spot) + rest : float.PositiveInfinity;
    }

    /// <summary>The field that someone with a destination goes by, and where they are on its ground.</summary>
    public RouteField FieldOf(in Person person, out Spot spot) => ViewOf(person, out spot).FieldFrom(spot.Cell, setup.Destinations[person.Destination]);

    /// <summary>
    /// The field of a person's route, and where they are on its ground. Null if they have no open way,
    /// or if they are bound for a spot of their own and have taken no bearing in this tick.
    /// </summary>
    public RouteField? RouteOf(in Person person, out Spot spot, bool withQueues = true)
    {
        var view = ViewOf(person, out spot);
        RouteField? field = null;
        if (_targets?.TryGetValue(person.Id, out var target) == true)
        {
            field = view.Routes.Points.Between(spot, target.Cell).Field;
        }
        else if (person.Destination >= 0)
        {
            field = (withQueues ? view : view.WithoutQueues).FieldFrom(spot.Cell, setup.Destinations[person.Destination]);
        }

        return field?.Reaches(spot.Cell) == true ? field : null;
    }

    /// <summary>The metres from a person to their destination in an empty venue; infinite if there is no way.</summary>
    public float WayLeft(in Person person)
    {
        var field = ViewOf(person, out var spot).WithoutQueues.FieldFrom(spot.Cell, setup.Destinations[person.Destination]);
        return field.Reaches(spot.Cell) ? BearingFinder.Remaining(field, spot) : float.PositiveInfinity;
    }

    /// <summary>The field that someone is likely to go by, if it is at hand and on the venue's own ground.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RouteField? FieldInUse(in Person person) =>
        person.Destination >= 0 && !_hasBlocks ? _views[2 * person.Access]?.FieldInUse(person.Destination) : null;

    /// <summary>Whether a person has taken a bearing in this tick, and the ride that it has led them up to, if any.</summary>
    public bool HasLooked(int person, out Ride? ride) => _rides!.TryGetValue(person, out ride);

    /// <summary>At the start of a tick.</summary>
    public void ForgetLinks()
    {
        _rides?.Clear();
        _targets?.Clear();
    }

    public void BeginBatch() => AnyoneIsAtLink = false;

    /// <summary>The walk is looked at as well as the distance, since a shaft has a back.</summary>
    private static Ride? RideAt(RouteField field, Spot spot, float height)
    {
        var best = default(Ride);
        float least = float.PositiveInfinity;
        foreach (var ride in field.Rides)
        {
            float within = ride.From.Link.Radius + Lobby;
            float away = (ride.From.Middle.Position - spot.Position).Length;
            float cost = Math.Max(field.Costs.Cost[spot.Cell], field.Costs.Cost[ride.Cell]);
            if (away > within || Math.Abs(ride.From.Height - height) >= Person.SameLevel || ride.Value + away * cost >= least)
            {
                continue;
            }

            float walk = BearingFinder.Remaining(field, spot) - ride.Value;
            if (walk >= 0 && walk <= (within + 1) * cost)
            {
                best = ride;
                least = ride.Value + away * cost;
            }
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Pace(ref Person person) => person.Pace = person.IsUnderWay ? person.Speed : 0;

    /// <summary>News, such as a shut door or a new goal, sets the distance to the next look to exactly 0. So do second thoughts.</summary>
    private static bool HasNews(in Person person) => person.LookAgainIn >= 0;

    /// <summary>Weighs the shortest route against the quickest, for somebody whom that one would turn sharply or who has waited long.</summary>
    private static KeptRoute ChooseRoute(in Person person, RouteView view, Spot spot, RouteField quickest, Vec quickestWay)
    {
        bool hasWaitedLong = person.Waited >= RouteLoyalty.LongWait;
        bool goesOn = quickestWay.Dot(person.Aim) >= RouteLoyalty.Parting;
        if (goesOn && !hasWaitedLong)
        {
            return KeptRoute.None;
        }

        var shortest = view.WithoutQueues.Field(quickest.Destination!, spot.Cell);
        if (goesOn && quickest.FallsAs(shortest, spot.Cell))
        {
            return KeptRoute.Shortest;
        }

        // Following a way takes long, so between second thoughts only a sharp turn, or a way that leads back, is looked into.
        var straightOn = BearingFinder.From(shortest, spot, person.Radius + ShoulderRoom).Direction;
        float agreement = straightOn.Dot(quickestWay);
        bool isTakenOnTrust = goesOn && !HasNews(person) && agreement >= RouteLoyalty.TurningBack;
        if (isTakenOnTrust || RouteLoyalty.IsSameRoute(quickest, shortest, spot, agreement))
        {
            return hasWaitedLong ? KeptRoute.Shortest : KeptRoute.None;
        }

        // Just round a corner the aim does not show which route somebody was on, as both began alike.
        // And somebody who set out for another route, but is still caught in this queue, has as much to lose as those who chose it.
        bool isInItsQueue = hasWaitedLong && (person.KeptRoute != KeptRoute.None || person.Hindrance > HeldUp);
        bool wasOnShortest = isInItsQueue || straightOn.Dot(person.Aim) > quickestWay.Dot(person.Aim);
        return wasOnShortest && !RouteLoyalty.IsWorthChanging(quickest, shortest, spot, person.Waited) ? KeptRoute.ShortestByChoice : KeptRoute.None;
    }

    private void TakeBearing(ref Person person, Spot target)
    {
        var view = ViewOf(person, out var spot);
        var routes = view.Routes;
        target = target with { Cell = routes.Empty.Layout.CellOf(target) };
        if (target.Cell < 0)
        {
            GoToShutDoor(ref person, null, spot);
            return;
        }

        _targets?[person.Id] = target;
        if (Sightline.IsClear(routes.Empty, spot, target, person.Radius + ShoulderRoom))
        {
            var way = target.Position - spot.Position;
            NoteRide(person.Id, null);
            person.Intent = Intent.Going;
            person.Aim = way.Unit;
            person.LookAgainIn = Math.Clamp(0.3f * way.Length, 0.01f, 0.7f);
            Compass?.HeadsFor(person, target.Position);
            return;
        }

        var field = routes.Points.Between(spot, target.Cell).Field;
        if (field.Reaches(spot.Cell))
        {
            Go(ref person, field, spot, FindBearing(person, field, spot, field.EndsIn(target.Cell, out _) ? target.Position : null));
        }
        else
        {
            GoToShutDoor(ref person, view.ThroughShutDoors?.Routes.Points.Between(spot, target.Cell).Field, spot);
        }
    }

    private void Go(ref Person person, RouteField field, Spot spot, Bearing bearing)
    {
        (person.Aim, person.LookAgainIn) = bearing;
        person.Intent = Intent.Going;
        NoteRide(person.Id, RideAt(field, spot, person.Height));
    }

    /// <summary>Somebody with no open way follows the one that they would have with every door open, if any, but calls no lift for it.</summary>
    private void GoToShutDoor(ref Person person, RouteField? field, Spot spot)
    {
        bool walks = field is not null && field.Reaches(spot.Cell) && RideAt(field, spot, person.Height) is null;
        (person.Aim, person.LookAgainIn) = walks ? FindBearing(person, field!, spot, null) : new(default, GoodFor: 1);
        person.Intent = Intent.Trapped;
    }

    private void NoteRide(int person, Ride? ride)
    {
        _rides?[person] = ride;
        AnyoneIsAtLink |= ride is not null;
    }

    private Bearing FindBearing(in Person person, RouteField field, Spot spot, Vec? target)
    {
        if (Compass?.From(field, spot, person, target) is { } modelsOwn)
        {
            return modelsOwn;
        }

        var bearing = BearingFinder.From(field, spot, person.Radius + ShoulderRoom, target);
        return HasNews(person) ? bearing : bearing.After(person.Aim, _lots.Uniform(person.Id, BitConverter.SingleToInt32Bits(person.Distance)));
    }

    /// <summary>The routes that a person goes by, and where the person is on their ground. Those inside a block go as if there were none.</summary>
    private RouteView ViewOf(in Person person, out Spot spot)
    {
        var view = ViewOf(person, Access.WidthOf(person.Radius), roundBlocks: true);
        int cell = view.Routes.Empty.Layout.CellOf(person.Spot);
        spot = cell >= 0 ? new(person.Position, cell) : person.Spot;
        return cell >= 0 ? view : ViewOf(person, 0, roundBlocks: false);
    }

    private RouteView ViewOf(in Person person, float width, bool roundBlocks)
    {
        if (width == 0 && person.KnownSmoke == 0)
        {
            return _views[2 * person.Access + (roundBlocks ? 0 : 1)] ??= NewView(person, width, roundBlocks);
        }

        var key = (person.Access, width, person.KnownSmoke, roundBlocks);
        if (!_rareViews.TryGetValue(key, out var view))
        {
            view = NewView(person, width, roundBlocks);
            _rareViews[key] = view;
        }

        return view;
    }

    private RouteView NewView(in Person person, float width, bool roundBlocks)
    {
        var access = setup.Population.Accesses[person.Access] with { Width = width };
        if (person.KnownSmoke != 0)
        {
            var maps = setup.Atmosphere!.Smoke;
            access = access with { Smoke = new(maps, person.KnownSmoke, (person.KnownSmoke & maps.FieldParts) == 0 ? 0 : _smokeAsOf) };
        }

        return new(cache, access, _situation, roundBlocks, setup.Destinations.Count);
    }
}
