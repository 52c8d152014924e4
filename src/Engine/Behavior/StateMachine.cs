using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Routing;
using DistCrowd.Engine.Scenarios;

namespace DistCrowd.Engine.Behavior;

/// <summary>The states that people can be in and the transitions between them.</summary>
internal sealed class StateMachine
{
    private readonly State[] _states;

    public StateMachine(BehaviorSettings settings, Names names, Blueprint blueprint)
    {
        Names = names;
        var leaving = settings.Transitions.SelectMany(transition =>
        {
            int to = names.Find(transition.To, transition.Place, "this transition", blueprint.Problems);
            var compiled = new Transition(transition.When.Compile(blueprint), to);
            return names.Match(transition.From, "this transition", blueprint.Problems).Where(_ => to >= 0).Select(from => (from, compiled));
        }).ToLookup(entry => entry.from, entry => entry.compiled);
        _states = [.. settings.States.Values.Select((state, number) => new State(state.Goal.Compile(blueprint), state.Final, [.. leaving[number]]))];
    }

    public Names Names { get; }

    /// <summary>The destinations of all states that a cohort can get into.</summary>
    public IEnumerable<Destination> DestinationsOf(Cohort cohort)
    {
        List<int> reached = [cohort.State];
        for (int i = 0; i < reached.Count; i++)
        {
            reached.AddRange([.. _states[reached[i]].Transitions.Select(transition => transition.To).Except(reached)]);
        }

        return reached.Select(state => _states[state].Goal.BoundFor(cohort)).OfType<Destination>().Distinct();
    }

    public void Enter(ref Person person, int number, Scene scene)
    {
        var state = _states[number];
        person.State = (short)number;
        person.FinishedTick = !state.Final ? Person.None : person.FinishedTick == Person.None ? scene.Tick : person.FinishedTick;
        (person.Intent, person.Destination, person.Stream, person.LookAgainIn) = (Intent.Holding, Person.None, ~number, 0);
        state.Goal.Enter(ref person, scene);
        foreach (var transition in state.Transitions)
        {
            transition.When.Enter(ref person, scene);
        }
    }

    /// <summary>Takes the first transition that holds, and so on from the new state; no state is tested twice in a tick.</summary>
    public void Advance(ref Person person, Scene scene)
    {
        if (NextState(ref person, scene) is >= 0 and var next)
        {
            Follow(ref person, next, scene);
        }

        _states[person.State].Goal.Steer(ref person, scene);
        if (person.StartedTick == Person.None && person.Intent != Intent.Holding)
        {
            person.StartedTick = scene.Tick;
        }
    }

    private void Follow(ref Person person, int next, Scene scene)
    {
        Span<bool> tested = stackalloc bool[_states.Length];
        while (next >= 0)
        {
            tested[person.State] = true;
            Enter(ref person, next, scene);
            next = tested[next] ? Person.None : NextState(ref person, scene);
        }
    }

    private int NextState(ref Person person, Scene scene)
    {
        foreach (var transition in _states[person.State].Transitions)
        {
            if (transition.When.Holds(ref person, scene))
            {
                return transition.To;
            }
        }

        return Person.None;
    }

    private sealed record State(IGoal Goal, bool Final, Transition[] Transitions);

    private readonly record struct Transition(ICondition When, int To);
}
