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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Take(Directives news)
    {
        bool isRoutine = news.Grants.Length + news.Rulings.Length == 0 && _world.Stewarding is null;
        scene.Deferred.Hold();
        for (int first = 0; first < scene.People.All.Length; first += Batch.Size)
        {
            var batch = scene.People.BatchFrom(first);
            var (own, lookers, unstarted) = Rouse(batch.People);
            _foresight?.Prepare(batch.People, lookers);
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
    }

    /// <summary>The sets of the region's own people, of those among them who are due to look at their route and the walls, and of all who have yet to set off.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (ulong Own, ulong Lookers, ulong Unstarted) Rouse(Span<Person> batch)
    {
        var (tick, turns, doorsMoved) = (scene.Tick, _period - 1, scene.Situation.DoorsSince == scene.Tick);
        ulong own = 0, lookers = 0, unstarted = 0;
        for (int i = 0; i < batch.Length; i++)
        {
            ref var person = ref batch[i];
            Cache.ExpectAfter(person, Batch.Size);
            if (person.Presence == Presence.Own && (doorsMoved || (((person.Id + tick) & turns) == 0 && person.Intent != Intent.Holding)))
            {
                person.LookAgainIn = 0;
            }

            own |= BitSet.Of(i, person.Presence == Presence.Own);
            lookers |= BitSet.Of(i, person.LookAgainIn <= 0);
            unstarted |= BitSet.Of(i, person.StartedTick == Person.None);
        }

        return (own, own & lookers, unstarted);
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

    private readonly struct TurnOf(int person) : IComparable<Turn>
    {
        public int CompareTo(Turn other) => person.CompareTo(other.Person);
    }
}
