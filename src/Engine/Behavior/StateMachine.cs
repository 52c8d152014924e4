using System.Runtime.CompilerServices;
using DistCrowd.Engine.Behavior.Conditions;
using DistCrowd.Engine.Behavior.Modifiers;
using DistCrowd.Engine.Behavior.Reactions;
using DistCrowd.Engine.Behavior.Selectors;
using DistCrowd.Engine.Behavior.Targets;
using DistCrowd.Engine.Behavior.Velocities;
using DistCrowd.Engine.People;
using DistCrowd.Engine.Routing;
using DistCrowd.Engine.Settings;
using DistCrowd.Engine.Stages;
using DistCrowd.Engine.Stages.Elements;

namespace DistCrowd.Engine.Behavior;

/// <summary>The states that people can be in and the transitions between them.</summary>
internal sealed class StateMachine
{
    private readonly State[] _states;
    private readonly StandingModifiers? _standing;
    private readonly ReactionScheduler? _switches;

    public StateMachine(CompileContext compiler)
    {
        var settings = compiler.Get<BehaviorSettings>();
        Names = compiler.States;
        compiler.Provide(this);

        // Also where no state uses them, so that their faults are reported.
        GoalSets.Of(compiler);
        var leaving = settings.Transitions.SelectMany((transition, number) =>
        {
            var compiled = new Transition(number, transition.When.Compile(compiler), TargetOf(transition, compiler), transition.Enabled);
            int[] sources = Names.Match(transition.From, "this transition", compiler.Problems);
            if (transition.When.NeedsPlace
                && sources.Length > 0
                && compiler.Problems.Count == 0
                && !sources.Any(from => settings.States[Names[from]].Goal.CanBeReached))
            {
                compiler.Problems.Add(transition.When.Place, $"this condition needs a goal that selects a place, and state \"{Names[sources[0]]}\" has none.");
            }

            return sources.Select(from => (from, compiled));
        }).ToLookup(entry => entry.from, entry => entry.compiled);
        _standing = StandingModifiers.Of(compiler);
        _states = [.. settings.States.Values.Select((state, number) => Compile(state, [.. leaving[number]], compiler))];
        _switches = settings.Reactions.Count > 0 ? compiler.AddResource(new ReactionScheduler(compiler)) : null;
        float[] nearByState = Array.ConvertAll(_states, state => state.NearItsPoint());
        PointWalkers = nearByState.Any(float.IsFinite) ? new(ChosenGoals.Of(compiler), nearByState) : null;
        foreach (var task in settings.Tasks)
        {
            compiler.AddTask(task.Compile(compiler));
        }
    }

    public Names Names { get; }

    /// <summary>Null where no state has any.</summary>
    public PointWalkers? PointWalkers { get; }

    /// <summary>The destinations of all states that a cohort can get into on foot.</summary>
    public IEnumerable<Destination> DestinationsOf(Cohort cohort)
    {
        List<int> reached = [.. cohort.States.Possible.Where(IsOnFoot)];
        for (int i = 0; i < reached.Count; i++)
        {
            reached.AddRange([.. _states[reached[i]].Transitions.SelectMany(transition => transition.To.States).Where(IsOnFoot).Except(reached)]);
        }

        return reached.Select(state => _states[state].Goal.BoundFor(cohort)).OfType<Destination>().Distinct();

        bool IsOnFoot(int state) => !_states[state].Parts.OfType<IAction>().Any(action => action.Teleports);
    }

    /// <summary>Null unless the state's goal is one.</summary>
    public IErrand? ErrandOf(int state) => _states[state].Errand;

    /// <summary>A person appears, and enters their first state.</summary>
    public void Start(ref Person person, DecisionContext context)
    {
        context.StateAtStart = person.State;
        context.Traits.Assign(ref person, context.People);
        _standing?.Enter(ref person, context);
        Enter(ref person, person.State, context);
    }

    /// <summary>Leaves the person's state for another, or for the same anew.</summary>
    public void Change(ref Person person, int next, DecisionContext context)
    {
        // Backwards, so that of two actions on one trait the first has the last word, and restores it.
        var parts = _states[person.State].Parts;
        for (int i = parts.Length - 1; i >= 0; i--)
        {
            parts[i].Leave(ref person, context);
        }

        Enter(ref person, next, context);
    }

    /// <summary>Takes the first transition that holds, and so on from the new state; then has the state's goal steer the person.</summary>
    public void Advance(ref Person person, DecisionContext context)
    {
        int next = NextState(ref person, context);
        bool hasSettled = next < 0 || Follow(ref person, next, context);
        var state = _states[person.State];
        state.Steering.Steer(ref person, context);
        person.NoteStart(context.Tick);
        bool isRoutine = state.IsRoutine || (person.Intent == Intent.Holding && state.Steering.HasEnded(ref person, context));
        person.WakeTick = hasSettled && isRoutine ? NextChange(state, ref person, context) : context.Tick + 1;
    }

