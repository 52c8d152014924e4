using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Scenarios;

namespace DistCrowd.Engine.Behavior.Targets;

/// <summary>A state that is drawn by weight each time.</summary>
internal sealed record ChanceTarget : Target
{
    public required Mix States { get; init; }

    public override ITarget Compile(Blueprint blueprint) =>
        new Compiled(Lottery.Among(States, blueprint.States, States.Parts.Count > 1 ? blueprint.NewChance() : default, "this transition", blueprint.Problems));

    private sealed class Compiled(Lottery lottery) : ITarget
    {
        public IEnumerable<int> States => lottery.Possible;

        public int Choose(ref Person person, Scene scene) => lottery.Draw(person.Id, scene.Tick);
    }
}
