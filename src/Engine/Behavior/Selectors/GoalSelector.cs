using DistCrowd.Engine.Behavior.Velocities;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Regions;
using DistCrowd.Engine.Routing;
using DistCrowd.Engine.Scenarios;

namespace DistCrowd.Engine.Behavior.Selectors;

/// <summary>A goal that picks a place for each person as they enter the state.</summary>
internal abstract record GoalSelector : Goal
{
    /// <summary>A person gets the same goal at every later entry, and keeps their place in it meanwhile.</summary>
    public bool Persistent { get; init; }

    public sealed override bool SelectsPlace => true;

    public sealed override IGoal Compile(Blueprint blueprint) => blueprint.Once(() => Create(blueprint), this);

    protected abstract Selection Create(Blueprint blueprint);
}

/// <summary>A compiled selector. Unless the state has a velocity component, it leads people to their goal by the venue's routes.</summary>
internal abstract class Selection : IGoal
{
    private readonly IVelocity _route;
    private readonly int _kept;

    protected Selection(GoalSelector settings, Blueprint blueprint)
    {
        Objectives = Objectives.Of(blueprint);
        _route = new GoalVelocity().Compile(blueprint);
        _kept = settings.Persistent || SharedSelector.IsShared(settings, blueprint.Behavior) ? blueprint.Remember<Choice>() : Person.None;
    }

    protected Objectives Objectives { get; }

    protected bool IsPersistent => _kept >= 0;

    /// <summary>Below the streams of the states. Those in between are for people with a place of their own.</summary>
    public static int StreamOfGoal(int number) => -Limits.Names - 1 - 2 * number;

    public void Enter(ref Person person, Scene scene)
    {
        Take(ref person, IsPersistent && scene.Memory<Choice>(ref person, _kept) is { Kind: > ChoiceKind.Refused } kept ? kept : Choose(ref person, scene), scene);
        _route.Enter(ref person, scene);
    }

    public virtual void Leave(ref Person person, Scene scene) => Objectives.ChoiceOf(ref person, scene) = default;

    public void Steer(ref Person person, Scene scene) => _route.Steer(ref person, scene);

    public ulong Steer(Batch batch, ulong people, Scene scene) => _route.Steer(batch, people, scene);

    public void Take(ref Person person, Choice choice, Scene scene)
    {
        Objectives.ChoiceOf(ref person, scene) = choice;
        if (IsPersistent)
        {
            scene.Memory<Choice>(ref person, _kept) = choice;
        }

        person.Stream = choice.Kind == ChoiceKind.Goal ? StreamOfGoal(choice.Number) : StreamOfGoal(person.Id % (1 << 22)) - 1;
        (person.Destination, person.LookAgainIn) = (DestinationOf(choice)?.Number ?? Person.None, 0);
    }

    protected abstract Choice Choose(ref Person person, Scene scene);

    /// <summary>The route field that leads to a choice, if it has one of its own.</summary>
    protected virtual Destination? DestinationOf(Choice choice) => null;
}

/// <summary>The very selector of another state, made persistent, so that all these states give a person one goal.</summary>
internal sealed record SharedSelector : Goal
{
    public required string State { get; init; }

    public override bool SelectsPlace => true;

    public static bool IsShared(GoalSelector selector, BehaviorSettings behavior) =>
        behavior.States.Values.Any(state => state.Goal is SharedSelector shared && ReferenceEquals(behavior.States.GetValueOrDefault(shared.State)?.Goal, selector));

    public override IGoal Compile(Blueprint blueprint)
    {
        var named = blueprint.States.Find(State, Place, "this goal", blueprint.Problems) < 0 ? null : blueprint.Behavior.States[State].Goal;
        if (named is not (null or GoalSelector))
        {
            blueprint.Problems.Add(Place, $"this goal shares that of state \"{State}\", which does not select a place of its own.");
        }

        return (named as GoalSelector ?? new IdentitySelector()).Compile(blueprint);
    }
}
