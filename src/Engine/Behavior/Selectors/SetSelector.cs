using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Routing;
using DistCrowd.Engine.Venues;

namespace DistCrowd.Engine.Behavior.Selectors;

/// <summary>What a choice among goals may depend on. The behaviour grain knows no more of a person than this.</summary>
internal readonly record struct Seeker(int Id, Spot Spot, float Radius, int Tick);

internal interface IChooser
{
    /// <summary>What the chooser gets as the seeker's cell, for one that has another idea of where people are.</summary>
    int Locate(ref Person person, Scene scene) => person.Cell;

    /// <summary>One of the goals, which are those that have room, in the set's order; null if none will do.</summary>
    SetGoal? Choose(ReadOnlySpan<SetGoal> goals, in Seeker seeker);
}

/// <summary>The goal is one of a set.</summary>
internal abstract record SetSelector : GoalSelector
{
    public required string Set { get; init; }

    /// <summary>How people find their way to it.</summary>
    public RouteChoice By { get; init; }

    protected sealed override Selection Create(Blueprint blueprint)
    {
        var goals = Narrow(GoalSets.Of(blueprint).Find(Set, Place), blueprint);
        return new SetSelection(this, goals, Chooser(goals, blueprint), blueprint);
    }

    /// <summary>The goals of the set that come into question at all.</summary>
    protected virtual SetGoal[] Narrow(SetGoal[] goals, Blueprint blueprint) => goals;

    protected abstract IChooser Chooser(SetGoal[] goals, Blueprint blueprint);
}

/// <summary>Chooses in the region, unless a goal has a capacity: then the choice is the behaviour grain's, and takes a tick.</summary>
internal sealed class SetSelection : Selection
{
    private readonly PlacesDesk? _desk;
    private readonly int _number;

    public SetSelection(SetSelector settings, SetGoal[] goals, IChooser chooser, Blueprint blueprint)
        : base(settings, blueprint)
    {
        (Goals, Chooser) = (goals, chooser);
        if (Array.Exists(goals, goal => goal.Settings.Capacity is not null))
        {
            _desk = blueprint.Once(() => blueprint.Share(new PlacesDesk()));
            _number = _desk.Add(this);
        }
    }

    public SetGoal[] Goals { get; }

    public IChooser Chooser { get; }

    public override void Leave(ref Person person, Scene scene)
    {
        if (_desk is not null && !(IsPersistent && Objectives.ChoiceOf(ref person, scene).Kind == ChoiceKind.Goal))
        {
            scene.Claim(_desk, person.Id, ~_number);
        }

        base.Leave(ref person, scene);
    }

    protected override Choice Choose(ref Person person, Scene scene)
    {
        int cell = Chooser.Locate(ref person, scene);
        if (_desk is not null)
        {
            scene.Claim(_desk, person.Id, _number, cell, BitConverter.SingleToInt32Bits(person.Radius), person.Position);
            return new(ChoiceKind.Claimed);
        }

        return Chooser.Choose(Goals, new(person.Id, new(person.Position, cell), person.Radius, scene.Tick)) is { } goal ? new(ChoiceKind.Goal, goal.Number) : new(ChoiceKind.Refused);
    }
}
