using DistCrowd.Engine.Ground;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.People;
using DistCrowd.Engine.Stages;

namespace DistCrowd.Engine.Facilities.Visits;

/// <summary>A door into a visited area, such as a train's. Visitors stand aside while others come out of it.</summary>
internal sealed class Doorway(Line door, Vec outward, float height)
{
    /// <summary>Metres from the door within which people count as coming out, and within which visitors wait for them.</summary>
    private const float Reach = 6;

    /// <summary>Metres that are kept clear round the opening, and to each side of the way that people take from it.</summary>
    private const float ClearOfDoor = 0.8f, ClearOfStream = 1.3f;

    /// <summary>Metres from the door within which those who have come out show which way they go.</summary>
    private const float JustOut = 3;

    /// <summary>Directions are tallied in whole numbers of this many to 1.</summary>
    private const float Resolution = 100;

    /// <summary>Metres from the opening at which somebody has come out.</summary>
    private const float Threshold = 0.5f;

    private readonly float _halfWidth = (float)door.Segment.Length / 2;

    public Vec Middle { get; } = door.Segment.Middle.Single;

    /// <summary>The number of the area that it leads into.</summary>
    public int Area { get; set; }

    /// <summary>The tallies of those who are coming out, and of the two parts of the direction in which they go on.</summary>
    public (int Count, int X, int Y) Tallies { get; set; }

    /// <summary>Null unless the area lies on one side of the door, and people can pass it both ways.</summary>
    public static Doorway? Into(Area area, Line door, Spot placeInside, CellMesh ground)
    {
        const double Step = 1.4;
        var across = door.Segment.Direction.Left;
        bool liesLeft = area.Contains(door.Segment.Middle + across * Step);
        bool liesRight = area.Contains(door.Segment.Middle - across * Step);
        if (liesLeft == liesRight || door.OneWay is not null || door.IsExit)
        {
            return null;
        }

        return new(door, (across * (liesLeft ? -1 : 1)).Single, ground.Height(placeInside.Cell, placeInside.Position));
    }

    /// <summary>For each cell, those of some doorways that are within reach of its middle.</summary>
    public static Doorway[][] ByCell(Doorway[] doorways, CellMesh ground) =>
    [
        .. Enumerable.Range(0, ground.Cells.Length)
            .Select(ground.Center)
            .Select(center => Array.FindAll(doorways, doorway => (doorway.Middle - center).Length < Reach) is [_, ..] near ? near : []),
    ];

    /// <summary>Tallies a walker who is no visitor of the area.</summary>
    public void Watch(in Person person, DecisionContext context)
    {
        if (!IsNear(person))
        {
            return;
        }

        var offset = person.Position - Middle;
        context.Tally(Tallies.Count, IsComingOut(person, offset) ? 1 : 0);
        if (offset.Dot(outward) > 0 && offset.Length < JustOut && person.Aim.Dot(offset) > 0)
        {
            context.Tally(Tallies.X, (long)(person.Aim.X * Resolution));
            context.Tally(Tallies.Y, (long)(person.Aim.Y * Resolution));
        }
    }

    /// <summary>Stops a visitor outside the door, or steps them out of the way, while anybody is coming out. False if they may go on.</summary>
    public bool GiveWay(ref Person person, DecisionContext context)
    {
        var offset = person.Position - Middle;
        bool isAnyoneComingOut = Tallies.Count < context.Tallies.Length && context.Tallies[Tallies.Count] > 0;
        if (!isAnyoneComingOut || !IsNear(person) || offset.Dot(outward) <= 0)
        {
            return false;
        }

        var stream = new Vec(context.Tallies[Tallies.X], context.Tallies[Tallies.Y]).Unit;
        person.Intent = Intent.Going;
        person.Aim = WayAside(offset, stream);
        person.Pace = person.Aim.IsZero ? 0 : person.Speed / 2;
        return true;
    }

    /// <summary>The direction in which somebody gets clear of the door and of the stream from it; zero if they are.</summary>
    private Vec WayAside(Vec offset, Vec stream)
    {
        float leftOfStream = stream.Cross(offset);
        bool runsAlongWall = stream.Dot(outward) < 0.7f;
        var aside = stream.Left * ((runsAlongWall ? stream.Cross(outward) : leftOfStream) < 0 ? -1 : 1);
        if (offset.Dot(stream) > 0 && offset.Dot(aside) < ClearOfStream + (runsAlongWall ? 0 : _halfWidth / 2))
        {
            return aside;
        }

        return offset.Length < _halfWidth + ClearOfDoor ? offset.Unit : default;
    }

    private bool IsComingOut(in Person person, Vec offset)
    {
        bool isInOpening = Math.Abs(outward.Cross(offset)) < _halfWidth && Math.Abs(outward.Dot(offset)) < Threshold;
        return isInOpening ? person.Aim.Dot(outward) > -0.2f : offset.Dot(outward) < 0 && IsHeadingForDoor(person);
    }

    private bool IsHeadingForDoor(in Person person)
    {
        var toDoor = Middle - person.Position;
        return person.Aim.Dot(toDoor) > 0 && Math.Abs(person.Aim.Cross(toDoor)) < _halfWidth + Threshold;
    }

    private bool IsNear(in Person person) => (person.Position - Middle).Length < Reach && Math.Abs(person.Height - height) < Person.SameLevel;
}
