using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Regions;

namespace DistCrowd.Engine.Behavior.Goals;

/// <summary>Stay where you are.</summary>
internal sealed record HoldGoal : Goal, IGoal
{
    public override IGoal Compile(Blueprint blueprint) => this;

    public void Enter(ref Person person, Scene scene) => person.Aim = default;

    public void Steer(ref Person person, Scene scene) => person.Pace = 0;

    public ulong Steer(Batch batch, ulong people, Scene scene)
    {
        foreach (int place in new BitSet(people))
        {
            Steer(ref batch.People[place], scene);
        }

        return 0;
    }
}
