using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Scenarios;

namespace DistCrowd.Engine.Behavior.Modifiers;

/// <summary>Multiplies the preferred speed.</summary>
internal sealed record ScaleModifier : Modifier, IModifier
{
    [Within(0, 100)]
    public required double Factor { get; init; }

    public override IModifier Compile(Blueprint blueprint) => this;

    public void Modify(ref Person person, Scene scene) => person.Pace = (float)Math.Min(person.Pace * Factor, Limits.Speed);
}
