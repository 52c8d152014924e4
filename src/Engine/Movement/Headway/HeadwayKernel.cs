using System.Runtime.CompilerServices;
using DistCrowd.Engine.Ground;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.People;
using static DistCrowd.Engine.Movement.Headway.HeadwayRules;

namespace DistCrowd.Engine.Movement.Headway;

/// <summary>
/// One tick of the headway model for a block of people, one to a lane. Each lane meets its own neighbours
/// in order; one that has none at some turn adds an exact zero, so the blocks' make-up changes nothing.
/// </summary>
internal sealed class HeadwayKernel<T>(float reach, float timeStep)
    where T : unmanaged, IWide<T>
{
    private readonly Neighbors<T> _neighbors = new();
    private readonly LaneWalls<T> _walls = new();
    private readonly float _easingRate = 0.5f / Math.Max(EasingTime, timeStep);
    private readonly float _turningRate = Math.Min(1, timeStep / TurningTime);
    private WidePerson<T> _own;
    private Surroundings<T> _crowd;
    private Yielding<T> _yielding;
    private T _slim, _timeGap, _sight;

    /// <summary>From 0 to 1: how hard the person competes for an opening that others converge on too.</summary>
    private T _urge;

    /// <summary>From 0 to 1: how hard the person presses on wherever they are.</summary>
    private T _pressing;

    /// <summary>From 0 to 1: what those two take from the room that the person needs for walking.</summary>
    private T _hurry;

    /// <summary>As they were taken, or as their step has left them.</summary>
    public ref readonly WidePerson<T> People => ref _own;

    public bool AnyoneWalks
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => T.Any(_own.Stepped & (_own.Pace > 0f));
    }

    public float FarthestSight
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => AcrossLanes<T>.Max(_sight);
    }

    /// <inheritdoc cref="Surroundings{T}.Backing"/>
    public T Backing
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _crowd.Backing & (_own.Pace > 0f);
    }

    /// <inheritdoc cref="WidePerson{T}.Take"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Take(ReadOnlySpan<Person> people, ReadOnlySpan<int> indexes, int count)
    {
        _own.Take(people, indexes, count);
        _slim = Slim(_own.Radius, _own.Impatience);

        T standingSight = T.Max(_own.Radius * 2f + CrowdRadius / 2, CrowdRadius);
        T twoSteps = _own.Pace * (2 * timeStep) + Closest;
        _sight = _own.Stepped & T.Min(T.Max(standingSight + _own.Velocity.Length() * SightTime, twoSteps), reach);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public void Step(Bodies bodies, in Block block, in T places, Wall[] walls, in T motivation)
    {
        T walks = _own.Pace > 0f;
        T stays = ~walks | Looks<T>.IsAudience(_own.Stream);
        _walls.Look(_own, walls);
        _neighbors.Find(bodies, block, places, _own, _sight, _walls);
        var easing = Relate();
        _crowd.Survey(_neighbors.All, _walls.All, _own.Aim);
        _yielding.Update(_own, stays, _neighbors.All, timeStep);
        Motivate(motivation);
        _timeGap = TimeGapHere(motivation);

        var heading = Turn();
        var way = WayAlongWalls(heading);
        var direction = way.Unit();
        var (following, passing) = SpeedsInLane(direction);
        T queueing = T.Select(HasRoomAhead(), following, T.Min(following, SpeedKeepingUp()));
        T speed = T.Max(T.Min(T.Min(queueing, passing), SpeedInCrowd()), 0f);

        // Facing a wall squarely there is no way along it, and the step dwindles to nothing.
        var walk = direction * (speed * T.Min(way.Length() * 3f, 1f));
        walk += _own.Aim.Left() * SidestepToLeft(speed);
        walk = WideVec<T>.Select(_yielding.GivingWay > 0f, _yielding.Velocity, walk);
        var velocity = Limit(walk + easing + (OutOfCrush() & walks));

        UpdateImpatience(velocity, queueing & ~stays, motivation);
        Remember(velocity, heading, speed);
    }

    /// <summary>For a block in and near which nobody walks or gives way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void StandStill()
    {
        _yielding = default;
        _own.Set(ref _own.Impatience, 0f);
        Remember(default, default, 0f);
    }

    /// <inheritdoc cref="WidePerson{T}.Give"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Give(Span<Person> people, ReadOnlySpan<int> indexes) => _own.Give(people, indexes);

    /// <summary>Notes who leads and how close each may come, and gives the velocity that eases overlap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private WideVec<T> Relate()
    {
        var aim = _own.Aim;
        WideVec<T> overlap = default;
        T walking = _own.Pace > 0f, radius = _own.Radius, slim = _slim;
        foreach (ref var other in _neighbors.All)
        {
            var course = other.Looks.Course;
            T walks = course.Dot(course) > 0f;
            T together = walks & walking & (other.Alike > Together);
            T full = radius + other.Looks.Radius;
            T squeezed = slim + Slim(other.Looks.Radius, other.Looks.Impatience);

            // Of two who go together only one is ahead along their mean course, so they never wait for each other.
            other.Leads = together & ((aim + course).Dot(other.Towards) > 0f);
            other.Gap = other.Distance - full;
            other.InLane = (other.Ahead > 0f) & (T.Abs(other.Aside * other.Distance) < full);
            other.Contact = T.Select(other.Leads, full, squeezed);
            other.Weight = T.Max((T)1f - other.Distance * other.Distance * (1 / (CrowdRadius * CrowdRadius)), 0f);

            // Those who stand are moved aside by walkers and by those who give way, but not by each other.
            T moves = walks | walking | (other.Looks.Wariness > 1f);
            T apart = T.Select(together | ~(walking | (slim < radius)), full, squeezed);
            overlap += other.Towards * (moves & T.Min(other.Distance - apart, 0f));
        }

        return overlap * _easingRate;
    }

    /// <summary>People who are not calm compete where they converge on an opening, or are among others who compete.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Motivate(in T motivation)
    {
        T wanted = _crowd.Contest * Share(motivation * (1 / Motivation.Low));
        T rate = T.Select(wanted > _own.Urge, (T)float.MinNative(1, timeStep / UrgeRises), (T)(timeStep / UrgeFades));

        // The small step down ends the fading at zero, short of the denormal range.
        _urge = T.Max(_own.Urge + (wanted - _own.Urge) * rate - 1e-6f, 0f);
        _pressing = T.Sqrt(Share((motivation - Motivation.Low) * (1 / (1 - Motivation.Low))));
        _hurry = T.Max(_urge, _pressing);
    }

    /// <summary>People follow less closely where the going is slow, as on a stair or in smoke, where walls are at their elbows, and as they shove.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T TimeGapHere(in T motivation)
    {
        T speedLost = Share((T)1f - _own.Pace / T.Max(_own.Speed, 1e-3f));
        T shoving = Share(motivation * 2f - 1f);
        return _own.TimeGap * ((T)1f + speedLost * SlowedGap + T.Min(_crowd.Hemmed, 1.2f) * HemmedGap + shoving * ShovingGap);
    }

    /// <summary>Turns the heading towards the aim and the sideways pushes from those ahead.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private WideVec<T> Turn()
    {
        var aim = _own.Aim;
        var velocity = _own.Velocity;
        T pace = _own.Pace, perTwoGaps = (T)0.5f / _timeGap, overtakingPerSpeed = (T)Overtaking / T.Max(pace, Inching);

        // Routes meet at the inside of a bend, and the push to the thinner side keeps a stream wide there.
        // Those in a hurry take the short way, and those who are wary keep to their side.
        T spreading = Share((T)1f - _hurry - _yielding.Wariness * WarinessOverSpreading) * Spreading;
        T leftward = -(_crowd.FellowsOnLeft * spreading + _yielding.Wariness * WaryPush);
        foreach (ref readonly var other in _neighbors.All)
        {
            T expectedGap = other.Gap + (other.Looks.Velocity - velocity).Dot(other.Towards) * Anticipation;
            T avoiding = Fade(T.Max(expectedGap, 0f) * (1 / SwerveRange)) * ((T)3f - other.Alike) * (Swerve / 2);
            T speedBehindThem = T.Max(aim.Dot(other.Looks.Velocity), other.Gap * perTwoGaps);
            T overtaking = T.Max(pace - speedBehindThem, 0f) * overtakingPerSpeed;
            T push = ((other.Ahead > 0f) & avoiding) + (other.InLane & overtaking);

            T passOnRight = other.Aside * other.Distance + T.Max(-other.Alike, 0f) * KeepRight > -0.001f;
            leftward += push ^ (passOnRight & -0f);
        }

        T swerve = T.Min(T.Max(leftward, -Swerve), Swerve) * T.Min(pace * pace * (1 / (Inching * Inching)), 1f);
        var wanted = (aim + aim.Left() * swerve).Unit();
        var heading = _own.Heading;
        T turnsAbout = heading.Dot(aim) < -0.7f;
        return WideVec<T>.Select(turnsAbout, wanted, heading + (wanted - heading) * _turningRate).Unit();
    }

    /// <summary>Somebody who is stuck because swerving from others has turned them to a wall follows their aim instead.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private WideVec<T> WayAlongWalls(in WideVec<T> heading)
    {
        T stepLength = _own.Pace * timeStep;
        var way = StepLimits<T>.AlongWalls(heading, stepLength, _slim, _walls.All);
        T isCornered = (_own.Impatience > Stuck) & (way.Dot(_own.Aim) < Cornered);
        return T.Any(isCornered) ? WideVec<T>.Select(isCornered, StepLimits<T>.AlongWalls(_own.Aim, stepLength, _slim, _walls.All), way) : way;
    }

    /// <summary>The speeds that the gaps in the lane allow: behind those who are followed, and past all others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (T Following, T Passing) SpeedsInLane(in WideVec<T> way)
    {
        var direction = way;
        T passing = Neighbors<T>.Unseen, room = Neighbors<T>.Unseen;
        foreach (ref readonly var other in _neighbors.All)
        {
            T gap = other.Distance - other.Contact;
            T aside = T.Abs(direction.Cross(other.Towards)) * other.Distance;
            T inLane = (direction.Dot(other.Towards) > 0f) & (aside < other.Contact * (1 - Brushing));
            T speedPast = gap * (1 / PassingGap) + Edging;
            room = T.Select(inLane & other.Leads, T.Min(room, gap), room);
            passing = T.Select(inLane & ~other.Leads, T.Min(passing, speedPast), passing);
        }

        T calm = Share((T)1f - _hurry * HurryOverStandoff);
        T standoff = calm * T.Min(_own.Pace * (1 / FullStride), 1f) * Standoff;
        T timeGap = T.Max(_timeGap, float.MaxNative(ShortestGap, timeStep));
        T striding = (room - standoff) / timeGap;
        T shuffling = (room - calm * StandGap) * T.Min((T)1f / _timeGap, Creep);
        return (T.Max(striding, shuffling), passing);
    }

    /// <summary>The pace, or less where the crowd would otherwise pass more people than the time gap allows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T SpeedInCrowd()
    {
        T capacity = ((T)1f + _hurry * HurryOverCrowding) / (_timeGap * Crowding);
        T seen = _crowd.DensityAround * AroundShare + _crowd.DensityAhead * (1 - AroundShare);
        T density = seen * ((T)1f + T.Min(_crowd.CutOff, MostCutOff) * WallCrowding);
        T flowOverCapacity = density * _own.Pace / capacity;

        // The fourth root makes a rounded minimum of the two.
        T squared = flowOverCapacity * flowOverCapacity;
        return _own.Pace / T.Sqrt(T.Sqrt(squared * squared + 1f));
    }

    /// <summary>The lanes of those who find the floor ahead less full than they would stand.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T HasRoomAhead()
    {
        // Others count only along with those who go first. So whoever heads a queue may always go, and no two queues wait for each other.
        T ofQueue = T.Min(_crowd.DensityAhead, _crowd.DensityOfQueue * (1 + OthersPerFellow));
        T ofLeaders = T.Min(_crowd.DensityAhead, _crowd.DensityOfLeaders * (1 + OthersPerFellow));
        T inAudience = T.Min(_crowd.Backing * AudienceBacking, MostAudienceBacking);
        T backing = T.Select(Looks<T>.IsAudience(_own.Stream), inAudience, T.Min(_crowd.Backing, MostBacking));
        T closingUp = Share(backing + _crowd.SpeedAhead * BackingPerSpeed);
        T isStepping = _own.Velocity.Dot(_own.Heading) > Stepping;
        T extra = AcceptedBeyondCalm() + (isStepping & StepRoom);
        T accepted = closingUp * (QueueDensity - TailDensity) + TailDensity;

        // People hang back only from their own queue. A stream that they merge with stops them only when it is dense.
        return (ofQueue < accepted + extra) & (ofLeaders < T.Max(accepted, MergeDensity) + extra);
    }

    /// <summary>The speed at which those without room for a step go along with the crowd ahead. Without it a dense crowd would move only in fits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T SpeedKeepingUp()
    {
        T density = _crowd.DensityAround * ((T)1f + _crowd.CutOff * WallsOverKeepingUp);
        return (density < MovingDensity) & (T.Max(_crowd.SpeedOfQueue - Flowing, 0f) * KeepingUp);
    }

    /// <summary>People who are held up step to the right if they are wary, and round the side of an audience if they are on its flank.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T SidestepToLeft(in T speed)
    {
        T speedLost = _own.Pace - speed;
        T roomOnRight = Share((T)RoomOnRight - _crowd.DensityOnRight);
        T keepingRight = _yielding.Wariness * roomOnRight * WaryStep;
        T moreOnRight = _crowd.DensityOnRight - _crowd.DensityOnLeft;
        T onFlank = Looks<T>.IsAudience(_own.Stream) & (T.Abs(moreOnRight) > T.Min(_crowd.DensityOnLeft, _crowd.DensityOnRight) * Flank);
        T outwards = onFlank & (T.Min(T.Max(moreOnRight * 4f, -1f), 1f) * FlankStep);
        return speedLost * (outwards - keepingRight);
    }

    /// <summary>The velocity with which people who are packed tighter than they would stand move apart, as after a surge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private WideVec<T> OutOfCrush()
    {
        // Those at the back have few all round, and would hold the others in if the crowd ahead did not count by itself.
        T excess = T.Max(_crowd.DensityAround, _crowd.DensityAhead) - AcceptedBeyondCalm() - (QueueDensity + ReliefFrom);
        return _crowd.Denser * (Share(excess) * -ReliefSpeed / T.Max(_crowd.Denser.Length(), 1f));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T AcceptedBeyondCalm() => T.Max(_urge * UrgeDensity, _pressing * PressingDensity);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private WideVec<T> Limit(in WideVec<T> wanted)
    {
        // Somebody who stands undisturbed is left leaning on a wall.
        T easingRate = (_own.Pace + wanted.Dot(wanted) > 0f) & _easingRate;
        var velocity = StepLimits<T>.Slip(wanted, _neighbors.All, timeStep);
        velocity = StepLimits<T>.OffWalls(velocity, _slim, easingRate, _walls.All, timeStep);
        return StepLimits<T>.KeepApart(velocity, _sight, _neighbors.All, timeStep);
    }

    /// <summary>People grow impatient when their queue would let them go and something else does not. Waiting their turn is no reason to squeeze.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UpdateImpatience(in WideVec<T> velocity, in T speedOfQueue, in T motivation)
    {
        T slow = T.Min(_own.Pace * 0.25f, HeldUp);
        T whileSlow = T.Select(speedOfQueue > slow, timeStep, -timeStep / 4);
        T change = T.Select(velocity.Dot(_own.Aim) < slow, whileSlow, -2 * timeStep);
        T least = Share(motivation * (1 / Motivation.Low)) * LeastImpatience + _pressing * PressingImpatience;
        _own.Set(ref _own.Impatience, T.Min(T.Max(_own.Impatience + change, least), MostImpatience) & (_own.Pace > 0f));
    }

    /// <summary>Those who stand by choice keep nothing but the velocity with which they are moved aside, and whether they are giving way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Remember(in WideVec<T> velocity, in WideVec<T> heading, in T speed)
    {
        ref var own = ref _own;
        T walks = own.Pace > 0f;
        T onward = T.Max(T.Min(velocity.Dot(own.Aim), speed), 0f);
        own.Set(ref own.Velocity, velocity);
        own.Set(ref own.Heading, heading & walks);
        own.Set(ref own.Course, own.Aim & walks);
        own.Set(ref own.SeenStream, own.Stream);
        own.Set(ref own.Wariness, _yielding.Degree);
        own.Set(ref own.Urge, _urge & walks);
        own.Set(ref own.Hindrance, own.HindranceAfter((T)1f - onward / T.Max(own.Pace, 1e-6f), timeStep) & walks);
    }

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
