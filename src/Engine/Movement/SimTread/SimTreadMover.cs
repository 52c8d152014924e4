using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DistCrowd.Engine.Behavior;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Movement.Rigid;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Routing;

namespace DistCrowd.Engine.Movement.SimTread;

/// <summary>One tick of SimTread. Each round tests everybody against the tentative positions of the round before, and then those in conflict take their next trial.</summary>
internal sealed class SimTreadMover<T> : ISettler
    where T : unmanaged, IWide<T>
{
    private readonly int _rounds;
    private readonly float _longest, _timeStep;
    private readonly Trials _trials;
    private readonly Fan<T> _fan;
    private readonly Gait _gait;
    private readonly Counterflow<T> _counterflow;
    private readonly Rivals<T> _rivals;
    private readonly Discs<T> _bodies = new();
    private readonly Tentatives _tentatives = new();
    private readonly List<Edge> _walls = [];
    private readonly List<ConflictAreas<T>> _areas = [];
    private Walker[] _walkers = [];

    public SimTreadMover(SimTreadModel settings, float longest, float timeStep, Chance chance)
    {
        (_rounds, _longest, _timeStep, _trials, _gait) = (settings.Rounds, longest, timeStep, new(settings, timeStep), new(timeStep, chance, settings.Jostle));
        (_counterflow, _fan, _rivals) = (new(settings.KeepRight), new(_trials.Degrees), new(longest, timeStep));
        Compass = new DistanceMap((float)settings.GridSpacing);
    }

    public ICompass Compass { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Move(Scene scene)
    {
        var people = scene.People.All;
        _bodies.Fill(people);
        _tentatives.Begin(people.Length);
        _counterflow.Survey(people);
        _walkers = _walkers.Length < people.Length ? new Walker[people.Length + people.Length / 8] : _walkers;
        _areas.Clear();
        _rivals.Survey(people);
        foreach (var block in scene.People.Blocks(T.Lanes))
        {
            var areas = new ConflictAreas<T> { Block = block, HasChanged = true };
            TakeAim(scene, ref areas);
            if (areas.Moving != 0)
            {
                bool anyTouch = _rivals.Gather(ref areas);
                for (uint rest = areas.Moving; rest != 0; rest &= rest - 1)
                {
                    LookAround(scene, block.First, BitOperations.TrailingZeroCount(rest));
                }

                areas.Touching = anyTouch ? _rivals.SetTouchingApart() : default;
                Propose(scene.Proposals.All, ref areas, areas.Moving, round: 0);
                _areas.Add(areas);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Settle(Scene scene, int round)
    {
        var proposals = scene.Proposals.All;
        if (_tentatives.Update(proposals, round))
        {
            foreach (ref var areas in CollectionsMarshal.AsSpan(_areas))
            {
                // Areas that were free stay so until they, or a body, move.
                if (areas.Moving != 0 && (areas.HasChanged || _tentatives.AnyMoved(areas.Block.Near, round)))
                {
                    uint lanes = areas.InConflict(_rivals, _tentatives.All);
                    Propose(proposals, ref areas, lanes, round + 1);
                    areas.HasChanged = lanes != 0;
                }
            }
        }

        var people = round + 1 == _rounds ? scene.People.All : [];
        for (int i = 0; i < people.Length; i++)
        {
            if (people[i].Presence == Presence.Own && !proposals[i].IsFirm)
            {
                _gait.Take(ref people[i], proposals[i].Step);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeAim(Scene scene, ref ConflictAreas<T> areas)
    {
        var people = scene.People.All;
        _counterflow.Look(scene, areas.Block);
        for (int lane = 0, i = areas.Block.First; lane < areas.Block.Count; lane++, i++)
        {
            ref var person = ref people[i];
            _tentatives.Place(i, person);
            if (person is { Presence: Presence.Own, Pace: > 0 })
            {
                var downhill = _gait.Jostle(person, scene.Tick) ?? _counterflow.Aim(person, i);
                float fullStep = float.MinNative(person.Pace * _timeStep, _longest);
                (_walkers[i].Position, _walkers[i].Downhill, _walkers[i].FullStep) = (person.Position, downhill, fullStep);
                _rivals.Place(lane, person, downhill, fullStep + _trials.LongestArea);
                areas.Admit(lane, person.Radius);
            }
            else if (person.Presence == Presence.Leaving)
            {
                scene.Proposals.All[i] = new(_gait.WalkOn(ref person, _longest), IsFirm: true);
            }
        }
    }

    /// <summary>Finds to which side the first sweep goes, and which trials keep their area off the walls and their body off those who stand in its way now.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LookAround(Scene scene, int first, int lane)
    {
        ref readonly var person = ref scene.People.All[first + lane];
        ref var walker = ref _walkers[first + lane];
        (float range, ulong rightFirst, ulong leftFirst) = (walker.FullStep + _trials.LongestArea, ulong.MaxValue, ulong.MaxValue);
        Edge.Gather(scene, person, scene.World.Venue.Ground.NearWalls[person.Cell], range + person.Radius + Fan<T>.Spare, _walls);
        _fan.Open(walker.Downhill);
        if (_walls.Count > 0)
        {
            _fan.StopAt(CollectionsMarshal.AsSpan(_walls), person.Radius);
            (rightFirst, leftFirst) = (_trials.Open(_fan, walker.FullStep, leftFirst: false, ofBarriers: true), _trials.Open(_fan, walker.FullStep, leftFirst: true, ofBarriers: true));
        }

        _fan.StopAt(_bodies, first + lane, _rivals.Of(lane));
        walker.LeftFirst = _trials.LeftIsFreer(_fan.Free, range);
        walker.Open = _trials.Open(_fan, walker.FullStep, walker.LeftFirst, ofBarriers: false) & (walker.LeftFirst ? leftFirst : rightFirst);
    }

    /// <summary>Has some lanes take the first trial that they have left, or stay put.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Propose(Span<Proposal> proposals, ref ConflictAreas<T> areas, uint lanes, int round)
    {
        var (walkers, trials, tentatives, first, allowed) = (_walkers, _trials, _tentatives, areas.Block.First, round < _rounds ? ulong.MaxValue : 0);
        for (; lanes != 0; lanes &= lanes - 1)
        {
            int lane = BitOperations.TrailingZeroCount(lanes);
            ref var walker = ref walkers[first + lane];
            Vec step = default;
            if ((walker.Open & allowed) == 0)
            {
                areas.Moving &= ~(1u << lane);
            }
            else
            {
                var (direction, length, area) = trials.Path(BitOperations.TrailingZeroCount(walker.Open), walker.Downhill, walker.FullStep, walker.LeftFirst);
                step = direction * length;
                areas.Set(lane, walker.Position + step, direction, area);
                walker.Open &= walker.Open - 1;
            }

            proposals[first + lane] = new(step, (short)round);
            tentatives.Note(first + lane, walker.Position + step);
        }
    }

    private struct Walker
    {
        /// <summary>The trials that are left, the next one lowest.</summary>
        public ulong Open;
        public Vec Position, Downhill;
        public float FullStep;
        public bool LeftFirst;
    }
}
