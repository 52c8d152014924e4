namespace DistCrowd.Engine.Movement.Headway;

/// <summary>The headway model's constants, in metres and seconds.</summary>
internal static class HeadwayRules
{
    /// <summary>How far people look.</summary>
    public const float Sight = 1.7f;

    /// <summary>No step brings two centres closer than this.</summary>
    public const float Closest = 0.23f;

    /// <summary>No step brings a centre closer to a wall than this.</summary>
    public const float ClosestToWall = 0.04f;

    /// <summary>How far ahead people expect where others will be.</summary>
    public static readonly float Anticipation = Tune.Get("ANT", 1f);

    /// <summary>The sideways push from someone who is expected to touch, against 1 for the route.</summary>
    public static readonly float Swerve = Tune.Get("K", 3f);

    /// <summary>The gap over which that push falls by a factor of e.</summary>
    public static readonly float SwerveRange = Tune.Get("D", 0.1f);

    /// <summary>The sideways push from someone slower in the lane ahead, for each m/s that they would cost.</summary>
    public static readonly float Overtaking = Tune.Get("OV", 1f);

    /// <summary>The largest sum of sideways pushes.</summary>
    public static readonly float SharpestSwerve = Tune.Get("MAXS", 3f);

    public static readonly float TurningTime = Tune.Get("TAU", 0.3f);

    /// <summary>The time gap to someone who is not ahead in the same stream.</summary>
    public static readonly float PassingGap = Tune.Get("TY", 0.3f);

    /// <summary>The speed at which people edge past such a one even when they touch.</summary>
    public static readonly float Edging = Tune.Get("EDGE", 0.04f);

    /// <summary>The time in which overlap with others, or with a wall, is eased.</summary>
    public static readonly float EasingTime = Tune.Get("EASE", 0.2f);

    /// <summary>Slower than this along their route, people count as held up.</summary>
    public static readonly float HeldUp = Tune.Get("HELD", 0.1f);

    public static readonly float WallShare = Tune.Get("WALL", 1f);

    /// <summary>The radius of someone who has been held up: shoulders turned after a second, and edging sideways after several.</summary>
    public static float Squeezed(float radius, float impatience) => impatience <= 1
        ? radius
        : Math.Max(Math.Min(radius, Closest / 2), radius * (1 - 0.22f * Math.Min(1, (impatience - 1) / 2) - 0.5f * Math.Clamp((impatience - 6) / 12, 0, 1)));

    /// <summary>Impatience stops growing at this many seconds, and fades twice as fast as it grew.</summary>
    public const float MostImpatience = 18;
}
