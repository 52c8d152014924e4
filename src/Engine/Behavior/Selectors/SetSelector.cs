using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Routing;
using DistCrowd.Engine.Venues;

namespace DistCrowd.Engine.Behavior.Selectors;

/// <summary>What a choice among goals may depend on. The behaviour grain knows no more of a person than this.</summary>
internal readonly record struct Seeker(int Id, Spot Spot, float Radius, int Tick)
{
    /// <summary>As <see cref="Person.Access"/>.</summary>
    public int Access { get; init; }

    /// <summary>For the lengths of ways, with the doors as they are.</summary>
    public required Navigator Navigator { get; init; }
}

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
    private readonly Dictionary<int, Destination> _fields;

    public SetSelection(SetSelector settings, SetGoal[] goals, IChooser chooser, Blueprint blueprint)
        : base(settings, blueprint)
    {
        (Goals, Chooser) = (goals, chooser);
        _fields = settings.By == RouteChoice.Quickest ? GoalSets.Of(blueprint).FieldsFor(goals) : [];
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
            scene.Claim(_desk, person.Id, _number, cell, BitConverter.SingleToInt32Bits(person.Radius), person.Position, person.Access);
            return new(ChoiceKind.Claimed);
        }

        var seeker = new Seeker(person.Id, new(person.Position, cell), person.Radius, scene.Tick) { Access = person.Access, Navigator = scene.Navigator };
        return Chooser.Choose(Goals, seeker) is { } goal ? new(ChoiceKind.Goal, goal.Number) : new(ChoiceKind.Refused);
    }

    protected override Destination? DestinationOf(Choice choice) => choice.Kind == ChoiceKind.Goal ? _fields.GetValueOrDefault(choice.Number) : null;
}
