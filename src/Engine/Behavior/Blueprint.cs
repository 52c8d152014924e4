using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Routing;
using DistCrowd.Engine.Scenarios;
using DistCrowd.Engine.Venues;

namespace DistCrowd.Engine.Behavior;

/// <summary>What an element may look up and ask for while it is compiled.</summary>
internal sealed class Blueprint(Venue venue, Population population, Chance chance, Problems problems)
{
    private readonly List<string> _signals = [];
    private int _chances;

    public Venue Venue => venue;

    public Population Population => population;

    public Problems Problems => problems;

    public Destinations Destinations { get; } = new(venue.Doors.Length);

    /// <summary>How many words of memory each person carries.</summary>
    public int MemoryWords { get; private set; }

    /// <summary>The signals that something listens for.</summary>
    public Names Signals => new("signal", _signals);

    /// <summary>Reserves words in every person's memory, zero at first, and gives the place of the first.</summary>
    public int Remember(int words) => (MemoryWords += words) - words;

    /// <summary>Random numbers that no other element draws.</summary>
    public Chance NewChance() => chance.For(_chances++);

    public int ListenFor(string signal)
    {
        if (!_signals.Contains(signal))
        {
            _signals.Add(signal);
        }

        return _signals.IndexOf(signal);
    }

    /// <summary>For each cohort, the destination made of those of some exits that it may use.</summary>
    public Destination[] DestinationsAmong(int[] exits, RouteChoice choice) =>
        [.. population.Cohorts.Select(cohort => Destinations.For([.. cohort.Exits.Intersect(exits)], choice))];
}
