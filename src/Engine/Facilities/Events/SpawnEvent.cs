using DistCrowd.Engine.Behavior;
using DistCrowd.Engine.Runs;
using DistCrowd.Engine.Scenarios;

namespace DistCrowd.Engine.Facilities.Events;

/// <summary>Brings a crowd in during the run. Its people are part of the world's population, and come in as a source's do.</summary>
internal sealed record SpawnEvent : RunEvent
{
    public required CrowdSettings Crowd { get; init; }

    public override Change Compile(World world, Problems problems)
    {
        if (!world.Scenario.Events.Any(scheduled => ReferenceEquals(scheduled, this)))
        {
            problems.Add(Place, $"a \"spawn\" needs its time known beforehand, so it cannot be the effect of a reaction.");
        }

        return (before, _) => before;
    }
}
