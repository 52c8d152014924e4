using DistCrowd.Engine.Behavior.Selectors;
using DistCrowd.Engine.People;
using DistCrowd.Engine.Settings;
using DistCrowd.Engine.Stages;
using DistCrowd.Engine.Stages.Elements;

namespace DistCrowd.Engine.Behavior.Conditions;

/// <summary>The person is at the goal that the state's selector gave them, or has done the state's errand.</summary>
internal sealed record ReachedCondition : Condition
{
    /// <summary>Metres from the person's centre to the goal's shape.</summary>
    [Within(0, Limits.Extent)]
    public double Distance { get; init; } = Arrival.Usual;

    public override bool NeedsPlace => true;

    public override ICondition Compile(CompileContext compiler) => new Arrival(compiler, (float)Distance);
}

/// <summary>Tells whether a person has reached a goal of any kind.</summary>
internal sealed class Arrival(CompileContext compiler, float distance = Arrival.Usual) : ICondition
{
    public const float Usual = 0.25f;

    private readonly ChosenGoals _chosenGoals = ChosenGoals.Of(compiler);
    private readonly GoalGathering? _gathering = GoalGathering.Of(compiler);
    private readonly StateMachine _behavior = compiler.Get<StateMachine>();

    public float Distance => distance;

    public bool Holds(ref Person person, DecisionContext context) => Has(_behavior.ErrandOf(person.State), ref person, context);

    /// <summary>Without an errand, the goal is the place that a selector has chosen.</summary>
    public bool Has(IErrand? errand, ref Person person, DecisionContext context) => errand?.IsDone(ref person, context) ?? IsThere(ref person, context);

    private bool IsThere(ref Person person, DecisionContext context)
    {
        if (_chosenGoals.Find(ref person, context) is not { } chosen)
        {
            return false;
        }

        bool isThere = chosen.Distance(person.Position) <= distance && _chosenGoals.IsLevel(chosen, person, context.Venue.Ground);
        if (_gathering is null || chosen.Goal is not { Path: null } goal)
        {
            return isThere;
        }

        if (isThere)
        {
            _gathering.NoteArrival(ref person, goal, context);
        }

        return isThere || _gathering.HasGathered(ref person, goal, context);
    }
}

/// <summary>The state's selector has no goal for the person: all are full, or whom they follow has left.</summary>
internal sealed record NoGoalCondition : Condition
{
    public override bool NeedsPlace => true;

    public override ICondition Compile(CompileContext compiler) => new Compiled(ChosenGoals.Of(compiler));

    private sealed class Compiled(ChosenGoals chosenGoals) : ICondition
    {
        public bool Holds(ref Person person, DecisionContext context) => chosenGoals.IsRefused(ref person, context);
    }
}
