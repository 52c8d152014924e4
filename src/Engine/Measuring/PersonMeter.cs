using System.Runtime.CompilerServices;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.People;
using DistCrowd.Engine.Stages;

namespace DistCrowd.Engine.Measuring;

/// <summary>
/// Follows each person through the run: their surface, what they are doing, and the time that they lose. It only reads people,
/// and keeps what it must know in their memory, which goes with them across borders and into checkpoints.
/// </summary>
internal sealed class PersonMeter(DecisionContext context, RunSetup setup, CountColumns columns, CountLog log)
{
    /// <summary>A way is timed in stretches of so many seconds. Over less, swaying in a queue would count as getting on.</summary>
    private const double StretchSeconds = 1;

    private readonly int _stretchTicks = context.Clock.TickAt(StretchSeconds);
    private readonly QueueMeter? _queues = columns.HasQueues ? new(context, setup, columns, log) : null;

    /// <summary>What completes the counts of those who are still in the venue, should the run end at this tick. It changes nothing.</summary>
    public CountLog Close(int tick)
    {
        var closing = new CountLog();
        closing.Statuses.Capacity = context.People.All.Length;
        foreach (ref var person in context.People.All)
        {
            var tally = columns.Tallies.Of(ref person, context);
            if (person.Presence == Presence.Own && tally.Activity != Activity.Unseen)
            {
                TimeStretch(person, ref tally, tick);
                closing.Statuses.Add(PersonStatus.Of(tick, person.Id, tally.Surface, tally.Activity, person.Position, tally.Delay, tally.Queueing));
                _queues?.Close(ref person, tick, closing);
            }
        }

        return closing;
    }

    /// <summary>Reads the batch that begins at an index, at the end of a tick. Whose stretch ends cannot be guessed, so they are picked out first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public void Read(int first, int tick)
    {
        var table = context.People;
        var batch = table.From(first);
        ulong engaged = _queues?.Engaged(batch) ?? 0;
        Span<Activity> activities = stackalloc Activity[Batch.Size];
        var tallies = columns.Tallies.In(table);
        ulong ending = 0;
        for (int place = 0; place < batch.Length; place++)
        {
            ref var person = ref batch[place];
            ref var tally = ref tallies[first + place];
            Cache.PrefetchAfter(tally);
            bool mayHaveTurn = (engaged & BitSet.Of(place, true)) != 0 && person.IsKept;
            var activity = activities[place] = ActivityOf(person, mayHaveTurn ? _queues!.ReadTurn(ref person, tick) : QueueTurn.None);
            bool hasChanged = (activity != tally.Activity) | (person.Surface != tally.Surface);
            ending |= BitSet.Of(place, person.IsKept & (hasChanged | (tick - tally.Since >= _stretchTicks)));
        }

        foreach (int place in new BitSet(ending))
        {
            EndStretch(ref batch[place], ref tallies[first + place], activities[place], tick);
        }
    }

    public void PassedTurnstile(ref Person person, int door, int tick) => _queues!.PassedTurnstile(ref person, door, tick);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Activity ActivityOf(in Person person, QueueTurn turn)
    {
        if (person.Presence == Presence.Leaving)
        {
            return Activity.Out;
        }

        if (person.FinishedTick != Person.None || turn == QueueTurn.BeingServed || (person.Intent == Intent.Holding && turn == QueueTurn.None))
        {
            return Activity.Resting;
        }

        if (person.Intent == Intent.Trapped)
        {
            return Activity.Trapped;
        }

        return columns.LeadsOut(person.Destination) ? Activity.Leaving : Activity.Walking;
    }

    private void EndStretch(ref Person person, ref Tally tally, Activity activity, int tick)
    {
        float share = TimeStretch(person, ref tally, tick);
        if (tick - tally.Since >= _stretchTicks)
        {
            _queues?.Walked(ref person, tally.Since, tally.WasQueueing, share);
        }

        if (activity != tally.Activity || (person.Surface != tally.Surface && activity != Activity.Out))
        {
            log.Statuses.Add(PersonStatus.Of(tick, person.Id, person.Surface, activity, person.Position, tally.Delay, tally.Queueing));
            tally.Delay = 0;
            tally.Queueing = 0;
        }

        if (!PersonStatus.IsOnTheWay(activity))
        {
            tally.WasQueueing = false;
            _queues?.Rested(ref person);
        }

        tally.From = person.Position;
        tally.Since = tick;
        tally.Surface = person.Surface;
        tally.Activity = activity;
    }

    /// <summary>Adds what a person lost on the stretch that ends at a tick, and gives the share of their free pace that they made on it.</summary>
    private float TimeStretch(in Person person, ref Tally tally, int tick)
    {
        if (!PersonStatus.IsOnTheWay(tally.Activity) || tick == tally.Since || person.Speed <= 0)
        {
            return 1;
        }

        float seconds = (tick - tally.Since) * (float)context.Clock.TimeStep;
        float speed = (person.Position - tally.From).Length / seconds;
        float share = speed / FreePace(person, tally.Surface);
        tally.Delay += seconds * Math.Max(0, 1 - share);

        // The last steps before a goal are slow by choice, so a part of a stretch is judged as the one before it was.
        if (tick - tally.Since >= _stretchTicks)
        {
            // Thick smoke slows people as much as a queue does. That is delay, but those who keep the pace that it leaves them are in no queue.
            bool mayBeSlowed = context.Situation.Zones.Length > 0 || setup.Atmosphere is not null;
            bool isSlowedByZone = mayBeSlowed && person.Pace > 0 && speed >= PersonStatus.QueueingShare * person.Pace;
            tally.WasQueueing = share < PersonStatus.QueueingShare && !isSlowedByZone;
        }

        tally.Queueing += tally.WasQueueing ? seconds : 0;
        return share;
    }

    /// <summary>In plan. Those who stand on a running escalator lose no time, so the pace there is that of its steps.</summary>
    private float FreePace(in Person person, int surface)
    {
        var ground = context.Venue.Ground;
        ref readonly var terrain = ref ground.Terrain[surface];
        float belt = terrain.IsEscalator ? terrain.Belt(context.Situation.BeltSpeed(ground.Surfaces[surface])).Length : 0;
        return belt > 0 ? belt : Math.Max(Person.Dawdling, person.Speed * person.SpeedShareOn(terrain));
    }
}
