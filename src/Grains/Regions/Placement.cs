using DistCrowd.Grains.Hosting;
using Orleans.Runtime.Placement;

namespace DistCrowd.Grains.Regions;

/// <summary>Which silo steps which region.</summary>
internal static class Placement
{
    /// <summary>
    /// Gives each silo a run of consecutive regions, in proportion to its threads. Those lie together in plan, so most borders
    /// stay within a silo. Every silo gets one while there are enough, the first silos first.
    /// </summary>
    public static SiloAddress[] Spread(int regions, IReadOnlyList<Offer> silos)
    {
        var shares = new int[silos.Count];
        for (int region = 0; region < regions; region++)
        {
            shares[region < shares.Length ? region : Enumerable.Range(0, shares.Length).MinBy(silo => (shares[silo] + 1.0) / silos[silo].Threads)]++;
        }

        return [.. silos.SelectMany((offer, silo) => Enumerable.Repeat(offer.Silo, shares[silo]))];
    }

    /// <summary>Makes a call that, if it brings a grain to life, does so on a given silo.</summary>
    public static Task<T> On<T>(SiloAddress silo, Func<Task<T>> call)
    {
        RequestContext.Set(IPlacementDirector.PlacementHintKey, silo);
        try
        {
            return call();
        }
        finally
        {
            // The hint would otherwise travel on with every later call.
            RequestContext.Remove(IPlacementDirector.PlacementHintKey);
        }
    }
}
