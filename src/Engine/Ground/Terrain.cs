using System.Runtime.CompilerServices;
using DistCrowd.Engine.Numerics;

namespace DistCrowd.Engine.Ground;

/// <summary>How one surface slows people. docs/models.md gives the sources.</summary>
internal readonly struct Terrain(SurfaceKind kind, Vec slope)
{
    /// <summary>Of the level speed, along the slope. On a 30° stair an adult makes 0.55 m/s up and 0.72 m/s down in plan.</summary>
    public const float UpstairsShare = 0.47f, DownstairsShare = 0.62f;

    /// <summary>The level speed at which routes turn seconds into metres.</summary>
    public const float UsualSpeed = 1.34f;

    private const float SeatRowShare = 0.65f;

    /// <summary>A ramp takes this share of the speed for each unit of gradient climbed.</summary>
    private const float RampLoss = 1.5f;

    private readonly float _perSlope = slope.IsZero ? 0 : 1 / slope.Length;

    /// <summary>What a metre of it counts for in a route. Rows count no less than steps, or ways would dip into each row along a gangway.</summary>
    public float Slowness => HasSteps || kind == SurfaceKind.Seating ? 2.1f : 1;

    public bool HasSteps => kind is SurfaceKind.Stair or SurfaceKind.Escalator;

    public bool IsEscalator => kind == SurfaceKind.Escalator;

    /// <summary>It slows nobody.</summary>
    public bool IsLevelFloor => !DependsOnAim && FixedShare == 1;

    /// <summary>If not, everybody makes good the <see cref="FixedShare"/> of their level speed, which is otherwise 1.</summary>
    public bool DependsOnAim { get; } = kind != SurfaceKind.Seating && (!slope.IsZero || kind is SurfaceKind.Stair or SurfaceKind.Escalator);

    public float FixedShare { get; } = kind == SurfaceKind.Seating ? SeatRowShare : 1;

    /// <summary>The same for an escalator that runs: the faster, the more it is preferred to a stair.</summary>
    public float SlownessRunning(float speed) => Math.Max(1, 1 / (1 / Slowness + Belt(speed).Length / UsualSpeed));

    /// <summary>The velocity in plan of steps that run at a speed along the slope, positive uphill.</summary>
    public Vec Belt(float speed) => speed == 0 ? default : slope * (speed * _perSlope / MathF.Sqrt(1 + slope.LengthSquared));

    /// <summary>The share of their level speed that a person makes good in plan, going where they aim.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Share(Vec aim, float upstairsShare, float downstairsShare)
    {
        if (!DependsOnAim)
        {
            return FixedShare;
        }

        float gradient = slope.Dot(aim);
        float inPlan = 1 / MathF.Sqrt(1 + gradient * gradient);
        float climbing = float.MaxNative(gradient, 0) * _perSlope;
        return inPlan * (HasSteps
            ? downstairsShare + (upstairsShare - downstairsShare) * climbing
            : Math.Max(upstairsShare, 1 - RampLoss * Math.Max(0, gradient)));
    }
}
