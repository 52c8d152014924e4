using DistCrowd.Engine.Crowds;

namespace DistCrowd.Engine.Regions;

/// <summary>How one kind of ground bears a region's people.</summary>
internal interface IFooting
{
    /// <summary>Notes the walls nearest to a person, and gives the metres that they can walk before another could matter.</summary>
    float LookAround(ref Person person);

    /// <summary>Moves people by their velocities, as far as the ground allows.</summary>
    void Confine();
}
