using DistCrowd.Engine.Behavior;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Movement.Headway;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Venues;

namespace DistCrowd.Engine.Facilities;

/// <summary>
/// How people get past each other in seat rows while some stay seated: sitters keep to the back of the row, and those
/// who pass go sideways, in one lane for each direction. As full discs on the row's centre line they would lock it.
/// </summary>
internal sealed class Clearway(Ground ground) : ITask
{
    /// <summary>Metres from a person's centre to the row's edge in the outer lanes, and the farthest that those are from its middle.</summary>
    private const float Margin = 0.13f, Widest = 0.3f;

    private const float SittingBack = 0.3f;

    /// <summary>The share of a walker's aim that goes sideways for each metre that they are out of their lane.</summary>
    private const float LaneKeeping = 3;

    private readonly Row?[] _rows = Array.ConvertAll(ground.Surfaces, surface => surface.Rows is { } rows ? new Row(rows, surface.Plane.Slope.Dot(rows.Along.Left) < 0 ? -1 : 1) : null);

    /// <summary>The point of a seat's row that is beside the seat and in a person's own lane; the seat itself for anybody who is not in that row.</summary>
    public Spot Abreast(Spot seat, in Person person) =>
        _rows[person.Surface] is { } row && ground.Cells[seat.Cell].Surface == person.Surface && (person.Position - seat.Position).Dot(row.Back) is var aside && Math.Abs(aside) < row.Rows.Depth / 2
            ? seat with { Position = seat.Position + row.Back * aside }
            : seat;

    public void Adjust(ref Person person)
    {
        if (_rows[person.Surface] is not { } row)
        {
            return;
        }

        float aside = row.Aside(person.Position), along = person.Aim.Dot(row.Along);
        if (person.Pace == 0 && aside < row.Lane - 0.05f)
        {
            (person.Aim, person.Pace, person.LookAgainIn) = (row.Back, SittingBack, 0);
        }
        else if (person.Pace > 0 && Math.Abs(along) > 0.7f)
        {
            person.Aim = (row.Along * Math.Sign(along) + row.Back * Math.Clamp(LaneKeeping * ((along > 0 ? -row.Lane : 0) - aside), -0.9f, 0.9f)).Unit;
        }
    }

    /// <summary>Others see how slim somebody is, so that is changed only between ticks.</summary>
    public void Run(Scene scene)
    {
        foreach (ref var person in scene.People.All)
        {
            if (person.Presence == Presence.Own && _rows[person.Surface] is not null)
            {
                person.Impatience = HeadwayRules.MostImpatience;
            }
        }
    }

    /// <summary>The back of a row is uphill, where the block slopes.</summary>
    private sealed class Row(SeatRows rows, int hand)
    {
        public SeatRows Rows => rows;

        public Vec Along { get; } = rows.Along.Single;

        public Vec Back { get; } = (rows.Along.Left * hand).Single;

        public float Lane { get; } = Math.Clamp((float)rows.Depth / 2 - Margin, 0, Widest);

        /// <summary>Metres behind the centre line of the row that a position is in.</summary>
        public float Aside(Vec position) => (rows.Along.Cross(position) - rows.Front) / rows.Depth is var place ? (float)((place - Math.Floor(place) - 0.5) * rows.Depth * hand) : 0;
    }
}
