using System.Runtime.CompilerServices;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.People;
using static DistCrowd.Engine.Movement.Headway.HeadwayRules;

namespace DistCrowd.Engine.Movement.Headway;

/// <summary>
/// How people make room for those who go another way. <see cref="Person.Wariness"/> holds the degree: up to 1 they keep right
/// for an oncoming stream, and above 1 they are giving way, for the share of <see cref="GiveWayTime"/> by which it is above.
/// </summary>
internal struct Yielding<T>
    where T : unmanaged, IWide<T>
{
    /// <summary>Within this gap a wheelchair and the person behind it wedge each other.</summary>
    private const float WedgeGap = 0.03f;

    /// <summary>Someone gives way to the left only if they are more than this far to the left of the other's course.</summary>
    private const float LeftOfCourse = 0.05f;

    /// <summary>What is lost each time that giving way passes back to the next person, so that it cannot go round in a ring.</summary>
    private const float LostOnPassingBack = 0.02f;

    /// <summary>Two of one stream whose courses have a lesser cosine than this are face to face, and not merging.</summary>
    private const float FaceToFace = -0.95f;

    /// <summary>If they are calm and stuck, the one whose course is nearer this direction goes first. Any direction would do.</summary>
    private const float FirstCourseX = 0.8f, FirstCourseY = 0.6f;

    /// <summary>From 0 to 1: how plain it is, from those ahead, that another stream is coming the other way.</summary>
    public T Wariness;

    /// <summary>From 1, while the person is giving way, down to 0, when they go on.</summary>
    public T GivingWay;

    /// <summary>The velocity with which they give way; zero while they only wait.</summary>
    public WideVec<T> Velocity;

    public readonly T Degree
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => T.Select(GivingWay > 0f, GivingWay + 1f, Wariness);
    }

    /// <summary>Word of an oncoming stream passes back along a queue, so that it makes room before the two meet head on.</summary>
    /// <param name="own">The block's people.</param>
    /// <param name="stays">The lanes of those who have nowhere else to get to.</param>
    /// <param name="neighbors">Whom they see.</param>
    /// <param name="timeStep">Seconds.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Update(in WidePerson<T> own, in T stays, ReadOnlySpan<Neighbor<T>> neighbors, float timeStep)
    {
        T stream = own.SeenStream, opposition = 0f, anyoneNeedsWay = 0f;
        T impatienceHeeded = T.Select(stays, Forbearance, Stuck);
        foreach (ref readonly var other in neighbors)
        {
            T oncoming = T.IsNotEmpty(stream ^ other.Looks.Stream) & -other.Alike;
            T passedBack = other.Alike * T.Min(other.Looks.Wariness, 1f) * WarinessPassedOn;
            opposition = T.Max(opposition, other.InLane & T.Max(oncoming, passedBack));
            anyoneNeedsWay |= (other.Gap < GiveWayGap) & ((other.Looks.Impatience > impatienceHeeded) | (other.Looks.Wariness > 1f));
        }

        // The small step down ends the fading at zero, short of the denormal range.
        T before = T.Min(own.Wariness, 1f);
        Wariness = T.Max(before + (opposition - before) * float.MinNative(timeStep / WaryTime, 1) - 1e-4f, 0f) & ~stays;
        GivingWay = T.Max(own.Wariness - (1 + timeStep / GiveWayTime), 0f);
        Velocity = default;
        if (T.Any(anyoneNeedsWay | (GivingWay > 0f)))
        {
            GiveWay(own, stays, neighbors);
        }
    }

    /// <summary>
    /// Those who stand make way for a walker who is held up. Of two streams that are stuck, the later one backs away, and with it
    /// the queue behind. Streams have one order everywhere, so the first of them always gets through.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void GiveWay(in WidePerson<T> own, in T stays, ReadOnlySpan<Neighbor<T>> neighbors)
    {
        WideVec<T> away = default;
        T stream = own.SeenStream, givingWay = GivingWay, isGivingWay = givingWay > 0f;

        // People who are bound for places of their own may have to cross within a stream, as at the end of a seat row.
        T sharesRoute = T.IsEmpty(stream & BitConverter.Int32BitsToSingle(-Person.LaterStops));
        T opposedInStream = T.Select(sharesRoute, FaceToFace, Together);
        foreach (ref readonly var other in neighbors)
        {
            T near = other.Gap < GiveWayGap;
            if (!T.Any(near))
            {
                continue;
            }

            var course = other.Looks.Course;
            T impatience = other.Looks.Impatience & (other.Looks.Velocity.Dot(course) < HeldUp);
            T rightOfCourse = course.Cross(other.Towards) * other.Distance;
            T inTheirWay = near & (course.Dot(other.Towards) < 0f);
            T inTheirLane = T.Abs(rightOfCourse) < other.Distance - other.Gap;
            T isOwnStream = T.IsEmpty(stream ^ other.Looks.Stream);
            T streamYields = (other.Alike < Together) & T.IsNotEmpty(stream ^ T.Lesser(stream, other.Looks.Stream));
            T courseYields = (other.Alike < opposedInStream) & ((own.Course - course).Dot(new(FirstCourseX, FirstCourseY)) < 0f) & ~(own.Urge > 0f);
            T outranked = T.Select(isOwnStream, courseYields, streamYields);
            T stuck = impatience > Stuck;
            T makesWay = (impatience > Forbearance) & ~Looks<T>.IsAudience(other.Looks.Stream);
            T stepsAside = inTheirWay & T.Select(stays, makesWay, outranked & inTheirLane & (stuck | isGivingWay));

            T eitherIsRigid = T.Max(other.Looks.Radius, own.Radius) > RigidRadius;
            T goesFirst = other.Leads | (isOwnStream & ((own.Aim + course).Dot(other.Towards) > 0f));
            T unwedges = (other.Gap < WedgeGap) & eitherIsRigid & stuck & goesFirst & ~stays;
            T backsUp = (other.Gap < GiveWayGap / 2) & other.Leads & (other.Looks.Wariness > 1.5f);

            var outOfLane = course.Left() * T.Select(rightOfCourse < -LeftOfCourse, 1f, -1f);
            away += (outOfLane & stepsAside) - (other.Towards & (stepsAside | unwedges | backsUp));
            givingWay = T.Max(givingWay, (stepsAside | unwedges) & 1f);
            givingWay = T.Max(givingWay, backsUp & (other.Looks.Wariness - (1 + LostOnPassingBack)));
        }

        GivingWay = givingWay;
        Velocity = away.Unit() * T.Min(own.Speed, GiveWaySpeed);

        // Nobody gives way into somebody else.
        foreach (ref readonly var other in neighbors)
        {
            T allowed = T.Max(other.Gap, 0f) * (1 / PassingGap);
            Velocity -= other.Towards * T.Max(Velocity.Dot(other.Towards) - allowed, 0f);
        }
    }
}
