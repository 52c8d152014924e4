using DistCrowd.Engine.Ground;
using DistCrowd.Engine.Measuring;
using DistCrowd.Engine.Numerics;

namespace DistCrowd.Analysis.Measures;

/// <summary>One person's stay on one surface.</summary>
/// <param name="Person">Their id.</param>
/// <param name="From">The tick at which they came onto it.</param>
/// <param name="Until">The tick at which they were off it, or <see cref="Unended"/>.</param>
/// <param name="Entry">Where they came onto it.</param>
/// <param name="Exit">Where they were once off it, or at the run's end.</param>
/// <param name="Delay">The hundredths of a second that they lost there.</param>
internal readonly record struct Visit(int Person, int From, int Until, Vec Entry, Vec Exit, int Delay)
{
    public const int Unended = int.MaxValue;

    private const double LongestBrush = 10;

    /// <summary>Whether the person soon stepped off again over the side by which they came, as somebody does who walks along a vomitory's mouth.</summary>
    public bool IsBrush(Surface surface, Clock clock) => clock.Seconds(Until - From) < LongestBrush && SideAt(Entry, surface) == SideAt(Exit, surface);

    private static Segment SideAt(Vec point, Surface surface) => surface.Area.Edges.MinBy(edge => edge.Distance(point));
}

/// <summary>Who was on each surface, and when.</summary>
internal sealed class SurfaceVisits
{
    private readonly List<Visit>[] _bySurface;

    /// <param name="surfaces">How many the venue has.</param>
    /// <param name="statuses">By person, and each person's in order of time.</param>
    public SurfaceVisits(int surfaces, PersonStatus[] statuses)
    {
        // They are counted first, as lists that grew would leave a large crowd's memory again as garbage.
        int[] counts = new int[surfaces];
        ForEachVisit(statuses, (surface, _) => counts[surface]++);
        _bySurface = Array.ConvertAll(counts, count => new List<Visit>(count));
        ForEachVisit(statuses, (surface, visit) => _bySurface[surface].Add(visit));
    }

    /// <summary>By person, and each person's in order of time.</summary>
    public IReadOnlyList<Visit> On(Surface surface) => _bySurface[surface.Number];

    private static void ForEachVisit(PersonStatus[] statuses, Action<int, Visit> take)
    {
        for (int first = 0; first < statuses.Length;)
        {
            first = TakeVisit(statuses, first, take);
        }
    }

    /// <summary>Hands on the surface and the visit that a status begins, and gives the index of the status that may begin the next.</summary>
    private static int TakeVisit(PersonStatus[] statuses, int first, Action<int, Visit> take)
    {
        var start = statuses[first];
        if (start.Activity == Activity.Out || start.Surface < 0)
        {
            return first + 1;
        }

        var visit = new Visit(start.Person, start.Tick, Visit.Unended, start.Position, start.Position, 0);
        int next = first + 1;
        for (; next < statuses.Length && statuses[next].Person == start.Person; next++)
        {
            var status = statuses[next];
            visit = visit with { Exit = status.Position, Delay = visit.Delay + status.Delay };
            if (status.Surface != start.Surface || status.Activity == Activity.Out)
            {
                visit = visit with { Until = status.Tick };
                break;
            }
        }

        take(start.Surface, visit);
        return next;
    }
}
