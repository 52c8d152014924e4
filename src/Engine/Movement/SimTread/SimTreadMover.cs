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

/// <summary>
/// One tick of SimTread. Each round tests everybody against the tentative positions of the round before, and
/// those in conflict take their next trial. Only those round whom something has changed need the test again.
/// </summary>
internal sealed class SimTreadMover<T> : ISettler
    where T : unmanaged, IWide<T>
{
    private readonly int _rounds;
    private readonly float _longest, _timeStep;
    private readonly Trials _trials;
    private readonly Fan<T> _fan;
    private readonly Gait _gait;
    private readonly Counterflow _counterflow;
    private readonly Discs<T> _bodies = new();
    private readonly List<Edge> _walls = [];
    private readonly List<Neighbor> _neighbors = [];
    private readonly List<int> _due = [], _atBorder = [], _inConflict = [];
    private readonly float[] _toWalls;
    private Walker[] _walkers = [];

    public SimTreadMover(SimTreadModel settings, float longest, float timeStep, Chance chance)
    {
        (_rounds, _longest, _timeStep, _trials, _gait) = (settings.Rounds, longest, timeStep, new(settings, timeStep), new(timeStep, chance, settings.Jostle));
        (_counterflow, _fan, _toWalls) = (new(settings.KeepRight), new(_trials.Degrees), new float[_trials.Degrees.Length]);
        Compass = new DistanceMap((float)settings.GridSpacing);
    }

    public ICompass Compass { get; }

    public void Move(Scene scene)
    {
        var people = scene.People.All;
        _bodies.Fill(people);
        _counterflow.Survey(people);
        _walkers = _walkers.Length < people.Length ? new Walker[people.Length + people.Length / 8] : _walkers;
        Array.Clear(_walkers, 0, people.Length);
        _neighbors.Clear();
        _due.Clear();
        _atBorder.Clear();
        foreach (var block in scene.People.Blocks(VectorLanes.Most))
        {
            for (int i = block.First; i < block.First + block.Count; i++)
            {
                if (people[i] is { Presence: Presence.Own, Pace: > 0 })
                {
                    LookAround(scene, i, block.Near);
                    Propose(scene.Proposals.All, i, round: 0);
                }
                else if (people[i].Presence == Presence.Leaving)
                {
                    scene.Proposals.All[i] = new(_gait.WalkOn(ref people[i]), IsFirm: true);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Settle(Scene scene, int round)
    {
        var proposals = scene.Proposals.All;

        // A ghost's new trial comes with no word of whom it concerns.
        foreach (int index in _atBorder)
        {
            Recall(index);
        }

        _inConflict.Clear();
        foreach (int index in _due)
        {
            _walkers[index].IsDue = false;
            if (IsInConflict(_walkers[index], proposals))
            {
                _inConflict.Add(index);
            }
        }

        _due.Clear();
        foreach (int index in _inConflict)
        {
            ref var walker = ref _walkers[index];
            walker.Open &= round + 1 < _rounds ? walker.Open - 1 : 0;
            Propose(proposals, index, round + 1);
            foreach (ref readonly var neighbor in NeighborsOf(walker))
            {
                Recall(neighbor.Index);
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

    /// <summary>Notes whom a person could meet in this tick, and which trials are open at all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LookAround(Scene scene, int index, in NearRanges near)
    {
        var people = scene.People.All;
        ref readonly var person = ref people[index];
        ref var walker = ref _walkers[index];
        walker.Downhill = _gait.Jostle(person, scene.Tick) ?? _counterflow.Aim(scene, person, _bodies, index, near);
        (walker.FullStep, walker.FirstNeighbor) = (float.MinNative(person.Pace * _timeStep, _longest), _neighbors.Count);
        float range = walker.FullStep + _trials.LongestArea;
        Edge.Gather(scene, person, scene.World.Venue.Ground.NearWalls[person.Cell], range + person.Radius + Fan<T>.Spare, _walls);
        _fan.Open(walker.Downhill);
        _fan.StopAt(CollectionsMarshal.AsSpan(_walls), person.Radius);
        _fan.Free.CopyTo(_toWalls);

        // The margin is the same for all, so that whoever can meet a person is on that person's list too.
        bool seesGhost = false;
        foreach (int other in _bodies.Near(index, 2 * _longest + _trials.LongestArea + person.Radius + 0.01f, near))
        {
            var offset = _bodies.Center(other) - person.Position;
            float contact = person.Radius + _bodies.Radius(other), padded = contact + Fan<T>.Spare / 2;
            _neighbors.Add(new(other, offset, float.MinNative(padded * padded, offset.LengthSquared * 0.9999f)));
            _fan.StopAt(offset, contact);
            seesGhost |= people[other].Presence == Presence.Ghost;
        }

        (walker.NeighborCount, walker.LeftFirst) = (_neighbors.Count - walker.FirstNeighbor, Trials.LeftIsFreer(_fan.Free, range));
        walker.Open = _trials.Open(_toWalls, _fan.Free, walker.FullStep, walker.LeftFirst);
        if (seesGhost)
        {
            _atBorder.Add(index);
        }
    }

    /// <summary>Takes the first trial that is left, or stays put.</summary>
    private void Propose(Span<Proposal> proposals, int index, int round)
    {
        ref var walker = ref _walkers[index];
        walker.Area = walker.Open == 0 ? default : _trials.Path(BitOperations.TrailingZeroCount(walker.Open), walker.Downhill, walker.FullStep, walker.LeftFirst);
        proposals[index] = new(walker.Area.From, (short)round);
        Recall(index);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Recall(int index)
    {
        if (_walkers[index] is { IsDue: false, Open: not 0 })
        {
            _walkers[index].IsDue = true;
            _due.Add(index);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool IsInConflict(in Walker walker, ReadOnlySpan<Proposal> proposals)
    {
        Vec from = walker.Area.From, along = walker.Area.To - from;
        float perSquared = 1 / float.MaxNative(along.LengthSquared, 1e-12f);
        foreach (ref readonly var neighbor in walker.Open == 0 ? [] : NeighborsOf(walker))
        {
            var body = neighbor.Offset + proposals[neighbor.Index].Step - from;
            if ((body - along * float.MinNative(float.MaxNative(body.Dot(along) * perSquared, 0), 1)).LengthSquared < neighbor.SquaredContact)
            {
                return true;
            }
        }

        return false;
    }

    private ReadOnlySpan<Neighbor> NeighborsOf(in Walker walker) => CollectionsMarshal.AsSpan(_neighbors).Slice(walker.FirstNeighbor, walker.NeighborCount);

    private readonly record struct Neighbor(int Index, Vec Offset, float SquaredContact);

    private struct Walker
    {
        /// <summary>The trials that are left, the present one lowest; none for someone who stays put.</summary>
        public ulong Open;

        /// <summary>The conflict area is the body, swept along this line from the tentative position.</summary>
        public Edge Area;
        public Vec Downhill;
        public float FullStep;
        public int FirstNeighbor, NeighborCount;
        public bool LeftFirst, IsDue;
    }
}
