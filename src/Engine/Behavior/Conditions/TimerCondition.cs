using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Scenarios;

namespace DistCrowd.Engine.Behavior.Conditions;

/// <summary>A time has passed since the person entered the state.</summary>
internal sealed record TimerCondition : Condition
{
    [Within(0, Limits.Seconds)]
    public required Quantity Duration { get; init; }

    /// <summary>If not, one draw serves everybody at every entry.</summary>
    public bool PerPerson { get; init; } = true;

    public override ICondition Compile(Blueprint blueprint)
    {
        var chance = blueprint.NewChance();
        return new Compiled(PerPerson ? Duration : Duration.Draw(chance, 0), chance, blueprint.Remember(1));
    }

    private sealed class Compiled(Quantity duration, Chance chance, int word) : ICondition
    {
        public void Enter(ref Person person, Scene scene) =>
            scene.Memory(ref person)[word] = Math.Max(scene.Tick, person.EnteredTick) + scene.World.Clock.TickAt(duration.Draw(chance, person.Id, scene.Tick));

        public bool Holds(ref Person person, Scene scene)
        {
            bool isUp = scene.Tick >= scene.Memory(ref person)[word];
            scene.Report.Expectant |= !isUp;
            return isUp;
        }
    }
}
