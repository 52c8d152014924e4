using DistCrowd.Engine.Behavior.Shapes;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Scenarios;

namespace DistCrowd.Engine.Behavior.Conditions;

/// <summary>The person is in a shape, on some surfaces, or both.</summary>
internal sealed record InsideCondition : Condition
{
    public Shape? Shape { get; init; }

    public Pattern? On { get; init; }

    /// <summary>Any part of the last step counts, so that nobody steps over a thin shape unseen.</summary>
    public bool Swept { get; init; } = true;

    public override ICondition Compile(Blueprint blueprint) =>
        new Compiled(new(Shape, On, Place, "this condition", blueprint), Swept ? (float)blueprint.Clock.TimeStep : 0);

    private sealed class Compiled(Locality locality, float sweep) : ICondition
    {
        public bool Holds(ref Person person, Scene scene) =>
            locality.Holds(person) || (sweep > 0 && locality.Floors.Has(person.Surface) && locality.Shape!.Meets(person.Position - person.Velocity * sweep, person.Position));
    }
}
