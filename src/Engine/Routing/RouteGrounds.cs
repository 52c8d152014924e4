using DistCrowd.Engine.Ground;

namespace DistCrowd.Engine.Routing;

/// <summary>
/// A venue's own ground as routes see it, and those that have been compiled again, round blocks or for wide bodies.
/// Each costs as much as the venue's own, and the seeds of one case all need the same ones. Any thread may use it.
/// </summary>
internal sealed class RouteGrounds(Venue venue, VenueSettings settings)
{
    /// <summary>Enough for the runs of two cases, each with a few widths of body.</summary>
    private const int MostKept = 8;

    /// <summary>The one that was used last comes first.</summary>
    private readonly List<Entry> _kept = [];

    private readonly Lazy<RouteGround> _own = new(() => new(new(venue.Ground)));

    public RouteGround Own => _own.Value;

    /// <summary>The ground for some people while some blocks are in force.</summary>
    public RouteGround For(Access access, Zone[] blocks) =>
        blocks.Length == 0 && access.Width <= Own.Graph.NarrowestGap ? Own : Around(blocks, access.NarrowestGap);

    private RouteGround Around(Zone[] blocks, double narrowest)
    {
        Entry entry;
        lock (_kept)
        {
            entry = _kept.Find(known => known.Narrowest == narrowest && Zone.AreSame(known.Blocks, blocks))
                ?? new(blocks, narrowest, new(() => RouteGround.Around(blocks, narrowest, venue, settings)));
            _kept.Remove(entry);
            _kept.Insert(0, entry);
            if (_kept.Count > MostKept)
            {
                _kept.RemoveAt(MostKept);
            }
        }

        return entry.Ground.Value;
    }

    private sealed record Entry(Zone[] Blocks, double Narrowest, Lazy<RouteGround> Ground);
}
