using System.Numerics;
using System.Runtime.CompilerServices;
using DistCrowd.Engine.Behavior;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Facilities;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Routing;
using DistCrowd.Engine.Runs;

namespace DistCrowd.Engine.Regions;

/// <summary>
/// Has a region's people decide: transitions, goal, route, walls and preferred velocity. Most only carry on as they were,
/// and go through these steps a batch at a time; the others go through them all one by one, with the same outcome.
/// </summary>
internal sealed class Decisions(Scene scene, IFooting footing)
{
    /// <summary>Metres after which someone who has no route to follow looks at the walls again.</summary>
    private const float LookAgainUnrouted = 0.5f;

    private readonly World _world = scene.World;
    private readonly Underfoot _underfoot = new(scene);
    private readonly Foresight? _foresight = scene.World.PlaneWalls is null ? new(scene.World.RouteGraph, scene.Navigator) : null;

    /// <summary>Even those who stand in a queue think again after so many ticks, each at their own moment.</summary>
    private readonly int _period = (int)BitOperations.RoundUpToPowerOf2((uint)scene.World.Clock.TickAt(3));

    /// <summary>People are roused two batches ahead of their turn, so that what they will look at can be fetched meanwhile.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Take(Directives news)
    {
        var people = scene.People;
        Roused next = default, afterNext = default;
        scene.Deferred.Hold();
        for (int first = -2 * Batch.Size; first < people.All.Length; first += Batch.Size)
        {
            (var now, next, afterNext) = (next, afterNext, Rouse(people.From(first + 2 * Batch.Size)));
            _foresight?.FetchLast(people.From(first), now.Lookers);
            _foresight?.FetchSecond(people.From(first + Batch.Size), next.Lookers);
            _foresight?.FetchFirst(people.From(first + 2 * Batch.Size), afterNext.Lookers);
            if (now.Own != 0)
            {
                Take(people.BatchFrom(first), now, news);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Take(Batch batch, in Roused roused, Directives news)
    {
        var (own, lookers, unstarted) = roused;
        bool isRoutine = news.Grants.Length + news.Rulings.Length == 0 && _world.Stewarding is null;
        ulong others = isRoutine ? _world.Behavior.CarryOn(batch, own, scene) : own;
        foreach (int place in new BitSet(lookers & ~others))
        {
            LookAround(ref batch.People[place]);
        }

        foreach (int place in new BitSet(unstarted & own & ~others))
        {
            batch.People[place].NoteStart(scene.Tick);
        }

        _underfoot.Adjust(batch.People, own & ~others);
        foreach (int place in new BitSet(others))
        {
            Decide(ref batch.People[place], news);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Roused Rouse(Span<Person> batch)
    {
        var (tick, turns, doorsMoved) = (scene.Tick, _period - 1, scene.Situation.DoorsSince == scene.Tick);
        ulong own = 0, lookers = 0, unstarted = 0, due = 0;
        foreach (ref readonly var person in new Backwards<Person>(batch))
        {
            Cache.ExpectAfter(person, Batch.Size);
            own = BitSet.Push(own, person.Presence == Presence.Own);
            due = BitSet.Push(due, ((person.Id + tick) & turns) == 0);
            lookers = BitSet.Push(lookers, person.LookAgainIn <= 0);
            unstarted = BitSet.Push(unstarted, person.StartedTick == Person.None);
        }

        foreach (int place in new BitSet(doorsMoved ? own : own & due))
        {
            if (doorsMoved || batch[place].Intent != Intent.Holding)
            {
                (batch[place].LookAgainIn, lookers) = (0, lookers | BitSet.Of(place, true));
            }
        }

        return new(own, own & lookers, unstarted);
    }

    private void Decide(ref Person person, Directives news)
    {
        if (news.Grants.Length > 0 && news.Grants.AsSpan().BinarySearch(new TurnOf(person.Id)) is >= 0 and var grant)
        {
            person.Pass = news.Grants[grant].Door;
        }

        scene.StateAtStart = person.State;
        if (news.Rulings.Length > 0)
        {
            _world.Shared.Deliver(ref person, news.Rulings, scene);
        }

        // Whoever takes a new bearing, as on a change of state, also looks at the walls anew.
        float lookAgainIn = person.LookAgainIn;
        _world.Behavior.Advance(ref person, scene);
        _world.Stewarding?.Adjust(ref person, scene);
        if (lookAgainIn <= 0 || person.LookAgainIn != lookAgainIn)
        {
            LookAround(ref person);
        }

        _underfoot.Adjust(ref person);
        if (scene.Deferred.InTheAir)
        {
            scene.Deferred.Return(ref person);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void LookAround(ref Person person) =>
        person.LookAgainIn = float.MinNative(person.LookAgainIn > 0 ? person.LookAgainIn : LookAgainUnrouted, footing.LookAround(ref person));

    /// <summary>The sets of the region's own people, of those among them who are due to look at their route and the walls, and of all who have yet to set off.</summary>
    private readonly record struct Roused(ulong Own, ulong Lookers, ulong Unstarted);

    private readonly struct TurnOf(int person) : IComparable<Turn>
    {
        public int CompareTo(Turn other) => person.CompareTo(other.Person);
    }
}
