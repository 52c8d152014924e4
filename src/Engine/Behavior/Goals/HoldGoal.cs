using DistCrowd.Engine.Crowds;

namespace DistCrowd.Engine.Behavior.Goals;

/// <summary>Stay where you are.</summary>
internal sealed record HoldGoal : Goal, IGoal
{
    public override IGoal Compile(Blueprint blueprint) => this;

    public void Enter(ref Person person, Scene scene) => person.Aim = default;

    public void Steer(ref Person person, Scene scene) => person.Pace = 0;
}
