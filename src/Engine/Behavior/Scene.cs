using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Movement;
using DistCrowd.Engine.Regions;
using DistCrowd.Engine.Routing;
using DistCrowd.Engine.Runs;

namespace DistCrowd.Engine.Behavior;

/// <summary>What the parts of a tick see of one region.</summary>
internal sealed class Scene(World world, Navigator navigator)
{
    public World World => world;

    public Navigator Navigator => navigator;

    public People People { get; } = new(world.MemoryWords);

    /// <summary>Used only by models that settle conflicts in rounds.</summary>
    public Proposals Proposals { get; } = new();

    /// <summary>The tick being stepped, which starts at this many time steps.</summary>
    public int Tick { get; set; }

    public Situation Situation { get; set; } = Situation.AtStart(world);

    /// <summary>What the region will tell the coordinator of this tick.</summary>
    public RegionReport Report { get; set; } = new();

    public Span<int> Memory(ref Person person) => People.Memory(ref person);
}
