using Orleans.Placement;
using Orleans.Runtime.Placement;

namespace DistCrowd.Grains.Regions;

[GenerateSerializer, Immutable, Alias("region-placement")]
internal sealed class RegionPlacement : PlacementStrategy;

[AttributeUsage(AttributeTargets.Class)]
internal sealed class RegionPlacementAttribute() : PlacementAttribute(new RegionPlacement());

/// <summary>Gives each silo a run of consecutive regions. Those lie together in plan, so most borders stay within a silo.</summary>
internal sealed class RegionPlacementDirector : IPlacementDirector
{
    public Task<SiloAddress> OnAddActivation(PlacementStrategy strategy, PlacementTarget target, IPlacementContext context)
    {
        var key = RegionKey.Parse(target.GrainIdentity.Key.ToString()!);
        SiloAddress[] silos = [.. context.GetCompatibleSilos(target).Order()];
        return Task.FromResult(silos[(int)((long)key.Number * silos.Length / key.Count)]);
    }
}
