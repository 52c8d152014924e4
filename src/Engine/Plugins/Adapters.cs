using DistCrowd.Engine.Behavior;
using DistCrowd.Engine.Behavior.Selectors;
using DistCrowd.Engine.Behavior.Sharing;
using DistCrowd.Engine.Crowds;

namespace DistCrowd.Engine.Plugins;

/// <summary>An element whose keys are those of a plug-in's class, its one type argument.</summary>
internal interface IAdapter
{
    object Own { get; }
}

internal sealed record GoalAdapter<T> : PointSelector, IAdapter
    where T : IPluginGoal, new()
{
    public object Own { get; } = new T();

    protected override Pick Picker(Blueprint blueprint)
    {
        var (own, socket) = ((T)Own, new Socket(Own, blueprint));
        return (ref person, scene) => socket.ToLocal(own.Choose(new(ref person, scene, socket)));
    }
}

internal sealed record VelocityAdapter<T> : VelocityComponent, IAdapter
    where T : IPluginVelocity, new()
{
    public object Own { get; } = new T();

    public override IVelocity Compile(Blueprint blueprint) => new Compiled((T)Own, new(Own, blueprint));

    private sealed class Compiled(T own, Socket socket) : IVelocity
    {
        public void Steer(ref Person person, Scene scene)
        {
            socket.Prefer(ref person, own.Prefer(new(ref person, scene, socket)));
            person.Intent = person.Pace > 0 ? Intent.Going : Intent.Holding;
        }
    }
}

internal sealed record ModifierAdapter<T> : Modifier, IAdapter
    where T : IPluginModifier, new()
{
    public object Own { get; } = new T();

    public override IModifier Compile(Blueprint blueprint) => new Compiled((T)Own, new(Own, blueprint));

    private sealed class Compiled(T own, Socket socket) : IModifier
    {
        public void Modify(ref Person person, Scene scene) => socket.Prefer(ref person, own.Modify(new(ref person, scene, socket), Socket.Preferred(person)));
    }
}

internal sealed record ConditionAdapter<T> : Condition, IAdapter
    where T : IPluginCondition, new()
{
    public object Own { get; } = new T();

    public override ICondition Compile(Blueprint blueprint) => new Compiled((T)Own, new(Own, blueprint));

    private sealed class Compiled(T own, Socket socket) : ICondition
    {
        public bool Holds(ref Person person, Scene scene) => own.Holds(new(ref person, scene, socket));
    }
}

internal sealed record ActionAdapter<T> : StateAction, IAdapter
    where T : IPluginAction, new()
{
    public object Own { get; } = new T();

    public override IAction Compile(Blueprint blueprint) => new Compiled((T)Own, new(Own, blueprint));

    private sealed class Compiled(T own, Socket socket) : IAction
    {
        public void Enter(ref Person person, Scene scene) => own.Enter(new(ref person, scene, socket));

        public void Leave(ref Person person, Scene scene) => own.Leave(new(ref person, scene, socket));
    }
}

internal sealed record TaskAdapter<T> : TickTask, IAdapter
    where T : IPluginTask, new()
{
    public object Own { get; } = new T();

    public override ITask Compile(Blueprint blueprint) => new Compiled((T)Own, new(Own, blueprint));

    private sealed class Compiled(T own, Socket socket) : ITask
    {
        public void Run(Scene scene)
        {
            foreach (ref var person in scene.People.All)
            {
                if (person.Presence == Presence.Own && scene.HasStepped(person))
                {
                    own.Run(new(ref person, scene, socket));
                }
            }
        }
    }
}

internal sealed record TriggerAdapter<T> : Trigger, IAdapter, ITrigger
    where T : IPluginTrigger, new()
{
    public object Own { get; } = new T();

    public override ITrigger Compile(Blueprint blueprint)
    {
        Socket.Connect(Own, blueprint);
        return this;
    }

    public bool Fires(Sitting sitting, ref long memory)
    {
        double note = BitConverter.Int64BitsToDouble(memory);
        bool fires = ((T)Own).Fires(sitting.World.Clock.Seconds(sitting.Tick), Population, ref note);
        memory = BitConverter.DoubleToInt64Bits(note);
        return fires;

        int Population(string state) => sitting.World.Behavior.Names.NumberOf(state) is >= 0 and var number
            ? sitting.States[number]
            : throw new InvalidOperationException($"The plug-in element {typeof(T).FullName} asked for the state \"{state}\", but there is no such state.");
    }
}
