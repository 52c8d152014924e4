using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Routing;
using DistCrowd.Engine.Runs;
using DistCrowd.Engine.Scenarios;

namespace DistCrowd.Engine.Behavior;

/// <summary>What people in a state want.</summary>
internal abstract record Goal : Element
{
    public abstract IGoal Compile(Blueprint blueprint);
}

/// <summary>Compiled elements are shared by all regions and threads; what they keep for a person goes in that person's memory.</summary>
internal interface IGoal
{
    /// <summary>The exits that a cohort is bound for with this goal, if it is bound for any.</summary>
    Destination? BoundFor(Cohort cohort) => null;

    void Enter(ref Person person, Scene scene);

    /// <summary>Sets the person's aim and pace for this tick.</summary>
    void Steer(ref Person person, Scene scene);
}

/// <summary>When a transition is taken.</summary>
internal abstract record Condition : Element
{
    public abstract ICondition Compile(Blueprint blueprint);
}

internal interface ICondition
{
    /// <summary>The person enters the state that the transition leads from.</summary>
    void Enter(ref Person person, Scene scene);

    bool Holds(ref Person person, Scene scene);
}

/// <summary>Something that happens to the venue, by schedule or injected into a run.</summary>
internal abstract record RunEvent : Element
{
    /// <summary>Seconds from the start. An injected event without it takes the next tick.</summary>
    [Within(0, Limits.Seconds)]
    public double? At { get; init; }

    public abstract Change Compile(World world, Problems problems);
}

/// <summary>What an event does to the situation at a tick.</summary>
internal delegate Situation Change(Situation before, int tick);
