using System.Runtime.CompilerServices;
using DistCrowd.Engine.Behavior;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Numerics;

namespace DistCrowd.Engine.Movement.Avoiding;

/// <summary>Deals a region's people to the lanes of one of Menge's models, and limits how fast they follow what it chooses.</summary>
internal sealed class AvoidingMover<T>(WalkerLimits limits, IAvoidanceKernel<T> kernel) : IMover
    where T : unmanaged, IWide<T>
{
    /// <summary>In a venue, a step is turned along a wall before the centre comes this close.</summary>
    private const float ClosestToWall = 0.05f;

    private readonly Walkers _walkers = new(limits);
    private readonly WalkerLanes<T> _lanes = new();
    private readonly NearestNeighbors<T> _neighbors = new(limits.Sight);
    private readonly LaneWalls<T> _walls = new();
    private LaneRow _velocityX, _velocityY, _facingX, _facingY, _lost;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Move(Scene scene)
    {
        var walls = scene.World.Venue.Plane is null ? _walls : null;
        _walkers.Fill(scene);
        for (var blocks = scene.People.Blocks(T.Lanes); blocks.Advance();)
        {
            var party = new Party<T>(scene, blocks.Current.First, blocks.Current.Count, _walkers, _lanes, _neighbors);
            if (Deal(party, walls))
            {
                T range = _lanes.Wishes.Stepped & limits.NeighborDistance.Of<T>(party.Members, scene);
                _neighbors.Find(party, ref blocks, range, limits.MaxNeighbors.Of<T>(party.Members, scene), walls);
                Follow(kernel.Choose(party), party);
                Collect(party.Members, scene);
            }
        }
    }

    /// <summary>False if all are ghosts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Deal(in Party<T> party, LaneWalls<T>? walls)
    {
        foreach (ref var person in party.Members)
        {
            Cache.ExpectAfter(person);
            if (person.Heading.IsZero && person.Presence == Presence.Own)
            {
                person.Heading = person.Aim.IsZero ? new(1, 0) : person.Aim.Unit;
            }
        }

        if (!_lanes.Wishes.Take(party.Members))
        {
            return false;
        }

        Gathering<T>.Fetch<Walker, WideWalker<T>, WideWalker<T>>(_walkers.All.Slice(party.First, party.Members.Length), [T.Load(LaneRow.Numbers)], new(ref _lanes.Own));
        walls?.Look(_lanes.Wishes, _lanes.Own.Motion.Position, party.Scene.Navigator.Walls);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Follow(in WideVec<T> chosen, in Party<T> party)
    {
        float timeStep = limits.TimeStep;
        ref readonly var wishes = ref _lanes.Wishes;
        WideVec<T> velocity = _lanes.Own.Motion.Velocity, change = chosen - velocity;
        velocity += change * T.Min(limits.MaxAcceleration.Of<T>(party.Members, party.Scene) * timeStep / T.Max(change.Length(), 1e-12f), 1f);
        foreach (ref readonly var wall in _walls.All)
        {
            velocity -= wall.Towards * T.Max(velocity.Dot(wall.Towards) - T.Max(wall.Distance - ClosestToWall, 0f) * (1 / timeStep), 0f);
        }

        // Slower than a third of their free speed, people face more and more where they want to go.
        T speed = velocity.Length(), moving = speed > 1e-6f, share = T.Min(T.Sqrt(speed * 3f / T.Max(wishes.Speed, 1e-6f)), 1f);
        velocity = new(velocity.X & moving, velocity.Y & moving);
        var facing = wishes.Heading;
        var wanted = velocity.Unit() * share + wishes.Aim * ((T)1f - share);
        wanted = WideVec<T>.Select(wanted.Dot(wanted) > 1e-8f, wanted.Unit(), facing);
        var turn = WideMath<T>.Direction(T.Min(limits.MaxTurnRate.Of<T>(party.Members, party.Scene) * (timeStep * MathF.PI / 180), MathF.PI));
        var turned = facing * turn.X + facing.Left() * T.Select(facing.Cross(wanted) < 0f, -turn.Y, turn.Y);
        facing = WideVec<T>.Select(facing.Dot(wanted) < turn.X, turned.Unit(), wanted);

        T.Store((T)1f - velocity.Dot(wishes.Aim) / T.Max(wishes.Pace, Person.Dawdling), ref _lost);
        T.Store(velocity.X, ref _velocityX);
        T.Store(velocity.Y, ref _velocityY);
        T.Store(facing.X, ref _facingX);
        T.Store(facing.Y, ref _facingY);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Collect(Span<Person> members, Scene scene)
    {
        for (int i = 0; i < members.Length; i++)
        {
            ref var person = ref members[i];
            int lane = LaneRow.Index(i);
            if (person.Presence == Presence.Own)
            {
                (person.Velocity, person.Heading) = (new(_velocityX[lane], _velocityY[lane]), new(_facingX[lane], _facingY[lane]));
                (person.Course, person.SeenStream) = (person.Pace > 0 ? person.Aim : default, person.Stream);
                person.Hindrance = person.Pace > Person.Dawdling ? person.HindranceAfter(_lost[lane], limits.TimeStep) : 0;
                if (limits.WantedWord >= 0)
                {
                    scene.Memory<Vec>(ref person, limits.WantedWord) = person.Aim * person.Pace;
                }
            }
        }
    }
}
