using System.Runtime.CompilerServices;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Regions;
using DistCrowd.Engine.Venues;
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
    private readonly LaneWalls<T> _walls = new();
    private Wishes<T> _wishes;
    private Looks<T> _own;
    private T _perTimeGap, _sight;

    public bool AnyoneWalks => T.Any(_wishes.Stepped & (_wishes.Pace > 0f));

    public float FarthestSight => Across<T>.Greatest(_sight);

    /// <summary>Deals a block's people to the lanes. False if all are ghosts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Take(ReadOnlySpan<Person> members, ReadOnlySpan<Body> bodies)
    {
        if (!_wishes.Take(members))
        {
            return false;
        }

        Gathering<T>.Fetch<Body, Looks<T>, Looks<T>>(bodies, [T.Load(LaneRow.Numbers)], new(ref _own));
        _perTimeGap = (T)1f / T.Max(_wishes.TimeGap, timeStep);
        T wanted = T.Max(_own.Radius * 2f + NearSight + _own.Velocity.Length() * SightTime, _wishes.Pace * (2 * timeStep) + Closest);
        _sight = _wishes.Stepped & T.Min(wanted, reach);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(ReadOnlySpan<Body> bodies, in Block block, Wall[] walls, HeadwayLanes lanes)
    {
        _walls.Look(_wishes, _own.Position, walls);
        _neighbors.Find(bodies, block, _own, _sight, _walls);
        var throng = new Throng<T>(_neighbors.All, _walls.All, _wishes.Aim);
        T timeGap = _wishes.TimeGap, urge = throng.Urge(_own.Urge, timeGap, timeStep);
        var heading = Turn(_wishes.Heading, throng.Spread(urge));
        var way = AlongWalls(heading);
        var easing = Ease();
        T speed = Speed(way.Unit(), throng.Speed(_wishes.Pace, timeGap, urge), timeGap, urge);

        // Facing a wall squarely there is no way along it, and the step dwindles to nothing.
        var walk = way.Unit() * (speed * T.Min(way.Length() * 3f, 1f)) - _wishes.Aim.Left() * (_own.Wariness * (_wishes.Pace - speed) * WarySidestep);
        var velocity = KeepApart(OffWalls(Slip(walk + easing), moving: _wishes.Pace + easing.Dot(easing) > 0f));

        T.Store(velocity.X, ref lanes.VelocityX);
        T.Store(velocity.Y, ref lanes.VelocityY);
        T.Store(heading.X, ref lanes.HeadingX);
        T.Store(heading.Y, ref lanes.HeadingY);
        T.Store(urge, ref lanes.Urge);
        T.Store(_own.Wariness, ref lanes.Wariness);
        T.Store((T)1f - T.Max(T.Min(velocity.Dot(_wishes.Aim), speed), 0f) / T.Max(_wishes.Pace, 1e-6f), ref lanes.Lost);
    }

    /// <summary>Turns the heading towards the aim and the sideways pushes from those ahead, and brings the wariness up to date.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private WideVec<T> Turn(in WideVec<T> heading, T spread)
    {
        WideVec<T> aim = _wishes.Aim, velocity = _own.Velocity;
        T pace = _wishes.Pace, radius = _own.Radius, stream = _own.Stream, perTwoGaps = _perTimeGap * 0.5f, leftward = spread, opposition = 0f;
        foreach (ref readonly var other in _neighbors.All)
        {
            WideVec<T> otherVelocity = other.Looks.Velocity, course = other.Looks.Course;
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

        _own.Wariness = T.Max(_own.Wariness + (opposition - _own.Wariness) * (timeStep / WarinessTime) - 1e-4f, 0f);
        var wanted = (aim + aim.Left() * ((T.Min(T.Max(leftward, -Swerve), Swerve) - _own.Wariness * WaryPush) * T.Min(pace * pace * (1 / (Inching * Inching)), 1f))).Unit();
        return WideVec<T>.Select(heading.Dot(aim) > -0.7f, heading + (wanted - heading) * Math.Min(1, timeStep / TurningTime), wanted).Unit();
    }

    /// <summary>Drops the part of a heading that would take the shoulder into a wall within this tick.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private WideVec<T> AlongWalls(in WideVec<T> wanted)
    {
        var heading = wanted;
        T perStep = (T)1f / T.Max(_wishes.Pace * timeStep, 1e-6f);
        foreach (ref readonly var wall in _walls.All)
        {
            heading -= wall.Towards * T.Max(heading.Dot(wall.Towards) - T.Max(wall.Distance - _own.Slim, 0f) * perStep, 0f);
        }

        return heading;
    }

    /// <summary>Notes who leads and how close each may come, and gives the velocity that eases overlap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private WideVec<T> Ease()
    {
        WideVec<T> overlap = default;
        T walking = _wishes.Pace > 0f, unbending = ~(walking | (_own.Slim < _own.Radius));
        foreach (ref var other in _neighbors.All)
        {
            var course = other.Looks.Course;
            T walks = course.Dot(course) > 0f, together = walks & walking & (_wishes.Aim.Dot(course) > Together);

            // Of two who go together only one is ahead along their mean course, so they never wait for each other.
            T leads = together & ((_wishes.Aim + course).Dot(other.Towards) > 0f), full = _own.Radius + other.Looks.Radius, squeezed = _own.Slim + other.Looks.Slim;
            (other.Leads, other.Contact) = (leads, T.Select(leads, full, squeezed));

            // Those who stand by choice give way to walkers, but not to each other. Unless they are making themselves slim, one who squeezes up to them moves them aside.
            overlap += other.Towards * ((walks | walking) & T.Min(other.Distance - T.Select(together | unbending, full, squeezed), 0f));
        }

        return overlap * _easingRate;
    }

    /// <summary>The speed that the gaps in the lane allow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Speed(in WideVec<T> way, T free, T timeGap, T urge)
    {
        var heading = way;
        T speed = free, room = Unseen, lane = (T)1f - urge * UrgeOverLane;
        foreach (ref readonly var other in _neighbors.All)
        {
            T gap = other.Distance - other.Contact, aside = T.Abs(heading.Cross(other.Towards)) * other.Distance;
            T inLane = (heading.Dot(other.Towards) > 0f) & (aside < other.Contact * lane) & (other.Distance < Unseen);
            room = T.Select(inLane & other.Leads, T.Min(room, gap), room);
            speed = T.Select(inLane & ~other.Leads, T.Min(speed, gap * (1 / PassingGap) + Edging), speed);
        }

        room -= _own.Wariness * WaryStandoff;
        T following = (room - ((T)1f - urge) * T.Min(_wishes.Pace * (1 / FullStride), 1f) * Standoff) / T.Max(timeGap * ((T)1f - urge * UrgeOverGap), Math.Max(ShortestGap, timeStep));
        return T.Max(T.Min(speed, T.Max(following, room * T.Min(_perTimeGap, Creep))), 0f);
    }

    /// <summary>Turns aside the part of a velocity that <see cref="KeepApart"/> would stop, so that people slip past each other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private WideVec<T> Slip(in WideVec<T> wanted)
    {
        var velocity = wanted;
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
    private WideVec<T> OffWalls(in WideVec<T> wanted, T moving)
    {
        WideVec<T> velocity = wanted, overlap = default;
        foreach (ref readonly var wall in _walls.All)
        {
            T gap = wall.Distance - _own.Slim;
            velocity -= wall.Towards * T.Max(velocity.Dot(wall.Towards) - T.Max(gap, 0f) * (1 / timeStep), 0f);
            overlap += wall.Towards * (moving & T.Min(gap, 0f));
        }

        velocity += overlap * _easingRate;
        T share = 1f;
        foreach (ref readonly var wall in _walls.All)
        {
            share = T.Min(share, ShareWithin(velocity.Dot(wall.Towards) * timeStep, wall.Distance - ClosestToWall));
        }

        return velocity * share;
    }

    /// <summary>Each of two people takes at most half of what is left between them, seen or not, so they cannot come closer than <see cref="Closest"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private WideVec<T> KeepApart(in WideVec<T> velocity)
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
