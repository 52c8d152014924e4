using DistCrowd.Engine.Behavior;
using DistCrowd.Engine.Behavior.Goals;

namespace DistCrowd.Engine.Scenarios;

internal sealed record BehaviorSettings : Settings
{
    /// <summary>The behaviour of a scenario that states none.</summary>
    public static BehaviorSettings LeaveAtOnce { get; } =
        new() { States = new Dictionary<string, StateSettings> { ["leave"] = new() { Goal = new ExitGoal() } } };

    [Items(1, Limits.Names)]
    public required IReadOnlyDictionary<string, StateSettings> States { get; init; }

    [Items(0, Limits.Names)]
    public IReadOnlyList<TransitionSettings> Transitions { get; init; } = [];
}

internal sealed record StateSettings : Settings
{
    public Goal Goal { get; init; } = new HoldGoal();

    public bool Final { get; init; }
}

internal sealed record TransitionSettings : Settings
{
    public required Pattern From { get; init; }

    public required string To { get; init; }

    public required Condition When { get; init; }
}
