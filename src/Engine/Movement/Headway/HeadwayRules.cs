using System.Runtime.CompilerServices;

namespace DistCrowd.Engine.Movement.Headway;

/// <summary>The headway model's constants, in metres and seconds. docs/models.md says what they were fitted to.</summary>
internal static class HeadwayRules
{
    /// <summary>The farthest that people look.</summary>
    public const float Sight = 1.5f;

    /// <summary>People look this far past their own width, and farther by what they walk in <see cref="SightTime"/>.</summary>
    public const float NearSight = 0.42f, SightTime = 0.9f;

    /// <summary>No step brings two centres closer than this.</summary>
    public const float Closest = 0.23f;

    /// <summary>No step brings a centre closer to a wall than this.</summary>
    public const float ClosestToWall = 0.04f;

    /// <summary>How far ahead people expect how near others will be, and on which side.</summary>
    public const float Anticipation = 0.3f, SideAnticipation = 0.15f;

    /// <summary>The sideways push from someone who is expected to touch, against 1 for the route. It is also the most that all pushes come to.</summary>
    public const float Swerve = 3;

    /// <summary>The gap over which that push falls by a factor of e.</summary>
    public const float SwerveRange = 0.13f;

    /// <summary>The sideways push from someone slower in the lane ahead, for each m/s that they would cost.</summary>
    public const float Overtaking = 1;

    /// <summary>Someone who comes the other way is passed on the right unless they are more than this far to that side.</summary>
    public const float KeepRight = 0.3f;

    public const float TurningTime = 0.3f;

    /// <summary>The cosine of the widest angle between two courses that still go together.</summary>
    public const float Together = -0.2f;

    /// <summary>The gap that is kept to the person in front even at a standstill.</summary>
    public const float Standoff = 0.05f;

    /// <summary>The time gap to someone who is not ahead and going the same way.</summary>
    public const float PassingGap = 0.3f;

    /// <summary>The speed at which people edge past such a one even when they touch.</summary>
    public const float Edging = 0.04f;

    /// <summary>The time in which overlap with others, or with a wall, is eased.</summary>
    public const float EasingTime = 0.2f;

    /// <summary>How much of the wariness of the person in front is caught, and in what time.</summary>
    public const float WarinessPassedOn = 0.85f, WarinessTime = 1;

    /// <summary>Someone fully wary bears right by this push, keeps this much more standoff, and steps aside at this share of the speed that they lose.</summary>
    public const float WaryPush = 0.6f, WaryStandoff = 0.15f, WarySidestep = 0.3f;

    /// <summary>Slower than this along their route, people count as held up.</summary>
    public const float HeldUp = 0.1f;

    /// <summary>Impatience stops growing at this many seconds, and fades twice as fast as it grew.</summary>
    public const float MostImpatience = 4;

    private const float Slimmest = 0.12f, Forbearance = 0.5f;

    /// <summary>The radius with which someone who has been held up edges past walls and oncoming people, shoulder first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Slim(float radius, float impatience) => impatience <= Forbearance || radius <= Slimmest
        ? radius
        : radius - (radius - Slimmest) * (impatience - Forbearance) * (1 / (MostImpatience - Forbearance));
}
