using System.Collections.Concurrent;

namespace DistCrowd.Grains.Regions;

/// <summary>
/// The regions on this silo. Within a tick they are reached through this, since a grain
/// call for each step and border would cost a tenth of the cores.
/// </summary>
internal sealed class HostedRegions
{
    private readonly ConcurrentDictionary<RegionKey, HostedRegion> _all = [];

    public HostedRegion this[RegionKey region] => _all.GetValueOrDefault(region) ?? throw new GrainLostException($"Region {region} is no longer on its silo.");

    /// <summary>The district of a region, if that is on this silo.</summary>
    public SiloRegions? SiloRegionsOf(RegionKey region) => _all.GetValueOrDefault(region)?.SiloRegions;

    public void Add(HostedRegion region) => _all[region.Key] = region;

    /// <summary>Its people become garbage at once, although its grain lives on for a moment.</summary>
    public void Remove(HostedRegion region)
    {
        _all.TryRemove(KeyValuePair.Create(region.Key, region));
        region.Drop();
    }

    /// <summary>For a run that has stopped, without waiting until its grains hear of that.</summary>
    public void RemoveAll(string run)
    {
        foreach (var region in _all.Values.Where(region => region.Key.Run == run))
        {
            Remove(region);
        }
    }
}
