using DistCrowd.Engine.Crowds;

namespace DistCrowd.Engine.Behavior.Targets;

/// <summary>Back to the state in which the person began the tick that brought them here.</summary>
internal sealed record ReturnTarget : Target
{
    public override ITarget Compile(Blueprint blueprint) => new Compiled(blueprint.Remember(1));

    private sealed class Compiled(int word) : ITarget
    {
        public IEnumerable<int> States => [];

        public void Enter(ref Person person, Scene scene) => scene.Memory(ref person)[word] = scene.StateAtStart;

        public int Choose(ref Person person, Scene scene) => scene.Memory(ref person)[word];
    }
}
