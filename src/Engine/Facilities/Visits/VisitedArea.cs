using DistCrowd.Engine.Ground;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.People;
using DistCrowd.Engine.Stages;

namespace DistCrowd.Engine.Facilities.Visits;

/// <summary>The area of a <c>visit</c> goal: its places, and the doors that lead into it.</summary>
internal sealed class VisitedArea
{
    /// <summary>In place of a place's number: the person has asked for one, and is told with the next tick.</summary>
    public const int Asked = int.MaxValue;

    /// <summary>Metres from a door, and from the area's edge, within which somebody who stands is in the way.</summary>
    private const float DoorClearance = 1.4f, EdgeClearance = 1.5f;

    private readonly Area? _area;
    private readonly CellMesh _ground;
    private readonly Column<int> _placeNumbers;

    /// <summary>Null without doorways, as a venue may have hundreds of open areas.</summary>
    private readonly Doorway[][]? _doorwaysNearCell;

    public VisitedArea(Area? area, Spot[] places, Venue venue, Column<int> placeNumbers)
    {
        _area = area;
        _ground = venue.Ground;
        _placeNumbers = placeNumbers;
        Places = places;
        int[] all = [.. Enumerable.Range(0, places.Length)];
        int[] clearOfDoors = Array.FindAll(all, place => !DoorsNear(places[place]).Any());
        InOrder = clearOfDoors.Length > 0 ? clearOfDoors : all;
        Halving.Sort(InOrder, [], place => places[place].Position, _ => default);
        var entrances = places.SelectMany(DoorsNear, (place, door) => (place, door)).DistinctBy(near => near.door);
        Doorways = [.. entrances.Select(near => Doorway.Into(area!, venue.Doors[near.door], near.place, _ground)).OfType<Doorway>()];
        _doorwaysNearCell = Doorways.Length == 0 ? null : Doorway.ByCell(Doorways, _ground);
    }

    public Spot[] Places { get; }

    /// <summary>The numbers of the places that are given out. Those near each other in this order are near each other on the floor.</summary>
    public int[] InOrder { get; }

    public Doorway[] Doorways { get; }

    public Doorway[] DoorwaysNear(int cell) => _doorwaysNearCell?[cell] ?? [];

    /// <summary>The number of the person's place, its complement once they stand, or <see cref="Asked"/>.</summary>
    public ref int PlaceOf(ref Person person, StageContext context) => ref _placeNumbers.Of(ref person, context);

    public bool Contains(Vec position) => _area!.Contains(position);

    public bool IsInTheWay(Spot spot) => DoorsNear(spot).Any() || _area!.Edges.Any(edge => edge.Distance(spot.Position) < EdgeClearance);

    private IEnumerable<int> DoorsNear(Spot spot) => _ground.NearWalls[spot.Cell].ToArray()
        .Select(number => _ground.Walls[number])
        .Where(wall => wall.Door >= 0 && (spot.Position.NearestOn(wall.From, wall.To) - spot.Position).Length < DoorClearance)
        .Select(wall => wall.Door);
}
