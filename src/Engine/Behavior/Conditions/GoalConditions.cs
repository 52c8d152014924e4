using System.Numerics;
using System.Runtime.CompilerServices;
using DistCrowd.Engine.Behavior.Selectors;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Facilities;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Regions;
using DistCrowd.Engine.Scenarios;

namespace DistCrowd.Engine.Behavior.Conditions;

/// <summary>The person is at the goal that the state's selector gave them, or has done the state's errand.</summary>
internal sealed record ReachedCondition : Condition
{
    /// <summary>Metres from the person's centre to the goal's shape.</summary>
    [Within(0, Limits.Extent)]
    public double Distance { get; init; } = Arrival.Usual;

    public override bool NeedsPlace => true;

    public override ICondition Compile(Blueprint blueprint) => new Arrival(blueprint, (float)Distance);
}

/// <summary>Tells whether a person has reached a goal of any kind.</summary>
internal sealed class Arrival(Blueprint blueprint, float distance = Arrival.Usual) : ICondition
{
    public const float Usual = 0.25f;

    private readonly Objectives _objectives = Objectives.Of(blueprint);

    public bool Holds(ref Person person, Scene scene) => Has(scene.World.Behavior.ErrandOf(person.State), ref person, scene);

    /// <summary>Leaves out those who are well away from a plain point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ulong MayHold(Batch batch, ulong people, Scene scene)
    {
        if (people == 0 || scene.World.Behavior.ErrandOf(batch.People[BitOperations.TrailingZeroCount(people)].State) is not null)
        {
            return people;
        }

        float wellAway = 2 * distance * distance;
        foreach (int place in new BitSet(people))
        {
            ref readonly var choice = ref _objectives.ChoiceOf(batch, place);
            people ^= BitSet.Of(place, (choice.Kind == ChoiceKind.Point) & ((choice.At - batch.People[place].Position).LengthSquared > wellAway));
        }

        return people;
    }

    /// <summary>Without an errand, the goal is the place that a selector has chosen.</summary>
    public bool Has(IErrand? errand, ref Person person, Scene scene) => errand?.IsDone(ref person, scene) ?? IsThere(ref person, scene);

    private bool IsThere(ref Person person, Scene scene) =>
        _objectives.Find(ref person, scene) is { } objective && objective.Distance(person.Position) <= distance && _objectives.IsLevel(objective, person, scene.World.Venue.Ground);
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
