namespace DistCrowd.Engine.Plugins;

/// <summary>
/// Marks a public class of a plug-in as an element of each kind whose interface it has. Its public settable properties,
/// in camel case, are its keys in a scenario. One instance serves all people on all threads, so it must not change once
/// it has been read; what it keeps for a person goes in <see cref="Walker.Notes"/>.
/// </summary>
/// <param name="name">Its <c>type</c> in a scenario.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class ElementAttribute(string name) : Attribute
{
    public string Name => name;
}

/// <summary>A state's <c>goal</c>.</summary>
public interface IPluginGoal
{
    /// <summary>The point that a person who enters the state is to walk to.</summary>
    Xy Choose(Walker person);
}

/// <summary>A state's <c>velocity</c>.</summary>
public interface IPluginVelocity
{
    /// <summary>The velocity that the person would like in this tick.</summary>
    Xy Prefer(Walker person);
}

/// <summary>One of the <c>modifiers</c> of a state, a profile or the behaviour.</summary>
public interface IPluginModifier
{
    Xy Modify(Walker person, Xy preferred);
}

/// <summary>A transition's <c>when</c>.</summary>
public interface IPluginCondition
{
    bool Holds(Walker person);
}

/// <summary>One of a state's <c>actions</c>.</summary>
public interface IPluginAction
{
    void Enter(Walker person);

    void Leave(Walker person);
}

/// <summary>One of the behaviour's <c>tasks</c>.</summary>
public interface IPluginTask
{
    /// <summary>Called for each person after each step.</summary>
    void Run(Walker person);
}

/// <summary>A reaction's <c>when</c>.</summary>
public interface IPluginTrigger
{
    /// <summary>Asked before each tick.</summary>
    /// <param name="time">Seconds from the start.</param>
    /// <param name="population">The number of people in the state of a name.</param>
    /// <param name="note">The trigger's own memory, zero at first.</param>
    bool Fires(double time, Func<string, int> population, ref double note);
}

/// <summary>One of the <c>terms</c> of the model <c>m4ma</c>.</summary>
public interface IPluginUtilityTerm
{
    /// <summary>What is added to the utility of a feasible move. Negative infinity rules it out.</summary>
    /// <param name="person">Who decides.</param>
    /// <param name="destination">Where the move would take them.</param>
    double Utility(Walker person, Xy destination);
}

/// <summary>A pedestrian model. The engine keeps its people out of walls, whatever it does.</summary>
public interface IPluginModel
{
    /// <summary>Seconds, for scenarios that state none.</summary>
    double TimeStep { get; }

    /// <summary>Metres within which others are neighbours.</summary>
    double Reach { get; }

    /// <summary>The velocity that a person takes in this tick.</summary>
    /// <param name="person">Who moves.</param>
    /// <param name="preferred">The velocity that they would like.</param>
    /// <param name="neighbors">As they were when the tick began, in an order that is the same however the run is divided.</param>
    /// <param name="walls">The nearest few, shut doors among them.</param>
    Xy Move(Walker person, Xy preferred, ReadOnlySpan<Neighbor> neighbors, ReadOnlySpan<WallLine> walls);
}

public readonly record struct Neighbor(int Id, Xy Position, Xy Velocity, double Radius);

public readonly record struct WallLine(Xy From, Xy To);

/// <summary>A position, in the scenario's coordinates, or a velocity.</summary>
public readonly record struct Xy(double X, double Y)
{
    public double Length => Math.Sqrt(X * X + Y * Y);

    public static Xy operator +(Xy a, Xy b) => new(a.X + b.X, a.Y + b.Y);

    public static Xy operator -(Xy a, Xy b) => new(a.X - b.X, a.Y - b.Y);

    public static Xy operator *(Xy a, double factor) => new(a.X * factor, a.Y * factor);

    public double Dot(Xy other) => X * other.X + Y * other.Y;
}
