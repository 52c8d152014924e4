using System.Numerics;
using System.Runtime.CompilerServices;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.People;
using DistCrowd.Engine.Routing;
using DistCrowd.Engine.Stages;

namespace DistCrowd.Engine.Regions.Deciding;

/// <summary>
/// Deals a region's people into batches, and picks out in each who has to decide and who has to look at their route.
/// It reads each person's wake tick, and sets the distance to their next look to zero where that is due.
/// </summary>
internal sealed class WakeList(RegionState state, Inbox inbox, RoutePrefetcher? prefetcher)
{
    /// <summary>Even those in a queue look at their route again, each at their own moment, after this share of the time that a field lasts.</summary>
    private const double SecondThoughts = 0.75;

    /// <summary>Those who have not moved since their last look do so this many times less often. It is a power of two.</summary>
    private const int RarerWhenStill = 4;

    /// <summary>Faster than this, in m/s, people take a bearing every few seconds by the distance that they cover.</summary>
    private const float Walking = 0.4f;

    private readonly int _period =
        (int)BitOperations.RoundUpToPowerOf2((uint)state.Setup.Clock.TickAt(SecondThoughts * Crowding.Renewal(state.Setup.Venue.Ground)));

    private int _first;
    private Selection _next;
    private Selection _afterNext;

    public void Begin()
    {
        _first = -2 * Batch.Size;
        _next = default;
        _afterNext = default;
    }

    /// <summary>People are picked out two batches ahead of their turn, so that what they will look at can be fetched meanwhile.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Next(out Batch batch)
    {
        var people = state.People;
        while (_first < people.All.Length)
        {
            int first = _first;
            var now = _next;
            _first += Batch.Size;
            _next = _afterNext;
            _afterNext = SelectDue(people.From(first + 2 * Batch.Size));
            prefetcher?.FetchLast(people.From(first), now.Lookers);
            prefetcher?.FetchSecond(people.From(first + Batch.Size), _next.Lookers);
            prefetcher?.FetchFirst(people.From(first + 2 * Batch.Size), _afterNext.Lookers);
            if (now.Own != 0)
            {
                batch = new(people.From(first)) { Own = now.Own, Due = now.Due, Lookers = now.Lookers };
                return true;
            }
        }

        batch = default;
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Selection SelectDue(Span<Person> batch)
    {
        int tick = state.Tick;
        int periodMask = _period - 1;
        ulong own = 0, awake = 0, timed = 0, lookers = 0, reconsidering = 0;
        foreach (ref readonly var person in new ReverseEnumerator<Person>(batch))
        {
            Cache.PrefetchAfter(person, Batch.Size);
            own = BitSet.Push(own, person.Presence == Presence.Own);
            awake = BitSet.Push(awake, person.WakeTick <= tick);
            timed = BitSet.Push(timed, person.WakeTick != Person.Never);
            lookers = BitSet.Push(lookers, person.LookAgainIn <= 0);
            reconsidering = BitSet.Push(reconsidering, ((person.Id + tick) & periodMask) == 0);
        }

        bool waysChanged = state.Situation.DoorsSince == tick;
        foreach (int place in new BitSet(waysChanged ? own : own & reconsidering))
        {
            if (waysChanged || Reconsiders(batch[place], tick))
            {
                batch[place].LookAgainIn = 0;
                lookers |= BitSet.Of(place, true);
            }
        }

        ulong due = state.SignalsChanged ? own : own & (awake | inbox.Addressees(batch));
        state.Report.IsWaitingForTime |= (own & ~due & timed) != 0;
        return new(own, due, own & lookers);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Reconsiders(in Person person, int tick)
    {
        bool looksOftenAnyway = person.KeptRoute == KeptRoute.None && person.Velocity.LengthSquared > Walking * Walking;
        bool hasNotMovedSince = person.StillTicks >= _period;
        return person.Intent != Intent.Holding && !looksOftenAnyway && (!hasNotMovedSince || ((person.Id + tick) & (RarerWhenStill * _period - 1)) == 0);
    }

    private readonly record struct Selection(ulong Own, ulong Due, ulong Lookers);
}
