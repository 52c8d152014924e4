using System.Runtime.CompilerServices;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.People;

namespace DistCrowd.Engine.Movement.Avoiding;

/// <summary>Fills a region's people into the vector lanes of one of Menge's models, and limits how fast they follow what it chooses.</summary>
internal sealed class AvoidingMover<T>(WalkerLimits limits, IAvoidanceKernel<T> kernel) : IMover
    where T : unmanaged, IWide<T>
{
    /// <summary>In a venue, a step is turned along a wall before the centre comes this close.</summary>
    private const float ClosestToWall = 0.05f;

    private readonly Walkers _walkers = new(limits);
    private readonly WalkerLanes<T> _lanes = new();
    private readonly NearestNeighbors<T> _neighbors = new(limits.Sight);
    private readonly LaneWalls<T> _walls = new();
    private readonly int[] _indexes = new int[T.Lanes];
    private readonly WideVec<T> _commonTurn = Turn(limits.MaxTurnRate.Shared, limits.TimeStep);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Move(MoveContext context)
    {
        var walls = context.Venue.Plane is null ? _walls : null;
        _walkers.Fill(context);
        for (var blocks = context.People.Blocks(T.Lanes); blocks.Advance();)
        {
            var avoiders = new AvoidingBlock<T>(context, blocks.Current.First, blocks.Current.Count, _walkers, _lanes, _neighbors);
            var indexes = context.People.IndexesOf(blocks.Current, _indexes);
            if (Deal(avoiders, indexes, walls))
            {
                T range = _lanes.Wishes.Stepped & limits.NeighborDistance.Of(avoiders);
                _neighbors.Find(avoiders, ref blocks, range, limits.MaxNeighbors.Of(avoiders), walls);
                Follow(kernel.Choose(avoiders), avoiders);
                _lanes.Wishes.Give(context.People.WithSpare, indexes);
                NoteWishes(avoiders);
            }
        }
    }

    /// <summary>The most that people turn in a tick, at so many degrees a second.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static WideVec<T> Turn(T rate, float timeStep) => WideMath<T>.Direction(T.Min(rate * (timeStep * MathF.PI / 180), MathF.PI));

    /// <summary>Turns the people in the given lanes, who have no heading yet, to face where they aim.</summary>
    private static void Face(BlockMembers members, ulong people)
    {
        foreach (int lane in new BitSet(people))
        {
            members[lane].Heading = members[lane].Aim.IsZero ? new(1, 0) : members[lane].Aim.Unit;
        }
    }

    /// <summary>False if all are ghosts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Deal(in AvoidingBlock<T> avoiders, ReadOnlySpan<int> indexes, LaneWalls<T>? walls)
    {
        ref var wishes = ref _lanes.Wishes;
        var people = avoiders.Scene.People;
        people.Prefetch(avoiders.First + avoiders.Count, T.Lanes);
        wishes.Take(people.WithSpare, indexes, avoiders.Count);
        if (!T.Any(wishes.Stepped))
        {
            return false;
        }

        T unturned = wishes.Stepped & T.IsEmpty(T.Abs(wishes.Heading.X | wishes.Heading.Y));
        if (T.Any(unturned))
        {
            Face(avoiders.Members, T.Bits(unturned));
            wishes.Take(people.WithSpare, indexes, avoiders.Count);
        }

        Gathering<T>.Fetch<Walker, WideWalker<T>, WideWalker<T>>(
            _walkers.All.Slice(avoiders.First, avoiders.Count),
            [T.Load(LaneRow.Numbers)],
            new(ref _lanes.Own));
        walls?.Look(wishes, avoiders.Scene.Walls);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Follow(in WideVec<T> chosen, in AvoidingBlock<T> avoiders)
    {
        float timeStep = limits.TimeStep;
        ref var wishes = ref _lanes.Wishes;
        WideVec<T> velocity = _lanes.Own.Motion.Velocity;
        WideVec<T> change = chosen - velocity;
        velocity += change * T.Min(limits.MaxAcceleration.Of(avoiders) * timeStep / T.Max(change.Length(), 1e-12f), 1f);
        foreach (ref readonly var wall in _walls.All)
        {
            velocity -= wall.Towards * T.Max(velocity.Dot(wall.Towards) - T.Max(wall.Distance - ClosestToWall, 0f) * (1 / timeStep), 0f);
        }

        // Slower than a third of their free speed, people face more and more where they want to go.
        T speed = velocity.Length();
        T moving = speed > 1e-6f;
        T share = T.Min(T.Sqrt(speed * 3f / T.Max(wishes.Speed, 1e-6f)), 1f);
        velocity &= moving;
        var facing = wishes.Heading;
        var wanted = velocity.Unit() * share + wishes.Aim * ((T)1f - share);
        wanted = WideVec<T>.Select(wanted.Dot(wanted) > 1e-8f, wanted.Unit(), facing);
        var turn = limits.MaxTurnRate.Varies ? Turn(limits.MaxTurnRate.Of(avoiders), timeStep) : _commonTurn;
        var turned = facing * turn.X + facing.Left() * T.Select(facing.Cross(wanted) < 0f, -turn.Y, turn.Y);
        facing = WideVec<T>.Select(facing.Dot(wanted) < turn.X, turned.Unit(), wanted);

        T walks = wishes.Pace > 0f;
        T lost = (T)1f - velocity.Dot(wishes.Aim) / T.Max(wishes.Pace, Person.Dawdling);
        wishes.Set(ref wishes.Velocity, velocity);
        wishes.Set(ref wishes.Heading, facing);
        wishes.Set(ref wishes.Course, wishes.Aim & walks);
        wishes.Set(ref wishes.SeenStream, wishes.Stream);
        wishes.Set(ref wishes.Hindrance, wishes.HindranceAfter(lost, timeStep) & (wishes.Pace > Person.Dawdling));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void NoteWishes(in AvoidingBlock<T> avoiders)
    {
        foreach (int lane in new BitSet(limits.WantedVelocities is null ? 0 : T.Bits(_lanes.Wishes.Stepped)))
        {
            ref var person = ref avoiders.Members[lane];
            limits.WantedVelocities!.Value.Of(ref person, avoiders.Scene) = person.Aim * person.Pace;
        }
    }
}
