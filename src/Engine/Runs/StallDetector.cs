using DistCrowd.Engine.People;
using DistCrowd.Engine.Routing;
using DistCrowd.Engine.Settings;
using DistCrowd.Engine.Stages;
using DistCrowd.Engine.Stages.Progress;

namespace DistCrowd.Engine.Runs;

/// <summary>Judges from the regions' reports whether the whole run has stalled, or people in one part of the venue have.</summary>
internal sealed class StallDetector(RunSetup setup, RunState state)
{
    private readonly List<Person> _remaining = [];

    /// <summary>Nobody has come nearer a goal for a long time, and nothing is to come that could change that.</summary>
    public bool IsEverywhere => state.Tick - state.LastProgressTick >= setup.Clock.TickAt(ProgressWatch.Patience);

    /// <summary>Some people are stuck, whether or not others still move.</summary>
    public bool IsAnywhere => IsEverywhere || state.Stalls.Length > 0;

    /// <summary>For the operator of a run that is still going; null while nobody is stuck.</summary>
    public string? Alert
    {
        get
        {
            if (IsEverywhere && state.Wanting > 0)
            {
                return InvariantText.Of($"Nobody has come nearer a goal for {ProgressWatch.Patience} s, and {state.Wanting} want to get somewhere.");
            }

            if (state.Stalls.Length == 0)
            {
                return null;
            }

            var worst = state.Stalls.MaxBy(square => square.Stuck).Square;
            return InvariantText.Of(
                $"{state.Stalls.Sum(square => square.Stuck)} have come no nearer a goal for {ProgressWatch.Patience} s, "
                + $"as near {setup.Venue.Origin.Describe(worst.Middle())}; {state.Stalls.Sum(square => square.Trapped)} of them have no open way.");
        }
    }

    /// <param name="report">Of all regions, for the tick that has just ended.</param>
    /// <param name="eventsAreToCome">Any of them may free those who are stuck.</param>
    /// <param name="peopleAreToCome">A source has people who are not yet due, or has just let some in.</param>
    public void AddReport(RegionReport report, bool eventsAreToCome, bool peopleAreToCome)
    {
        bool cannotStall = state.Wanting == 0 || setup.Venue.Plane is not null;
        if (cannotStall || eventsAreToCome || peopleAreToCome || report.Progress || report.IsWaitingForTime)
        {
            state.LastProgressTick = state.Tick;
        }

        state.LastProgressTick = Math.Max(state.LastProgressTick, report.LastProgressTick);
        if (setup.Clock.Strikes(state.Tick, Crowding.Period))
        {
            bool isAnyoneStuck = !eventsAreToCome && Array.Exists(report.SlowSquares, square => square.Stuck > 0);
            state.Stalls = isAnyoneStuck ? FindStalls(report) : [];
        }
    }

    /// <summary>Takes some of the people who are left when the run has ended.</summary>
    public void AddRemaining(ReadOnlySpan<Person> people)
    {
        if (IsAnywhere)
        {
            _remaining.AddRange(people.ToArray().Where(person => person.Presence == Presence.Own));
        }
    }

    /// <summary>Once all who remain are added: how many are stuck, where and why. Null if nobody is.</summary>
    public string? Describe()
    {
        if (!IsAnywhere)
        {
            return null;
        }

        var squares = state.Stalls.Select(stall => stall.Square).ToHashSet();
        Person[] stuck = [.. _remaining.Where(person => person.WantsToMove && (IsEverywhere || squares.Contains(Square.Of(person))))];
        string summary = IsEverywhere
            ? InvariantText.Of($"Nobody has come nearer a goal for {ProgressWatch.Patience} s. {stuck.Length} want to get somewhere")
            : InvariantText.Of($"While others still move, {stuck.Length} have come no nearer a goal for {ProgressWatch.Patience} s");
        int trapped = stuck.Count(person => person.Intent == Intent.Trapped);
        string places = new StallCauses(setup.Venue, state.Situation, _remaining).Describe(stuck);
        return InvariantText.Of($"{summary}, of whom {trapped} have no open way: {places}.");
    }

    /// <summary>The tail of a long queue may stand for minutes. So people have stalled only if nobody in the crowd that they are part of gets on.</summary>
    private static SlowSquare[] FindStalls(RegionReport report)
    {
        var gettingOn = report.SlowSquares.Where(part => part.Queueing > 0).Select(part => part.Square).ToHashSet();
        var stuck = report.SlowSquares.Where(part => !gettingOn.Contains(part.Square)).ToLookup(part => part.Square);
        return
        [
            .. Square.Clusters(stuck.Select(parts => parts.Key))
                .Where(cluster => !cluster.Exists(square => square.Around().Any(gettingOn.Contains)))
                .SelectMany(cluster => cluster, (_, square) => Sum(stuck[square])),
        ];

        static SlowSquare Sum(IEnumerable<SlowSquare> parts) =>
            new(parts.First().Square, parts.Sum(part => part.Stuck), parts.Sum(part => part.Trapped), Queueing: 0);
    }
}
