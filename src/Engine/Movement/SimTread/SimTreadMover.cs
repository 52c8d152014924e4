using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DistCrowd.Engine.Behavior;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Movement.Rigid;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Regions;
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
    private readonly Discs<T> _bodies = new();
    private readonly List<Edge> _walls = [];
    private readonly List<ConflictAreas<T>> _areas = [];
    private readonly List<(ConflictAreas<T> Areas, uint Lanes)> _inConflict = [];
    private readonly float[] _toWalls;
    private Walker[] _walkers = [];
    private int _blocks;

    public SimTreadMover(SimTreadModel settings, float longest, float timeStep, Chance chance)
    {
        (_rounds, _longest, _timeStep, _trials, _gait) = (settings.Rounds, longest, timeStep, new(settings, timeStep), new(timeStep, chance, settings.Jostle));
        (_counterflow, _fan, _toWalls) = (new(settings.KeepRight), new(_trials.Degrees), new float[_trials.Degrees.Length]);
        Compass = new DistanceMap((float)settings.GridSpacing);
    }

    public ICompass Compass { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Move(Scene scene)
    {
        var people = scene.People.All;
        _bodies.Fill(people);
        _counterflow.Survey(people);
        (_walkers, _blocks) = (_walkers.Length < people.Length ? new Walker[people.Length + people.Length / 8] : _walkers, 0);
        foreach (var block in scene.People.Blocks(T.Lanes))
        {
            if (_blocks == _areas.Count)
            {
                _areas.Add(new());
            }

            var areas = _areas[_blocks++];
            areas.Begin(block.First);
            _counterflow.Look(scene, block);
            for (int i = block.First; i < block.First + block.Count; i++)
            {
                if (people[i] is { Presence: Presence.Own, Pace: > 0 })
                {
                    LookAround(scene, people[i], i, block.Near);
                    areas.Place(i - block.First, people[i], _walkers[i].Downhill, _walkers[i].FullStep + _trials.LongestArea);
                    Propose(scene.Proposals.All, areas, i, round: 0);
                }
                else if (people[i].Presence == Presence.Leaving)
                {
                    scene.Proposals.All[i] = new(_gait.WalkOn(ref people[i], _longest), IsFirm: true);
                }
            }

            areas.Gather(_bodies, block.Near, _longest);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Settle(Scene scene, int round)
    {
        var proposals = scene.Proposals.All;
        _inConflict.Clear();
        foreach (var areas in CollectionsMarshal.AsSpan(_areas)[.._blocks])
        {
            if (areas.InConflict(proposals, round) is not 0 and var lanes)
            {
                _inConflict.Add((areas, lanes));
            }
        }

        foreach (var (areas, lanes) in _inConflict)
        {
            for (uint rest = lanes; rest != 0; rest &= rest - 1)
            {
                int index = areas.First + BitOperations.TrailingZeroCount(rest);
                _walkers[index].Open &= round + 1 < _rounds ? _walkers[index].Open - 1 : 0;
                Propose(proposals, areas, index, round + 1);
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

    /// <summary>Finds which trials are open at all, and to which side the first sweep goes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LookAround(Scene scene, in Person person, int index, in NearRanges near)
    {
        ref var walker = ref _walkers[index];
        (walker.Downhill, walker.FullStep) = (_gait.Jostle(person, scene.Tick) ?? _counterflow.Aim(person, index), float.MinNative(person.Pace * _timeStep, _longest));
        float range = walker.FullStep + _trials.LongestArea;
        Edge.Gather(scene, person, scene.World.Venue.Ground.NearWalls[person.Cell], range + person.Radius + Fan<T>.Spare, _walls);
        _fan.Open(walker.Downhill);
        _fan.StopAt(CollectionsMarshal.AsSpan(_walls), person.Radius);
        _fan.Free.CopyTo(_toWalls);
        _fan.StopAt(_bodies, index, _bodies.Near(index, range + person.Radius + Fan<T>.Spare, near));
        walker.LeftFirst = Trials.LeftIsFreer(_fan.Free, range);
        walker.Open = _trials.Open(_toWalls, _fan.Free, walker.FullStep, walker.LeftFirst);
    }

    /// <summary>Takes the first trial that is left, or stays put.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Propose(Span<Proposal> proposals, ConflictAreas<T> areas, int index, int round)
    {
        ref var walker = ref _walkers[index];
        var area = walker.Open == 0 ? default : _trials.Path(BitOperations.TrailingZeroCount(walker.Open), walker.Downhill, walker.FullStep, walker.LeftFirst);
        proposals[index] = new(area.From, (short)round);
        areas.Set(index - areas.First, area);
    }

    private struct Walker
    {
        /// <summary>The trials that are left, the present one lowest; none for someone who stays put.</summary>
        public ulong Open;
        public Vec Downhill;
        public float FullStep;
        public bool LeftFirst;
    }
}
