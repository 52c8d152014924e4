using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Scenarios;

namespace DistCrowd.Engine.Venues;

/// <summary>How the ground slows people. docs/models.md gives the sources.</summary>
internal static class Terrain
{
    /// <summary>Of the level speed, along the slope. On a 30° stair an adult makes 0.55 m/s up and 0.72 m/s down in plan.</summary>
    public const float UpstairsShare = 0.47f, DownstairsShare = 0.62f;

    private const float SeatRowShare = 0.65f;

    /// <summary>A ramp takes this share of the speed for each unit of gradient climbed.</summary>
    private const float RampLoss = 1.5f;

    /// <summary>What a metre of each kind of surface counts for in a route.</summary>
    public static float Slowness(SurfaceKind kind) => kind switch
    {
        SurfaceKind.Stair => 2.1f,
        SurfaceKind.Seating => 1 / SeatRowShare,
        _ => 1,
    };

    /// <summary>The share of their level speed that a person makes good in plan, going where they aim.</summary>
    public static float Share(Surface surface, in Person person)
    {
        var slope = surface.Plane.Slope.Single;
        if (surface.Kind == SurfaceKind.Seating)
        {
            return SeatRowShare;
        }

        if (slope.IsZero && surface.Kind != SurfaceKind.Stair)
        {
            return 1;
        }

        float gradient = slope.Dot(person.Aim), inPlan = 1 / MathF.Sqrt(1 + gradient * gradient);
        float climbing = gradient > 0 ? gradient / slope.Length : 0;
        return inPlan * (surface.Kind == SurfaceKind.Stair
            ? person.DownstairsShare + (person.UpstairsShare - person.DownstairsShare) * climbing
            : Math.Max(person.UpstairsShare, 1 - RampLoss * Math.Max(0, gradient)));
    }
}
