using System.Runtime.CompilerServices;
using DistCrowd.Engine.Numerics;

namespace DistCrowd.Engine.Movement.Headway;

/// <summary>The headway model's constants, in metres and seconds. docs/models.md says what each term buys, and what it was fitted to.</summary>
internal static class HeadwayRules
{
    // Sight and hard limits.

    /// <summary>People judge the crowd within this distance.</summary>
    public const float CrowdRadius = 1.2f;

    /// <summary>They look farther than that by what they walk in this time.</summary>
    public const float SightTime = 0.3f;

    /// <summary>The farthest that people of ordinary size and speed look.</summary>
    public const float Sight = 1.5f;

    /// <summary>No step brings two centres closer than this.</summary>
    public const float Closest = 0.23f;

    /// <summary>No step brings a centre closer to a wall than this.</summary>
    public const float ClosestToWall = 0.04f;

    /// <summary>The time in which overlap with others, or with a wall, is eased.</summary>
    public const float EasingTime = 0.22f;

    // Who goes with whom, as cosines of the angle between two courses.

    /// <summary>Above this, one of the two follows the other. Below it, they have to pass.</summary>
    public const float Together = -0.2f;

    /// <summary>Above this, the two are in one queue. Somebody who merges from the side is not, or they would wait for a gap that never comes.</summary>
    public const float SameQueue = 0.86f;

    /// <summary>Above this, the two are fellows, who go the same way.</summary>
    public const float SameWay = 0.4f;

    // Direction.

    /// <summary>The sideways push from someone who is expected to touch, against 1 for the route. It is also the most that all pushes come to.</summary>
    public const float Swerve = 1.4f;

    /// <summary>The gap over which that push falls by a factor of e.</summary>
    public const float SwerveRange = 0.13f;

    /// <summary>How far ahead people expect the gap to others.</summary>
    public const float Anticipation = 0.3f;

    /// <summary>The sideways push from someone slower in the lane ahead, if they would cost the whole pace.</summary>
    public const float Overtaking = 0.9f;

    /// <summary>Someone who comes the other way is passed on the right unless they are more than this far to that side.</summary>
    public const float KeepRight = 0.3f;

    /// <summary>The sideways push from someone of the same queue who is right beside.</summary>
    public const float Spreading = 18f;

    /// <summary>With a lesser weight of fellows than this, nobody spreads.</summary>
    public const float SpreadFrom = 0.05f;

    /// <summary>Below this pace people are easing into a place of their own, and swerve less and less.</summary>
    public const float Inching = 0.35f;

    /// <summary>The time in which the heading follows the pushes.</summary>
    public const float TurningTime = 0.3f;

    // Speed.

    /// <summary>The gap that is kept to the person in front for a stride.</summary>
    public const float Standoff = 0.335f;

    /// <summary>Below this pace the stride, and so the standoff, shrinks.</summary>
    public const float FullStride = 1.1f;

    /// <summary>Closer than the standoff, people still shuffle on at this many m/s for each metre of gap.</summary>
    public const float Creep = 1.13f;

    /// <summary>Calm people shuffle no closer than this gap.</summary>
    public const float StandGap = 0.045f;

    /// <summary>Somebody is in the lane ahead unless they would only be brushed, by this share of the distance at which the two touch.</summary>
    public const float Brushing = 0.0559f;

    /// <summary>A dense crowd passes about one person a metre in so many time gaps.</summary>
    public const float Crowding = 1.87f;

    /// <summary>The density that slows people is that all round by this share, and otherwise that ahead. So the crowd behind holds back a door.</summary>
    public const float AroundShare = 0.546f;

    /// <summary>Nobody stands beyond a wall, so the crowd beside one seems thinner than it is. Right at a wall it counts for this share more.</summary>
    public const float WallCrowding = 0.16f;

    /// <summary>Walls count up to so many. In a narrower passage people go in file, and the gap ahead sets their speed.</summary>
    public const float MostCutOff = 1.2f;

    /// <summary>The time gap grows by this share of the share of their speed that people lose to stairs, seat rows or smoke.</summary>
    public const float SlowedGap = 0.538f;

    /// <summary>A wall within this distance of a person's centre hems them in, fully if it runs alongside for a metre.</summary>
    public const float ElbowRoom = 0.594f;

    /// <summary>The share by which the time gap grows in a passage of shoulder width.</summary>
    public const float HemmedGap = 0.42f;

    /// <summary>The share by which it grows for those who push with all their might, as they get in each other's way.</summary>
    public const float ShovingGap = 0.85f;

    /// <summary>The time gap to someone who is not being followed.</summary>
    public const float PassingGap = 0.14f;

    /// <summary>The speed at which people edge past such a one even when they touch.</summary>
    public const float Edging = 0.06f;

    /// <summary>Nobody follows closer in time than this.</summary>
    public const float ShortestGap = 0.2f;

    // Room to stand, in people per m².

    /// <summary>Calm people at the tail of a standing queue do not step into a greater density than this.</summary>
    public const float TailDensity = 1.05f;

    /// <summary>The same with a long queue behind them that moves.</summary>
    public const float QueueDensity = 3.34f;

    /// <summary>People step into a stream that they merge with up to this density, however short their own queue.</summary>
    public const float MergeDensity = 2.6f;

    /// <summary>Each row of people behind adds this share of what is left between those two densities.</summary>
    public const float BackingPerRow = 0.0171f;

    /// <summary>The most that those behind add.</summary>
    public const float MostBacking = 0.85f;

    /// <summary>In an audience, which has nothing to wait for, a row counts as so many.</summary>
    public const float AudienceBacking = 1.6f;

    /// <summary>They add no more than this there, since people stay long, and those who pass through shake them closer.</summary>
    public const float MostAudienceBacking = 0.65f;

