using DistCrowd.Engine.Behavior;
using DistCrowd.Engine.Crowds;

namespace DistCrowd.Engine.Facilities.Errands;

/// <summary>The person has no open way to their goal.</summary>
internal sealed record TrappedCondition : Condition, ICondition
{
    public override ICondition Compile(Blueprint blueprint) => this;

    public bool Holds(ref Person person, Scene scene) => person.Intent == Intent.Trapped;
}
