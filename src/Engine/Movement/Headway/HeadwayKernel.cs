using System.Runtime.CompilerServices;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Regions;
using static DistCrowd.Engine.Movement.Headway.HeadwayRules;

namespace DistCrowd.Engine.Movement.Headway;

/// <summary>
/// One tick of the headway model for a block of people, one to a lane. Each lane meets its own neighbours
/// in order; one that has none at some turn adds an exact zero, so the blocks' make-up changes nothing.
/// </summary>
internal sealed class HeadwayKernel<T>(float reach, float timeStep)
    where T : unmanaged, IWide<T>
{
    private const float Unseen = Neighbors<T>.Unseen;

    private readonly Neighbors<T> _neighbors = new();
    private readonly float _easingRate = 0.5f / Math.Max(EasingTime, timeStep);
    private WideVec<T> _aim, _velocity;
    private T _pace, _radius, _slim, _perTimeGap, _stream, _wariness, _sight;

    public LaneWalls<T> Walls { get; } = new();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(Bodies bodies, in Block block, HeadwayLanes lanes)
    {
        var own = bodies.From(block.First);
        Load(own, lanes);
        Walls.Look();
        _neighbors.Find(bodies, block, _sight, Walls);
        var throng = new Throng<T>(_neighbors.All, Walls.All, _aim);
        T timeGap = T.Load(lanes.TimeGap), urge = throng.Urge(own.Load<T>(Feature.Urge), timeGap, timeStep);
        var heading = Turn(WideVec<T>.Load(lanes.HeadingX, lanes.HeadingY), throng.Spread(urge));
        var way = AlongWalls(heading);
        T speed = Speed(way.Unit(), throng.Speed(_pace, timeGap, urge), timeGap, urge, out var easing);

        // Facing a wall squarely there is no way along it, and the step dwindles to nothing.
        var walk = way.Unit() * (speed * T.Min(way.Length() * 3f, 1f)) - _aim.Left() * (_wariness * (_pace - speed) * WarySidestep);
        var velocity = KeepApart(OffWalls(Slip(walk + easing), moving: _pace + easing.Dot(easing) > 0f));

        T.Store(velocity.X, ref lanes.VelocityX);
        T.Store(velocity.Y, ref lanes.VelocityY);
        T.Store(heading.X, ref lanes.HeadingX);
        T.Store(heading.Y, ref lanes.HeadingY);
        T.Store(urge, ref lanes.Urge);
        T.Store(_wariness, ref lanes.Wariness);
        T.Store((T)1f - T.Max(T.Min(velocity.Dot(_aim), speed), 0f) / T.Max(_pace, 1e-6f), ref lanes.Lost);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Load(Bodies.Rows own, HeadwayLanes lanes)
    {
        _aim = WideVec<T>.Load(lanes.AimX, lanes.AimY);
        _pace = T.Load(lanes.Pace);
        _perTimeGap = (T)1f / T.Max(T.Load(lanes.TimeGap), timeStep);
        _velocity = new(own.Load<T>(Feature.VelocityX), own.Load<T>(Feature.VelocityY));
        _radius = own.Load<T>(Feature.Radius);
        _slim = own.Load<T>(Feature.Slim);
        _stream = own.Load<T>(Feature.Stream);
        _wariness = own.Load<T>(Feature.Wariness);
        T wanted = T.Max(_radius * 2f + NearSight + _velocity.Length() * SightTime, _pace * (2 * timeStep) + Closest);
        _sight = (T.Load(lanes.Stepped) > 0f) & T.Min(wanted, reach);
    }

    /// <summary>Turns the heading towards the aim and the sideways pushes from those ahead, and brings the wariness up to date.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private WideVec<T> Turn(WideVec<T> heading, T spread)
    {
        WideVec<T> aim = _aim, velocity = _velocity;
        T pace = _pace, radius = _radius, stream = _stream, perTwoGaps = _perTimeGap * 0.5f, leftward = spread, opposition = 0f;
        foreach (ref readonly var other in _neighbors.All)
        {
            WideVec<T> otherVelocity = new(other.Looks.Velocity.X, other.Looks.Velocity.Y), course = new(other.Looks.Course.X, other.Looks.Course.Y);
            T contact = radius + other.Looks.Radius, gap = other.Distance - contact, alike = aim.Dot(course), beside = aim.Cross(other.Towards) * other.Distance;
            T inFront = (aim.Dot(other.Towards) > 0f) & (other.Distance < Unseen), inLane = inFront & (T.Abs(beside) < contact);
            T expectedGap = gap + (otherVelocity - velocity).Dot(other.Towards) * Anticipation;
            T push = inFront & (Fade(T.Max(expectedGap, 0f) * (1 / SwerveRange)) * (((T)3f - alike) * (Swerve / 2)));

            // Someone slower in the lane is worth going round, the more so the nearer they are to holding us up.
            push += inLane & (T.Max(pace - T.Max(aim.Dot(otherVelocity), gap * perTwoGaps), 0f) * Overtaking);
            T willBeLeft = beside + aim.Cross(otherVelocity) * SideAnticipation + T.Max(-alike, 0f) * KeepRight > -0.001f;
            leftward += T.Select(willBeLeft, -push, push);

            // Word of an oncoming stream passes back along the queue, so that it makes room before it is packed tight.
            T oncoming = (T.Abs(stream - other.Looks.Stream) > 0.5f) & -alike;
            opposition = T.Max(opposition, inLane & T.Max(oncoming, alike * (other.Looks.Wariness * WarinessPassedOn)));
        }

        _wariness = T.Max(_wariness + (opposition - _wariness) * (timeStep / WarinessTime) - 1e-4f, 0f);
        var wanted = (aim + aim.Left() * ((T.Min(T.Max(leftward, -Swerve), Swerve) - _wariness * WaryPush) * T.Min(pace * pace * (1 / (Inching * Inching)), 1f))).Unit();
        return WideVec<T>.Select(heading.Dot(aim) > -0.7f, heading + (wanted - heading) * Math.Min(1, timeStep / TurningTime), wanted).Unit();
    }

    /// <summary>Drops the part of a heading that would take the shoulder into a wall within this tick.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private WideVec<T> AlongWalls(WideVec<T> heading)
    {
        T perStep = (T)1f / T.Max(_pace * timeStep, 1e-6f);
        foreach (ref readonly var wall in Walls.All)
        {
            heading -= wall.Towards * T.Max(heading.Dot(wall.Towards) - T.Max(wall.Distance - _slim, 0f) * perStep, 0f);
        }

        return heading;
    }

    /// <summary>The speed that the gaps in the lane allow, and the velocity that eases overlap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Speed(WideVec<T> heading, T free, T timeGap, T urge, out WideVec<T> easing)
    {
        WideVec<T> aim = _aim, overlap = default;
        T speed = free, room = Unseen, walking = _pace > 0f, radius = _radius, slim = _slim, lane = (T)1f - urge * UrgeOverLane;
        T unbending = ~(walking | (slim < radius));
        foreach (ref readonly var other in _neighbors.All)
        {
            var course = new WideVec<T>(other.Looks.Course.X, other.Looks.Course.Y);
            T walks = course.Dot(course) > 0f, together = walks & walking & (aim.Dot(course) > Together), full = radius + other.Looks.Radius, squeezed = slim + other.Looks.Slim;

            // Of two who go together only one is ahead along their mean course, so they never wait for each other.
            T leads = together & ((aim + course).Dot(other.Towards) > 0f), contact = T.Select(leads, full, squeezed), gap = other.Distance - contact;
            T aside = T.Abs(heading.Cross(other.Towards)) * other.Distance, inLane = (heading.Dot(other.Towards) > 0f) & (aside < contact * lane) & (other.Distance < Unseen);
            room = T.Select(inLane & leads, T.Min(room, gap), room);
            speed = T.Select(inLane & ~leads, T.Min(speed, gap * (1 / PassingGap) + Edging), speed);

            // Those who stand by choice give way to walkers, but not to each other. Unless they are making themselves slim, one who squeezes up to them moves them aside.
            overlap += other.Towards * ((walks | walking) & T.Min(other.Distance - T.Select(together | unbending, full, squeezed), 0f));
        }

        easing = overlap * _easingRate;
        room -= _wariness * WaryStandoff;
        T following = (room - ((T)1f - urge) * T.Min(_pace * (1 / FullStride), 1f) * Standoff) / T.Max(timeGap * ((T)1f - urge * UrgeOverGap), Math.Max(ShortestGap, timeStep));
        return T.Max(T.Min(speed, T.Max(following, room * T.Min(_perTimeGap, Creep))), 0f);
    }

    /// <summary>Turns aside the part of a velocity that <see cref="KeepApart"/> would stop, so that people slip past each other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private WideVec<T> Slip(WideVec<T> velocity)
    {
        T perTwoSteps = 0.5f / timeStep;
        foreach (ref readonly var other in _neighbors.All)
        {
            T excess = velocity.Dot(other.Towards) - T.Max(other.Distance - (Closest + 0.005f), 0f) * perTwoSteps;
            if (T.Any(excess > 0f))
            {
                velocity -= other.Towards * T.Max(excess, 0f);
            }
        }

        return velocity;
    }

    /// <summary>Eases a body out of the walls, and shortens a step that would still end too close to one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private WideVec<T> OffWalls(WideVec<T> velocity, T moving)
    {
        WideVec<T> overlap = default;
        foreach (ref readonly var wall in Walls.All)
        {
            T gap = wall.Distance - _slim;
            velocity -= wall.Towards * T.Max(velocity.Dot(wall.Towards) - T.Max(gap, 0f) * (1 / timeStep), 0f);
            overlap += wall.Towards * (moving & T.Min(gap, 0f));
        }

        velocity += overlap * _easingRate;
        T share = 1f;
        foreach (ref readonly var wall in Walls.All)
        {
            share = T.Min(share, ShareWithin(velocity.Dot(wall.Towards) * timeStep, wall.Distance - ClosestToWall));
        }

        return velocity * share;
    }

    /// <summary>Each of two people takes at most half of what is left between them, seen or not, so they cannot come closer than <see cref="Closest"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private WideVec<T> KeepApart(WideVec<T> velocity)
    {
        var step = velocity * timeStep;
        T share = ShareWithin(step.Length(), (_sight - Closest) * 0.5f);
        foreach (ref readonly var other in _neighbors.All)
        {
            T approach = step.Dot(other.Towards), room = (other.Distance - Closest) * 0.5f;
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
}
