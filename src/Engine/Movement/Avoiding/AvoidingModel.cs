using DistCrowd.Engine.Movement.HandingOver;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Settings;
using DistCrowd.Engine.Stages;

namespace DistCrowd.Engine.Movement.Avoiding;

/// <summary>
/// What Menge's eight models share: a person finds their nearest neighbours and walls, the model picks a
/// velocity, and the person goes over to it within their limits. The numbers here hold for profiles that state none.
/// </summary>
internal abstract record AvoidingModel : Model
{
    [Within(0, 100)]
    public double NeighborDistance { get; init; } = 3;

    [Within(0, 1000)]
    public int MaxNeighbors { get; init; } = 10;

    [Within(0, 1e9)]
    public double MaxAcceleration { get; init; } = 10;

    /// <summary>The metres beside a body's width that the model needs to get through a gap. Narrower stretches go to <c>headway</c>.</summary>
    protected abstract float ElbowRoom { get; }

    public sealed override IModel Compile(CompileContext compiler, double timeStep)
    {
        var limits = new WalkerLimits(this, compiler, (float)timeStep);
        var compiled = new Compiled(limits, Compile(compiler, limits));
        return compiler.Venue.Plane is null && timeStep <= Movement.Headway.HeadwayModel.LongestTimeStep
            ? HandOver.Narrower(ElbowRoom, compiled, compiler, timeStep)
            : compiled;
    }

    protected abstract IAvoidance Compile(CompileContext compiler, WalkerLimits limits);

    private sealed class Compiled(WalkerLimits limits, IAvoidance avoidance) : IModel
    {
        public float Reach => Math.Max(1, limits.NeighborDistance.Greatest);

        public bool NeedsSortedMemory => false;

        public IMover CreateMover(int lanes) => lanes switch
        {
            16 => Mover<Wide512>(),
            8 => Mover<Wide256>(),
            _ => Mover<Wide128>(),
        };

        private AvoidingMover<T> Mover<T>()
            where T : unmanaged, IWide<T> => new(limits, avoidance.CreateKernel<T>());
    }
}

/// <summary>One of the models, compiled.</summary>
internal interface IAvoidance
{
    /// <summary>Makes the scratch space for one region.</summary>
    IAvoidanceKernel<T> CreateKernel<T>()
        where T : unmanaged, IWide<T>;
}

internal interface IAvoidanceKernel<T>
    where T : unmanaged, IWide<T>
{
    /// <summary>The velocity that the person in each lane would go over to.</summary>
    WideVec<T> Choose(in AvoidingBlock<T> avoiders);
}
