using System.Runtime.CompilerServices;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Stages;

namespace DistCrowd.Engine.Measuring;

/// <summary>What the <see cref="PersonMeter"/> remembers of a person. All zero means that it has not seen them yet.</summary>
internal struct Tally
{
    /// <summary>Where the stretch of their way began that is being timed.</summary>
    public Vec From;

    /// <summary>The tick at which it began.</summary>
    public int Since;
    public int Surface;

    /// <summary>Seconds lost since their last <see cref="PersonStatus"/>.</summary>
    public float Delay;

    /// <summary>Seconds spent queueing since then.</summary>
    public float Queueing;
    public Activity Activity;

    /// <summary>Whether they queued through the last whole stretch.</summary>
    public bool WasQueueing;
}

/// <summary>What the <see cref="QueueMeter"/> remembers of a person. All zero means that they wait for nothing.</summary>
internal struct QueueTally : IEngagement
{
    /// <summary>The tick from which they have been held up, if they are.</summary>
    public int HeldSince;

    /// <summary>The service or lift with which they have a turn.</summary>
    public int Place;
    public QueueKind Kind;
    public QueueTurn Turn;
    public bool IsHeld;

    /// <summary>The stretches in a row through which they have walked freely.</summary>
    public byte FreeStretches;

    public readonly bool IsEngaged => Turn != QueueTurn.None;
}

/// <summary>
/// The places in each person's memory that the meters use. They are reserved after all others, so that a checkpoint
/// of DistCrowd 0.1, which lacks them, only has to be padded with zeros.
/// </summary>
internal sealed class CountColumns
{
    /// <summary>For each destination, with a first entry for none.</summary>
    private readonly bool[] _leadsOut;

    public CountColumns(CompileContext compiler)
    {
        var venue = compiler.Venue;
        int[] exits = [.. venue.Doors.Where(door => door.IsExit).Select(exit => exit.Number)];
        var destinations = Enumerable.Range(0, compiler.Destinations.Count).Select(number => compiler.Destinations[number]);
        _leadsOut = [false, .. destinations.Select(destination => exits.Any(destination.LeavesBy))];
        HasQueues = venue.Doors.Any(door => door.IsTurnstile) || venue.Lifts.Length + compiler.VenueSettings.Services.Count > 0;
        Tallies = compiler.AddColumn<Tally>("counts");
        QueueTallies = HasQueues ? compiler.AddColumn<QueueTally>("queue counts") : default;
    }

    public bool HasQueues { get; }

    public Column<Tally> Tallies { get; }

    /// <summary>Only where there are queues.</summary>
    public Column<QueueTally> QueueTallies { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool LeadsOut(int destination) => _leadsOut[destination + 1];
}
