using DistCrowd.Engine.Runs;
using DistCrowd.Engine.Scenarios;

namespace DistCrowd.Engine.Behavior.Events;

/// <summary>Shuts or opens doors and exits.</summary>
internal abstract record DoorEvent : RunEvent
{
    public required Pattern Target { get; init; }

    protected Change Set(World world, Problems problems, bool open)
    {
        var doors = world.Venue.MatchDoors(Target, "this event", problems).ToHashSet();
        return (before, tick) => doors.All(door => before.Open[door] == open)
            ? before
            : before with { Open = [.. before.Open.Select((was, door) => doors.Contains(door) ? open : was)], DoorsSince = tick };
    }
}

internal sealed record CloseEvent : DoorEvent
{
    public override Change Compile(World world, Problems problems) => Set(world, problems, open: false);
}

internal sealed record OpenEvent : DoorEvent
{
    public override Change Compile(World world, Problems problems) => Set(world, problems, open: true);
}
