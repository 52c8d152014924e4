using System.Runtime.CompilerServices;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Regions;
using static DistCrowd.Engine.Movement.Headway.HeadwayRules;

namespace DistCrowd.Engine.Movement.Headway;

/// <summary>
/// One tick of the headway model for a block of people, one to a lane. Each neighbour in turn is shown
/// to all lanes; a lane that does not see them adds an exact zero, so the blocks' make-up changes nothing.
/// </summary>
internal sealed class HeadwayKernel<T>(float reach, float timeStep)
    where T : unmanaged, IWide<T>
{
    private const float Unseen = 1000;
    private static readonly float[] LaneNumbers = [.. Enumerable.Range(0, VectorLanes.Most).Select(lane => (float)lane)];

    private Neighbor[] _neighbors = new Neighbor[256];
    private int _neighborCount;

    public LaneWalls<T> Walls { get; } = new();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(Bodies bodies, in Block block, HeadwayLanes lanes)
    {
        WideVec<T> aim = WideVec<T>.Load(lanes.AimX, lanes.AimY, 0), before = WideVec<T>.Load(bodies.HeadingX, bodies.HeadingY, block.First);
        T pace = T.Load(lanes.Pace, 0), radius = T.Load(bodies.Radius, block.First), timeGap = T.Max(T.Load(lanes.TimeGap, 0), timeStep);

        Walls.Look();
        FindNeighbors(bodies, block, T.Load(lanes.Stepped, 0) > 0f);
        var wanted = (aim + aim.Left() * Swerving(bodies, block.First, aim, pace, timeGap)).Unit();
        var turned = WideVec<T>.Select(before.Dot(aim) > -0.7f, before + (wanted - before) * Math.Min(1, timeStep / TurningTime), wanted).Unit();
        var heading = AlongWalls(turned, radius, pace);
        var speed = Speed(bodies, heading.Unit(), radius, pace, timeGap, out var easing);
        var velocity = KeepApart(OffWalls(heading.Unit() * (speed * T.Min(heading.Length() * 3f, 1f)) + easing, radius, pace, easing));

        T.Store(velocity.X, lanes.VelocityX, 0);
        T.Store(velocity.Y, lanes.VelocityY, 0);
        T.Store(turned.X, lanes.HeadingX, 0);
        T.Store(turned.Y, lanes.HeadingY, 0);
        T.Store((T)1f - speed / T.Max(pace, 1e-6f), lanes.Lost, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindNeighbors(Bodies bodies, in Block block, T stepped)
    {
        var position = WideVec<T>.Load(bodies.X, bodies.Y, block.First);
        T height = T.Load(bodies.Z, block.First), lane = T.Load(LaneNumbers, 0), reachSquared = reach * reach;
        if (_neighbors.Length < block.NearCount)
        {
            _neighbors = new Neighbor[2 * block.NearCount];
        }

        int count = 0;
        foreach (var (first, end) in block.Near)
        {
            for (int other = first; other < end; other++)
            {
                var offset = new WideVec<T>(bodies.X[other], bodies.Y[other]) - position;
                T squared = offset.Dot(offset), order = (T)(other - block.First) - lane;
                T seen = stepped & (squared < reachSquared) & (T.Abs(height - bodies.Z[other]) < Bodies.SameLevel) & (T.Abs(order) > 0.5f);
                if (!T.Any(seen) || !T.Any(seen &= ~Walls.Hide(offset)))
                {
                    continue;
                }

                // Two on one spot part along a line that their order gives them.
                T apart = squared > 1e-10f, distance = T.Max(T.Sqrt(squared), 1e-5f), away = T.Select(order > 0f, 1f, -1f);
                var towards = WideVec<T>.Select(apart, offset * ((T)1f / distance), new(away * 0.8f, away * 0.6f));
                _neighbors[count++] = new(other, towards, T.Select(seen, distance, Unseen));
            }
        }

        _neighborCount = count;
    }

    /// <summary>The sum of the sideways pushes, to the left of the aim, away from where those ahead will be.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Swerving(Bodies bodies, int first, WideVec<T> aim, T pace, T timeGap)
    {
        var velocity = WideVec<T>.Load(bodies.VelocityX, bodies.VelocityY, first);
        T radius = T.Load(bodies.Radius, first), perGap = (T)1f / timeGap, sum = 0f;
        foreach (ref readonly var neighbor in _neighbors.AsSpan(0, _neighborCount))
        {
            int other = neighbor.Index;
            WideVec<T> otherVelocity = new(bodies.VelocityX[other], bodies.VelocityY[other]), otherHeading = new(bodies.HeadingX[other], bodies.HeadingY[other]);
            T contact = radius + bodies.Radius[other], ahead = aim.Dot(neighbor.Towards), alike = aim.Dot(otherHeading);
            T expected = neighbor.Distance + (otherVelocity - velocity).Dot(neighbor.Towards) * Anticipation;
            T push = Fade(T.Max(expected - contact, 0f) * (1 / SwerveRange)) * (((T)3f - alike) * (Swerve / 2));

            // Someone slower in the lane is worth going round, the more so the nearer they are to holding us up.
            T beside = aim.Cross(neighbor.Towards) * neighbor.Distance;
            T cost = pace - T.Max(aim.Dot(otherVelocity), (neighbor.Distance - contact) * perGap * 0.5f);
            push += (T.Abs(beside) < contact) & (T.Max(cost, 0f) * Overtaking);

            // People who meet dead ahead both keep right.
            T side = beside + aim.Cross(otherVelocity) * Anticipation + ((alike < 0.5f) & 0.05f);
            sum += (ahead > 0f) & (neighbor.Distance < Unseen) & T.Select(side > 0f, -push, push);
        }

        return T.Min(T.Max(sum, -SharpestSwerve), SharpestSwerve);
    }

    /// <summary>Drops the part of a heading that would take the shoulder into a wall within this tick.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private WideVec<T> AlongWalls(WideVec<T> heading, T radius, T pace)
    {
        T perStep = (T)1f / T.Max(pace * timeStep, 1e-6f);
        for (int i = 0; i < Walls.Count; i++)
        {
            ref readonly var wall = ref Walls[i];
            heading -= wall.Towards * T.Max(heading.Dot(wall.Towards) - T.Max(wall.Distance - radius * WallShare, 0f) * perStep, 0f);
        }

        return heading;
    }

    /// <summary>The speed that the gaps in the lane allow, and the velocity that eases overlap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Speed(Bodies bodies, WideVec<T> heading, T radius, T pace, T timeGap, out WideVec<T> easing)
    {
        T speed = pace, perGap = (T)1f / timeGap, walking = pace > 0f;
        WideVec<T> overlap = default;
        foreach (ref readonly var neighbor in _neighbors.AsSpan(0, _neighborCount))
        {
            int other = neighbor.Index;
            var otherHeading = new WideVec<T>(bodies.HeadingX[other], bodies.HeadingY[other]);
            T contact = radius + bodies.Radius[other], gap = neighbor.Distance - contact, ahead = heading.Dot(neighbor.Towards);
            T inLane = (ahead > 0f) & (T.Abs(heading.Cross(neighbor.Towards)) * neighbor.Distance < contact) & (neighbor.Distance < Unseen);

            // Of two in one stream only one is ahead along their mean heading, so they never wait for each other.
            T leads = (heading.Dot(otherHeading) > 0f) & (ahead + otherHeading.Dot(neighbor.Towards) > 0f);
            speed = T.Min(speed, T.Select(inLane, T.Select(leads, gap * perGap, gap * (1 / PassingGap) + Edging), speed));

            // Those who stand by choice give way to walkers, but not to each other.
            T depth = T.Min(gap, 0f);
            overlap += neighbor.Towards * (bodies.Walks(other) ? depth : walking & depth);
        }

        easing = overlap * (0.5f / Math.Max(EasingTime, timeStep));
        return T.Max(speed, 0f);
    }

    /// <summary>Eases a body out of the walls, and shortens a step that would still end too close to one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private WideVec<T> OffWalls(WideVec<T> velocity, T radius, T pace, WideVec<T> easing)
    {
        T moving = pace + easing.Dot(easing) > 0f, share = 1f;
        WideVec<T> relief = default;
        for (int i = 0; i < Walls.Count; i++)
        {
            ref readonly var wall = ref Walls[i];
            T gap = wall.Distance - radius * WallShare;
            velocity -= wall.Towards * T.Max(velocity.Dot(wall.Towards) - T.Max(gap, 0f) * (1 / timeStep), 0f);
            relief += wall.Towards * (moving & T.Min(gap, 0f));
        }

        velocity += relief * (0.5f / Math.Max(EasingTime, timeStep));
        for (int i = 0; i < Walls.Count; i++)
        {
            share = T.Min(share, ShareWithin(velocity.Dot(Walls[i].Towards) * timeStep, Walls[i].Distance - ClosestToWall));
        }

        return velocity * share;
    }

    /// <summary>Each of two people takes at most half of what is left between them, so they cannot come closer than <see cref="Closest"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private WideVec<T> KeepApart(WideVec<T> velocity)
    {
        var step = velocity * timeStep;
        T share = ShareWithin(step.Length(), (reach - Closest) / 2);
        foreach (ref readonly var neighbor in _neighbors.AsSpan(0, _neighborCount))
        {
            T approach = step.Dot(neighbor.Towards), room = (neighbor.Distance - Closest) * 0.5f;
            if (T.Any(approach > T.Max(room, 1e-6f)))
            {
                share = T.Min(share, ShareWithin(approach, room));
            }
        }

        return velocity * share;
    }

    /// <summary>The share of an approach that fits in the room for it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T ShareWithin(T approach, T room) => T.Select(approach > T.Max(room, 1e-6f), T.Max(room, 0f) / T.Max(approach, 1e-6f), 1f);

    /// <summary>Close to exp(−x), and exactly 0 from 8 on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Fade(T x)
    {
        // The floor keeps the powers out of the denormal range, where processors slow down.
        T root = (T)1f - x * 0.125f;
        root &= root > 1e-3f;
        root *= root;
        root *= root;
        return root * root;
    }

    /// <summary>Someone whom at least one lane sees: the direction, and the distance or <see cref="Unseen"/>.</summary>
    private readonly struct Neighbor(int index, WideVec<T> towards, T distance)
    {
        public readonly WideVec<T> Towards = towards;
        public readonly T Distance = distance;
        public readonly int Index = index;
    }
}
