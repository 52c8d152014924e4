using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Venues;

namespace DistCrowd.Engine.Routing;

/// <summary>A model's own way of reading a route field.</summary>
internal interface ICompass
{
    /// <summary>As <see cref="Wayfinder.From"/>, which is asked instead if this gives null.</summary>
    Bearing? From(RouteField field, Spot spot, in Person person, Vec? target);

    /// <summary>A person needs no field, as the straight line to their target is clear.</summary>
    void HeadsFor(in Person person, Vec target)
    {
    }
}
