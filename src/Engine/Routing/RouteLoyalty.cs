using DistCrowd.Engine.Ground;
using DistCrowd.Engine.Numerics;

namespace DistCrowd.Engine.Routing;

/// <summary>
/// Keeps people to their route. The quickest field shuns queues more than they cost, which spreads a crowd that is on its way,
/// but would also send those who have waited across the building at every swing of two queues. So somebody on the shortest route
/// turns to a far one only if that saves enough: the more, the longer they have waited. Nobody walks back out of a stair.
/// </summary>
internal static class RouteLoyalty
{
    /// <summary>The cosine between two directions above which they are two ways past one crowd. Below it they may be different routes.</summary>
    public const float Parting = 0.4f;

    /// <summary>Seconds in a queue from which a wait is long.</summary>
    public const float LongWait = 16;

    /// <summary>The cosine below which one direction leads back from the other.</summary>
    public const float TurningBack = -0.2f;

    /// <summary>A way round a crowd adds no more than so many metres to the shortest walk, within so many steps.</summary>
    private const float MostDetour = 2;
    private const int DetourSteps = 10;

    /// <summary>The metres by which a route that is followed here keeps off corners.</summary>
    private const float Berth = 0.2f;

    /// <summary>The gain must be so many times the other route's own delay: at least, and at most.</summary>
    private const float LeastReluctance = 0.05f, MostReluctance = 10;

    /// <summary>That factor grows by 1 with so many seconds of a long wait.</summary>
    private const float WaitPerFactor = 6;

    /// <summary>With this factor, a queue that is shunned more than it costs is left only for a walk that is truly quicker.</summary>
    private const float BreakEven = Crowding.Aversion - 1;

    /// <summary>People change freely to a route whose walk is at most the first of these metres longer, and are fully reluctant from the second.</summary>
    private const float NearWalk = 14, FarWalk = 22;

    /// <summary>The divide between two routes is looked for within so many steps.</summary>
    private const int DivideSteps = 24;

    /// <summary>Somebody whose route is on a stair within so many steps is on its landing.</summary>
    private const int LandingSteps = 5;

    /// <summary>The shortest route is followed in steps of so many metres, and for so many steps at most.</summary>
    private const float Step = 0.6f;
    private const int MostSteps = 80;

    /// <summary>
    /// Whether the quickest way only goes round a crowd on the shortest route. The way round the outside of a wide landing
    /// is at right angles to the way to its newel, so the angle alone cannot tell.
    /// </summary>
    /// <param name="quickest">The field with queues.</param>
    /// <param name="shortest">The same field without them.</param>
    /// <param name="spot">Where the two ways start.</param>
    /// <param name="agreement">The cosine between them there.</param>
    public static bool IsSameRoute(RouteField quickest, RouteField shortest, Spot spot, float agreement)
    {
        if (agreement is >= Parting or < TurningBack)
        {
            return agreement >= Parting;
        }

        float limit = BearingFinder.Remaining(shortest, spot) + MostDetour;
        for (int step = 0; step < DetourSteps; step++)
        {
            var direction = BearingFinder.From(quickest, spot, Berth).Direction;
            if (!TryStep(ref spot, direction, quickest, shortest) || BearingFinder.Remaining(shortest, spot) > limit)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether somebody gives up the shortest route for the quickest.</summary>
    /// <param name="quickest">The field with queues.</param>
    /// <param name="shortest">The same field without them.</param>
    /// <param name="spot">Where they are.</param>
    /// <param name="waited">Seconds for which they have been queueing.</param>
    public static bool IsWorthChanging(RouteField quickest, RouteField shortest, Spot spot, float waited)
    {
        if (CostWithQueues(quickest, shortest, spot) is not { } ownRoute)
        {
            return false;
        }

        float otherRoute = BearingFinder.Remaining(quickest, spot);
        float otherDelay = otherRoute - BearingFinder.Remaining(shortest, spot);
        float forWait = Math.Max(0, waited - LongWait) / WaitPerFactor;

        // Following the other route takes long, and how far it leads matters only for a gain between the two.
        return IsWorthItAt(farness: 0) && (IsWorthItAt(farness: 1) || IsWorthItAt((ExtraWalk(quickest, shortest, spot) - NearWalk) / (FarWalk - NearWalk)));

        bool IsWorthItAt(float farness)
        {
            float reluctance = Math.Clamp(Math.Clamp(farness, 0, 1) * (BreakEven + forWait), LeastReluctance, MostReluctance);
            return ownRoute > otherRoute + reluctance * otherDelay;
        }
    }

    /// <summary>
    /// How much longer the quickest route is than the shortest in an empty venue. It is followed over the divide between the two,
    /// where the shortest way turns about. A way that backs out of a crowd to come at the same door has no divide, and counts as far.
    /// </summary>
    private static float ExtraWalk(RouteField quickest, RouteField shortest, Spot spot)
    {
        float extra = 0;
        float walked = 0;
        float atStart = BearingFinder.Remaining(shortest, spot);
        var before = BearingFinder.From(shortest, spot, Berth).Direction;
        for (int step = 0; step < DivideSteps && extra < FarWalk; step++)
        {
            var direction = BearingFinder.From(quickest, spot, Berth).Direction;
            walked += Step * shortest.Costs.Cost[spot.Cell];
            if (!TryStep(ref spot, direction, quickest, shortest))
            {
                break;
            }

            var now = BearingFinder.From(shortest, spot, Berth).Direction;
            extra = walked + BearingFinder.Remaining(shortest, spot) - atStart;
            if (now.Dot(before) < 0 && direction.Dot(before) < 0)
            {
                return extra;
            }

            before = now;
        }

        return FarWalk;
    }

    /// <summary>What the shortest route costs with its queues. Null on a stair or its landing.</summary>
    private static float? CostWithQueues(RouteField quickest, RouteField shortest, Spot spot)
    {
        var ground = quickest.Costs.Graph.Ground;
        float walked = 0;
        for (int step = 0; step < MostSteps; step++)
        {
            if (step <= LandingSteps && ground.Terrain[ground.Cells[spot.Cell].Surface].HasSteps)
            {
                return null;
            }

            // Once the two fields agree again, the quickest one knows the rest.
            var direction = BearingFinder.From(shortest, spot, Berth).Direction;
            if (step > 0 && direction.Dot(BearingFinder.From(quickest, spot, Berth).Direction) > Parting)
            {
                break;
            }

            float cost = quickest.Costs.Cost[spot.Cell];
            if (!TryStep(ref spot, direction, quickest, shortest))
            {
                break;
            }

            walked += Step * cost;
        }

        return walked + BearingFinder.Remaining(quickest, spot);
    }

    /// <summary>Moves a spot on by one step, unless that ends where either field does not reach.</summary>
    private static bool TryStep(ref Spot spot, Vec direction, RouteField quickest, RouteField shortest)
    {
        Vec next = spot.Position + direction * Step;
        int cell = Sightline.CellAt(shortest, spot, next);
        if (cell < 0 || !quickest.Reaches(cell) || !shortest.Reaches(cell))
        {
            return false;
        }

        spot = new(next, cell);
        return true;
    }
}
