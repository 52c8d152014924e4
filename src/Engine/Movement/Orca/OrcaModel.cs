using DistCrowd.Engine.Behavior;
using DistCrowd.Engine.Movement.Avoiding;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Scenarios;

namespace DistCrowd.Engine.Movement.Orca;

/// <summary>Optimal reciprocal collision avoidance (van den Berg, Guy, Lin and Manocha 2011).</summary>
internal record OrcaModel : AvoidingModel
{
    [Within(0.01, 1000)]
    public double TimeHorizon { get; init; } = 3;

    [Within(0.01, 1000)]
    public double WallTimeHorizon { get; init; } = 0.5;

    [Within(0, 1e6)]
    public double MaxSpeed { get; init; } = 2.2;

    public override double DefaultTimeStep => 0.1;

    protected override float ElbowRoom => 0.3f;

    protected override IAvoidance Compile(Blueprint blueprint, WalkerLimits limits) => Rules(blueprint, limits);

    protected OrcaRules Rules(Blueprint blueprint, WalkerLimits limits) => new(
        limits, new(blueprint, Trait.TimeHorizon, TimeHorizon), new(blueprint, profile => profile.WallTimeHorizon, WallTimeHorizon), new(blueprint, Trait.MaxSpeed, MaxSpeed));
}

/// <summary>ORCA with a speed that falls with density, right of way and a bias to turn (Curtis and Manocha 2012).</summary>
internal sealed record PedVoModel : OrcaModel
{
    protected override IAvoidance Compile(Blueprint blueprint, WalkerLimits limits) => Rules(blueprint, limits) with
    {
        PedVo = new(
            new(blueprint, profile => profile.TurningBias, 1),
            new(blueprint, profile => profile.DensityAware, 1),
            new(blueprint, profile => profile.StrideFactor, Stride.UsualFactor),
            new(blueprint, profile => profile.StrideBuffer, Stride.UsualBuffer)),
    };
}

internal sealed record PedVoRules(Personal TurningBias, Personal DensityAware, Personal StrideFactor, Personal StrideBuffer);

internal sealed record OrcaRules(WalkerLimits Limits, Personal TimeHorizon, Personal WallTimeHorizon, Personal MaxSpeed) : IAvoidance
{
    public PedVoRules? PedVo { get; init; }

    public IAvoidanceKernel<T> CreateKernel<T>()
        where T : unmanaged, IWide<T> => new OrcaKernel<T>(this);
}