    /// <summary>Each m/s of the people ahead adds this share of it.</summary>
    public const float BackingPerSpeed = 0.88f;

    /// <summary>People who have no room for a step still go along with a crowd ahead that is faster than this.</summary>
    public const float Flowing = 0.0361f;

    /// <summary>They may go so many times as fast as it is above that, if the gap allows.</summary>
    public const float KeepingUp = 3.95f;

    /// <summary>They do so only where the density all round is below this. It varies less than that ahead.</summary>
    public const float MovingDensity = 3.47f;

    /// <summary>Right at a wall that density counts for this share more, so between walls people wait for room.</summary>
    public const float WallsOverKeepingUp = 2.49f;

    /// <summary>Someone who is taking a step accepts this much more, so people move up in steps and stand still between.</summary>
    public const float StepRoom = 0.213f;

    /// <summary>Above this speed someone is taking a step.</summary>
    public const float Stepping = 0.05f;

    /// <summary>For each person of the own queue ahead, so many others count towards the density too.</summary>
    public const float OthersPerFellow = 1.5f;

    /// <summary>So far above the greatest density that they accept, people move towards the thinner side.</summary>
    public const float ReliefFrom = 0.45f;

    /// <summary>The speed of that, where there is a person or more fewer on that side.</summary>
    public const float ReliefSpeed = 0.8f;

    /// <summary>Someone is on the flank of an audience if one side is denser than the other by this many times the other's density.</summary>
    public const float Flank = 3f;

    /// <summary>They then step outwards at up to this share of the speed that they lose, so that an audience grows round.</summary>
    public const float FlankStep = 0.4f;

    // Motivation.

    /// <summary>The density that full urge adds to what people accept.</summary>
    public const float UrgeDensity = 8.7f;

    /// <summary>The density that pressing with all their might adds.</summary>
    public const float PressingDensity = 4.63f;

    /// <summary>The urge that comes of each 1/m by which a stream narrows.</summary>
    public const float Narrowing = 4.3f;

    /// <summary>The share of their neighbours' urge that people catch.</summary>
    public const float UrgeCaught = 0.9f;

    /// <summary>The urge that a wall alongside takes away.</summary>
    public const float Orderliness = 1.92f;

    /// <summary>A wall is wholly alongside within this distance, and not at all beyond the mesh's reach for walls.</summary>
    public const float Alongside = 1.19f;

    /// <summary>The time in which urge comes.</summary>
    public const float UrgeRises = 0.8f;

    /// <summary>The time in which it goes.</summary>
    public const float UrgeFades = 2.71f;

    /// <summary>Full hurry multiplies what a dense crowd passes by one more than this, so that only the gap in the lane counts.</summary>
    public const float HurryOverCrowding = 7f;

    /// <summary>The hurry at which the standoff is gone is 1 over this.</summary>
    public const float HurryOverStandoff = 2.67f;

    /// <summary>People who are not calm are always this impatient, so they turn a shoulder sooner.</summary>
    public const float LeastImpatience = 1.28f;

    /// <summary>Those who press with all their might are so much more so.</summary>
    public const float PressingImpatience = 0.45f;

    // Counterflow and giving way.

    /// <summary>How much of the wariness of the person in front is caught.</summary>
    public const float WarinessPassedOn = 0.85f;

    /// <summary>The time in which wariness comes and goes.</summary>
    public const float WaryTime = 1f;

    /// <summary>Someone fully wary bears right by this push.</summary>
    public const float WaryPush = 0.68f;

    /// <summary>The wariness at which people no longer spread is 1 over this.</summary>
    public const float WarinessOverSpreading = 3f;

    /// <summary>They also step to the right at this share of the speed that they lose.</summary>
    public const float WaryStep = 0.62f;

    /// <summary>They do so only into a lesser density than this.</summary>
    public const float RoomOnRight = 4.3f;

    /// <summary>Slower than this along their route, people count as held up.</summary>
    public const float HeldUp = 0.1f;

    /// <summary>Seconds of being held up after which people begin to turn a shoulder, and those who stand make way for them.</summary>
    public const float Forbearance = 0.5f;

    /// <summary>Seconds of being held up after which people are stuck, and those of a later stream give way to them.</summary>
    public const float Stuck = 3.8f;

    /// <summary>Somebody whose way along the walls gains less than this share of a step on their aim is cornered.</summary>
    public const float Cornered = 0.1f;

    /// <summary>Impatience stops growing at this many seconds.</summary>
    public const float MostImpatience = 4;

    /// <summary>The radius of someone who has turned a shoulder fully.</summary>
    public const float Slimmest = 0.12f;

    /// <summary>A body of a greater radius than this is a wheelchair or the like, which cannot turn a shoulder.</summary>
    public const float RigidRadius = 0.33f;

    /// <summary>People give way within this gap.</summary>
    public const float GiveWayGap = 0.3f;

    /// <summary>The speed at which they do so.</summary>
    public const float GiveWaySpeed = 0.5f;

    /// <summary>Those who have given way wait this long before they go on.</summary>
    public const float GiveWayTime = 1f;

    /// <summary>The radius with which someone who has been held up edges past walls and oncoming people, shoulder first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Slim<T>(T radius, T impatience)
        where T : unmanaged, IWide<T>
    {
        T spare = T.Max(radius - Slimmest, 0f) & (radius < RigidRadius);
        return radius - spare * T.Max(impatience - Forbearance, 0f) * (1 / (MostImpatience - Forbearance));
    }

    /// <summary>A value brought into the range from 0 to 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Share<T>(T value)
        where T : unmanaged, IWide<T> => T.Min(T.Max(value, 0f), 1f);
}
