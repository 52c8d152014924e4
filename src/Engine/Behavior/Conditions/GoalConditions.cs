using DistCrowd.Engine.Behavior.Selectors;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Scenarios;

namespace DistCrowd.Engine.Behavior.Conditions;

/// <summary>The person is at the goal that the state's selector gave them.</summary>
internal sealed record ReachedCondition : Condition
{
    /// <summary>Metres from the person's centre to the goal's shape.</summary>
    [Within(0, Limits.Extent)]
    public double Distance { get; init; } = 0.25;

    public override bool NeedsPlace => true;

    public override ICondition Compile(Blueprint blueprint) => new Compiled(Objectives.Of(blueprint), (float)Distance);

    private sealed class Compiled(Objectives objectives, float distance) : ICondition
    {
        public bool Holds(ref Person person, Scene scene) =>
            objectives.Find(ref person, scene) is { } objective && objective.Distance(person.Position) <= distance && objectives.IsLevel(objective, person, scene.World.Venue.Ground);
    }
}

/// <summary>The state's selector has no goal for the person: all are full, or whom they follow has left.</summary>
internal sealed record NoGoalCondition : Condition
{
    public override bool NeedsPlace => true;

    public override ICondition Compile(Blueprint blueprint) => new Compiled(Objectives.Of(blueprint));

    private sealed class Compiled(Objectives objectives) : ICondition
    {
        public bool Holds(ref Person person, Scene scene) => objectives.IsRefused(ref person, scene);
    }
}
