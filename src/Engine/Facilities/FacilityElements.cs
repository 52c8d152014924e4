using DistCrowd.Engine.Facilities.Events;
using DistCrowd.Engine.Scenarios;

namespace DistCrowd.Engine.Facilities;

/// <summary>The elements by which a venue is run: one line each.</summary>
internal static class FacilityElements
{
    public static void AddTo(ElementRegistry registry)
    {
        registry.Add<BlockEvent>("block");
        registry.Add<SlowEvent>("slow");
        registry.Add<EscalatorEvent>("escalator");
    }
}
