using DistCrowd.Engine.Facilities.Errands;
using DistCrowd.Engine.Ground;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.People;
using DistCrowd.Engine.Routing;
using DistCrowd.Engine.Stages;

namespace DistCrowd.Engine.Facilities.Turnstiles;

/// <summary>Tells whether a person has come to the queue for a bank of turnstiles on their route, and which of its lanes would do for them.</summary>
internal sealed class LaneFinder
{
    /// <summary>Metres from the people in a lane, or from its empty head, within which somebody has come to it.</summary>
    private const float Joining = 3;

    /// <summary>The side, in metres, of the squares by which banks are looked up. It leaves room for a crowd round a lane's tail.</summary>
    private const float Square = 12;

    /// <summary>Metres of a route that are searched for a turnstile.</summary>
    private const float LookAhead = 150;

    /// <summary>Metres by which the way to another turnstile of the bank, or on from it, may be longer than it looks.</summary>
    private const float Roundabout = 25;

    private readonly LaneQueues _queues;
    private readonly Dictionary<(int X, int Y), Bank[]> _banksNear;

    /// <summary>The heights between which somebody may be on the level of a lane.</summary>
    private readonly float _lowest, _highest;
    private readonly Dictionary<(int Door, Hand Towards), (Bank Bank, Lane Lane)> _byDoor;

    public LaneFinder(Bank[] banks, LaneQueues queues, CellMesh ground)
    {
        _queues = queues;
        _byDoor = banks.SelectMany(bank => bank.Lanes, (bank, lane) => (bank, lane)).ToDictionary(entry => (entry.lane.Door.Number, entry.lane.Towards));
        _banksNear = banks.SelectMany(SquaresAround, (bank, square) => (bank, square))
            .GroupBy(entry => entry.square, entry => entry.bank)
            .ToDictionary(near => near.Key, near => near.ToArray());
        var places = banks.SelectMany(bank => bank.Lanes).SelectMany(lane => lane.Line.Places);
        float[] heights = [.. places.Select(place => ground.Height(place.Cell, place.Position))];
        _lowest = heights.Min() - Person.SameLevel - Tolerance.Chink;
        _highest = heights.Max() + Person.SameLevel + Tolerance.Chink;
    }

    /// <summary>False, at a glance, for those in the stands above all lanes.</summary>
    public bool MayBeAtAQueue(in Person person) => (person.Height > _lowest) & (person.Height < _highest);

    public bool IsAtAQueue(in Person person, DecisionContext context)
    {
        foreach (var bank in _banksNear.GetValueOrDefault(SquareOf(person.Position), []))
        {
            if (IsAtQueueOf(bank, person, context))
            {
                return true;
            }
        }

        return false;
    }

    public bool IsAtQueueOf(Bank bank, in Person person, DecisionContext context)
    {
        foreach (var lane in bank.Lanes)
        {
            int length = _queues.LengthOf(lane, context);
            var places = lane.Line.Places;
            foreach (var place in places.AsSpan(0, Math.Min(length + 1, places.Length)))
            {
                if (Standstill.IsWithin(Joining, person, place, context))
                {
                    return true;
                }
            }

            if (length >= places.Length && Standstill.IsWithin(lane.Line.Overflow(length) + 1, person, places[^1], context))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The first turnstile with a lane on the way from a spot.</summary>
    public (Bank Bank, Lane Lane)? FirstOnRoute(RouteField field, Spot spot)
    {
        foreach (var door in RouteTrace.Doors(field, spot, LookAhead))
        {
            if (_byDoor.TryGetValue(door, out var found))
            {
                return found;
            }
        }

        return null;
    }

    /// <summary>The bits of the bank's lanes that serve a person as well as the one on their route.</summary>
    public static int UsableLanes(Bank bank, Lane onRoute, RouteField field, in Person person, DecisionContext context)
    {
        bool takesNearest = field.Destination?.Choice == RouteChoice.Nearest;
        float longestWalk = context.Navigator.Distance(person, onRoute.Line.Head) + Roundabout;
        int usable = 0;
        foreach (var (bit, lane) in bank.Lanes.Index())
        {
            float apart = (lane.Middle - onRoute.Middle).Length;
            if (lane.Number == onRoute.Number
                || (!takesNearest && LeadsOnAsWell(lane, onRoute, field) && context.Navigator.Distance(person, lane.Line.Head) < longestWalk + apart))
            {
                usable |= 1 << bit;
            }
        }

        return usable;
    }

    private static bool LeadsOnAsWell(Lane lane, Lane onRoute, RouteField field)
    {
        var access = field.Costs.Access;
        int door = lane.Door.Number;
        bool isForThem = access.Detour(door) <= access.Detour(onRoute.Door.Number);
        if (!isForThem || !field.Costs.IsOpen(door, lane.Towards) || field.Destination?.Shuns.Contains(door) == true)
        {
            return false;
        }

        if (field.Destination is { } destination && destination.EndsAt(onRoute.Door.Number))
        {
            return destination.EndsAt(door);
        }

        return !lane.Door.IsExit && WayOn(lane, field) < WayOn(onRoute, field) + (lane.Middle - onRoute.Middle).Length + Roundabout;
    }

    private static float WayOn(Lane lane, RouteField field)
    {
        int cell = lane.Beyond.Cell < 0 ? -1 : field.Costs.Layout.CellOf(lane.Beyond);
        return cell >= 0 && field.Reaches(cell) ? BearingFinder.Remaining(field, lane.Beyond with { Cell = cell }) : float.PositiveInfinity;
    }

    private static (int X, int Y) SquareOf(Vec position) => ((int)MathF.Floor(position.X / Square), (int)MathF.Floor(position.Y / Square));

    private static IEnumerable<(int X, int Y)> SquaresAround(Bank bank) => bank.Lanes
        .SelectMany(lane => lane.Line.Places, (_, place) => SquareOf(place.Position))
        .SelectMany(square => Enumerable.Range(0, 9), (square, around) => (square.X - 1 + around % 3, square.Y - 1 + around / 3))
        .Distinct();
}