    private static ITarget TargetOf(TransitionSettings transition, CompileContext compiler)
    {
        if ((transition.To is null) == (transition.Target is null))
        {
            compiler.Problems.Add(transition.Place, $"this transition needs exactly one of \"to\" and \"target\".");
        }

        return (transition.Target ?? (transition.To is null ? new ReturnTarget() : new ChanceTarget { States = transition.To })).Compile(compiler);
    }

    private State Compile(StateSettings settings, Transition[] transitions, CompileContext compiler)
    {
        if (settings.Velocity is { NeedsPlace: true } && !settings.Goal.SelectsPlace && compiler.Problems.Count == 0)
        {
            compiler.Problems.Add(settings.Velocity.Place, $"this velocity needs a goal that selects a place, and its state has none.");
        }

        IAction[] actions = [.. settings.Actions.Select(action => action.Compile(compiler))];
        var goal = settings.Goal.Compile(compiler);
        var velocity = settings.Velocity?.Compile(compiler);
        IModifier[] modifiers = [.. settings.Modifiers.Select(modifier => modifier.Compile(compiler))];
        var modified = modifiers.Length > 0 || _standing is not null
            ? new ModifiedVelocity(velocity ?? goal, _standing is null ? modifiers : [.. modifiers, _standing], compiler)
            : null;
        IStatePart?[] parts =
        [
            .. actions,
            goal,
            velocity,
            modified,
            .. transitions.Select(transition => transition.When),
            .. transitions.Select(transition => transition.To),
            .. modifiers,
        ];
        return new(goal, modified ?? velocity ?? goal, settings.Final, transitions, [.. parts.OfType<IStatePart>()]);
    }

    private void Enter(ref Person person, int number, DecisionContext context)
    {
        var state = _states[number];
        person.State = (short)number;
        person.FinishedTick = !state.Final ? Person.None : person.FinishedTick == Person.None ? context.TickAtEnd : person.FinishedTick;
        person.Intent = Intent.Holding;
        person.Destination = Person.None;
        person.Stream = ~number;
        person.LookAgainIn = 0;
        foreach (var part in state.Parts)
        {
            part.Enter(ref person, context);
        }
    }

    /// <summary>No state is tested twice in a tick. Gives false if that has left the person in a state whose transitions are yet to be tested.</summary>
    private bool Follow(ref Person person, int next, DecisionContext context)
    {
        Span<bool> tested = stackalloc bool[_states.Length];
        while (next >= 0)
        {
            tested[person.State] = true;
            Change(ref person, next, context);
            if (tested[next])
            {
                return false;
            }

            next = NextState(ref person, context);
        }

        return true;
    }

    /// <summary>The first tick at which one of a state's transitions, none of which holds now, could hold.</summary>
    private int NextChange(State state, ref Person person, DecisionContext context)
    {
        int first = Person.Never;
        foreach (ref readonly var transition in state.Transitions.AsSpan())
        {
            if (IsOn(transition, context, out _))
            {
                first = Math.Min(first, transition.When.NextChange(ref person, context));
            }
        }

        return first;
    }

    private int NextState(ref Person person, DecisionContext context)
    {
        foreach (ref readonly var transition in _states[person.State].Transitions.AsSpan())
        {
            if (IsOn(transition, context, out int setting) && transition.When.Holds(ref person, context))
            {
                return setting >= 0 ? setting : transition.To.Choose(ref person, context);
            }
        }

        return Person.None;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsOn(in Transition transition, DecisionContext context, out int setting)
    {
        setting = _switches is null ? Switch.AsWritten : Switch.Of(transition.Number, context.Table(_switches));
        return setting == Switch.AsWritten ? transition.Enabled : setting != Switch.Off;
    }

    /// <summary>The parts are in the order in which they are entered.</summary>
    private sealed record State(IGoal Goal, IVelocity Steering, bool Final, Transition[] Transitions, IStatePart[] Parts)
    {
        public IErrand? Errand { get; } = Goal as IErrand;

        public bool IsRoutine { get; } = Steering.IsRoutine;

        /// <summary>The metres from a point beyond which those who walk straight at it can take no transition. Infinite for other states.</summary>
        public float NearItsPoint() =>
            Steering is StraightVelocity.Compiled && Errand is null
                ? Transitions.Select(transition => (transition.When as Arrival)?.Distance ?? float.PositiveInfinity).DefaultIfEmpty(0).Max()
                : float.PositiveInfinity;
    }

    private readonly record struct Transition(int Number, ICondition When, ITarget To, bool Enabled);
}
