using System.Runtime.CompilerServices;
using DistCrowd.Engine.Ground;
using DistCrowd.Engine.Movement.Headway;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.People;
using DistCrowd.Engine.Stages;
using DistCrowd.Engine.Stages.Elements;

namespace DistCrowd.Engine.Facilities.Seats;

/// <summary>
/// How people get past each other in seat rows while some stay seated: sitters keep to the back of the row, and those
/// who pass go sideways, in one lane for each direction. As full discs on the row's centre line they would lock it.
/// </summary>
internal sealed class Clearway(CellMesh ground) : IAdjuster, ITask
{
    /// <summary>Metres from a person's centre to the row's edge in the outer lanes, and the farthest that those are from its middle.</summary>
    private const float Margin = 0.13f, Widest = 0.3f;

    /// <summary>Metres along the row within which a seat is reached, and beyond which a sitter has been pushed off it.</summary>
    private const float Abreast = 0.2f, Displaced = 0.45f;

    /// <summary>The speed at which people sit back, and the metres from their place within which they stop.</summary>
    private const float SittingBack = 0.3f, Settled = 0.06f;

    /// <summary>The share of a walker's aim that goes sideways for each metre that they are out of their lane.</summary>
    private const float LaneKeeping = 3;

    private readonly Row?[] _rows = Array.ConvertAll(ground.Surfaces, surface => surface.Rows is { } rows
        ? new Row(rows, surface.Plane.Slope.Dot(rows.Along.Left) < 0 ? -1 : 1)
        : null);

    public static Clearway Of(CompileContext compiler)
    {
        // Lifts and groups have their say first, since a lane in a row is chosen by where they send a person.
        BuiltInFacilities.InstallAdjusters(compiler);
        return compiler.Once(() => compiler.AddAdjuster(compiler.AddTask(new Clearway(compiler.Venue.Ground))));
    }

    /// <summary>Somebody who is abreast of their seat, in its row, has it; they then edge to the very place. False for anybody else.</summary>
    public bool Sit(Spot seat, ref Person person)
    {
        var way = seat.Position - person.Position;
        if (_rows[person.Surface] is not { } row || ground.Cells[seat.Cell].Surface != person.Surface
            || Math.Abs(way.Dot(row.Back)) >= row.Rows.Depth / 2 || Math.Abs(way.Dot(row.Along)) > (person.Intent == Intent.Holding ? Displaced : Abreast))
        {
            return false;
        }

        way += row.Back * (row.Lane - row.Aside(seat.Position));
        person.Intent = Intent.Holding;
        person.Aim = way.Unit;
        person.Pace = way.Length > Settled ? SittingBack : 0;
        person.LookAgainIn = person.Pace > 0 ? 0 : person.LookAgainIn;
        return true;
    }

    /// <summary>Those who sit still have sat back already.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ulong Concerned(Span<Person> batch, ulong people, DecisionContext context)
    {
        ulong inRows = 0;
        foreach (int place in new BitSet(people))
        {
            ref readonly var person = ref batch[place];
            bool sitsStill = (person.Pace <= 0) & (person.StillTicks > 0) & person.Course.IsZero;
            inRows |= BitSet.Of(place, (_rows[person.Surface] is not null) & !sitsStill);
        }

        return inRows;
    }

    public void Adjust(ref Person person, DecisionContext context)
    {
        var row = _rows[person.Surface]!;
        float aside = row.Aside(person.Position);
        float along = person.Aim.Dot(row.Along);
        if (person.Pace == 0 && aside < row.Lane - Settled - 0.01f)
        {
            person.Aim = row.Back;
            person.Pace = SittingBack;
            person.LookAgainIn = 0;
        }
        else if (person.Pace > 0 && person.Intent != Intent.Holding && Math.Abs(along) > 0.7f)
        {
            person.Aim = (row.Along * Math.Sign(along) + row.Back * Math.Clamp(LaneKeeping * ((along > 0 ? -row.Lane : 0) - aside), -0.9f, 0.9f)).Unit;
        }
    }

    /// <summary>Others see how slim somebody is, so that is changed only between ticks.</summary>
    public void Run(DecisionContext context)
    {
        foreach (ref var person in context.People.All)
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
        public float Aside(Vec position) =>
            (rows.Along.Cross(position) - rows.Front) / rows.Depth is var place ? (float)((place - Math.Floor(place) - 0.5) * rows.Depth * hand) : 0;
    }
}
