using DistCrowd.Engine.Ground;
using DistCrowd.Engine.Routing;

namespace DistCrowd.Engine.Scenarios;

/// <summary>All that is made from a scenario's venue and measure lines alone. No seed, crowd or event changes it, so runs of one venue may share it.</summary>
internal sealed class CompiledGround(Venue venue, VenueSettings settings)
{
    public Venue Venue => venue;

    public RouteGraph RouteGraph => Routes.Own.Graph;

    public RouteGrounds Routes { get; } = new(venue, settings);
}
