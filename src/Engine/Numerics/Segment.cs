using NetTopologySuite.Geometries;

namespace DistCrowd.Engine.Numerics;

/// <summary>A straight line in plan. Places on it are given in metres from its first point.</summary>
internal readonly record struct Segment(Point From, Point To)
{
    public double Length => (To - From).Length;

    public Point Direction => (To - From).Unit;

    public Point Middle => (From + To) * 0.5;

    public Point At(double metres) => From + Direction * metres;

    public double Along(Point point) => (point - From).Dot(Direction);

    /// <summary>The distance of a point from the endless line; positive on its left.</summary>
    public double Offset(Point point) => Direction.Cross(point - From);

    public Point Nearest(Point point) => At(Math.Clamp(Along(point), 0, Length));

    public double Distance(Point point) => (point - Nearest(point)).Length;

    /// <summary>The stretch of this segment that lies beside another; empty if none does.</summary>
    public Interval Beside(Segment other) => Interval.Between(Along(other.From), Along(other.To)).Within(new(0, Length));

    public Envelope Box(double margin)
    {
        var box = new Envelope(From.X, To.X, From.Y, To.Y);
        box.ExpandBy(margin);
        return box;
    }
}

/// <summary>A stretch of a line.</summary>
internal readonly record struct Interval(double From, double To)
{
    public double Length => To - From;

    public double Middle => (From + To) / 2;

    public static Interval Between(double a, double b) => new(Math.Min(a, b), Math.Max(a, b));

    public bool Contains(double place) => From <= place && place <= To;

    public Interval Within(Interval other) => new(Math.Max(From, other.From), Math.Min(To, other.To));

    /// <summary>This stretch cut at both ends of each of the others. Cuts closer than <paramref name="least"/> count once.</summary>
    public IEnumerable<Interval> CutBy(IEnumerable<Interval> others, double least)
    {
        double start = From;
        foreach (double cut in others.SelectMany(other => (double[])[other.From, other.To]).Order())
        {
            if (cut - start > least && To - cut > least)
            {
                yield return new(start, cut);
                start = cut;
            }
        }

        yield return new(start, To);
    }
}
