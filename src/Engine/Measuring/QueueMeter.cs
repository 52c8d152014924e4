using DistCrowd.Engine.People;
using DistCrowd.Engine.Stages;

namespace DistCrowd.Engine.Measuring;

/// <summary>How far a person has got with a facility that takes people in turn.</summary>
internal enum QueueTurn : byte
{
    None,
    Waiting,

    /// <summary>At the counter, or in the car.</summary>
    BeingServed,
}

/// <summary>A facility for which people wait their turn, such as the services or the lifts.</summary>
internal interface IQueueingFacility
{
    QueueKind Kind { get; }

    /// <summary>The set of a batch's people who may have a turn.</summary>
    ulong Engaged(Span<Person> batch, DecisionContext context);

    /// <summary>Also gives the number of the service or lift, unless the person has no turn with any.</summary>
    QueueTurn TurnOf(ref Person person, DecisionContext context, out int place);
}

/// <summary>Notes when people join the queue for a turnstile, service or lift, and when they are served.</summary>
internal sealed class QueueMeter(DecisionContext context, RunSetup setup, CountColumns columns, CountLog log)
{
    /// <summary>Somebody who keeps above this share of their free pace for so many stretches has got clear of whatever held them up.</summary>
    private const float FreeShare = 2 / 3f;
    private const int StretchesToGetClear = 4;

    private readonly IQueueingFacility[] _facilities = [.. setup.Shared.Resources.OfType<IQueueingFacility>()];

    /// <summary>The set of a batch's people who had a turn at the last tick, or may have one now.</summary>
    public ulong Engaged(Span<Person> batch)
    {
        ulong engaged = 0;
        foreach (var facility in _facilities)
        {
            engaged |= facility.Engaged(batch, context);
        }

        return _facilities.Length == 0 ? 0 : engaged | columns.QueueTallies.EngagedIn(batch, context);
    }

    /// <summary>Notes a person who is held up when the run ends, and may be waiting for a turnstile.</summary>
    public void Close(ref Person person, int tick, CountLog closing)
    {
        if (TallyOf(ref person) is { IsHeld: true, Turn: QueueTurn.None } tally)
        {
            closing.QueueSteps.Add(new(tick, person.Id, QueueKind.Turnstile, Person.None, QueueStage.StillHeld, tally.HeldSince));
        }
    }

    /// <summary>Takes a whole stretch of a person's way, which began at a tick.</summary>
    public void Walked(ref Person person, int since, bool isQueueing, float shareOfFreePace)
    {
        ref var tally = ref TallyOf(ref person);
        if (isQueueing && !tally.IsHeld)
        {
            // The stretch may have begun before they were last served, which is when that wait ended.
            tally.HeldSince = Math.Max(since, tally.HeldSince);
            tally.IsHeld = true;
        }

        tally.FreeStretches = shareOfFreePace > FreeShare ? (byte)Math.Min(tally.FreeStretches + 1, StretchesToGetClear) : (byte)0;
        tally.IsHeld &= tally.FreeStretches < StretchesToGetClear;
    }

    public void Rested(ref Person person) => TallyOf(ref person).IsHeld = false;

    public void PassedTurnstile(ref Person person, int door, int tick) =>
        Note(person.Id, ref TallyOf(ref person), QueueKind.Turnstile, door, QueueStage.Served, tick);

    /// <summary>Asks the facilities how far a person has got, and notes any change.</summary>
    public QueueTurn ReadTurn(ref Person person, int tick)
    {
        ref var tally = ref TallyOf(ref person);
        var (kind, place, turn) = AskFacilities(ref person);
        bool isSamePlace = turn != QueueTurn.None && kind == tally.Kind && place == tally.Place;
        if (turn == tally.Turn && (isSamePlace || turn == QueueTurn.None))
        {
            return turn;
        }

        if (tally.Turn == QueueTurn.Waiting && !isSamePlace)
        {
            Note(person.Id, ref tally, tally.Kind, tally.Place, QueueStage.GaveUp, tick);
        }

        if (turn != QueueTurn.None)
        {
            Note(person.Id, ref tally, kind, place, turn == QueueTurn.Waiting ? QueueStage.Joined : QueueStage.Served, tick);
        }

        tally.Kind = kind;
        tally.Place = place;
        tally.Turn = turn;
        return turn;
    }

    private (QueueKind Kind, int Place, QueueTurn Turn) AskFacilities(ref Person person)
    {
        foreach (var facility in _facilities)
        {
            var turn = facility.TurnOf(ref person, context, out int place);
            if (turn != QueueTurn.None)
            {
                return (facility.Kind, place, turn);
            }
        }

        return default;
    }

    private void Note(int person, ref QueueTally tally, QueueKind kind, int place, QueueStage stage, int tick)
    {
        log.QueueSteps.Add(new(tick, person, kind, place, stage, tally.IsHeld ? tally.HeldSince : tick));
        if (stage != QueueStage.Joined)
        {
            tally.IsHeld = false;
            tally.HeldSince = tick;
        }
    }

    private ref QueueTally TallyOf(ref Person person) => ref columns.QueueTallies.Of(ref person, context);
}
