namespace DistCrowd.Engine.Venues;

/// <summary>The distances, in metres, by which a drawing is read.</summary>
internal static class Tolerance
{
    /// <summary>Gaps, overlaps and steps up to 5 cm are drawing noise.</summary>
    public const double Noise = 0.05 + 1e-5;

    public const double Headroom = 2 - 1e-5;

    /// <summary>Nobody passes an opening narrower than this.</summary>
    public const double NarrowestGap = 0.3 - 1e-3;

    /// <summary>Points this close are one point; a little more than the rounding of <see cref="Frame"/>.</summary>
    public const double Exact = 4e-6;
}
