using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Scenarios;

namespace DistCrowd.Engine.Behavior.Reactions;

/// <summary>An effect on each person of an audience, before their transitions are tested.</summary>
internal abstract record PersonEffect : Effect
{
    public Audience Who { get; init; } = new EverybodyAudience();

    protected delegate void Deed(ref Person person, Scene scene);

    public sealed override IEffect Compile(Blueprint blueprint) => new Compiled(Who.Compile(blueprint), Prepare(blueprint));

    protected abstract Deed Prepare(Blueprint blueprint);

    private sealed class Compiled(IAudience audience, Deed deed) : IEffect
    {
        public void Apply(ref Person person, Scene scene)
        {
            if (audience.Includes(ref person, scene))
            {
                deed(ref person, scene);
            }
        }
    }
}

/// <summary>Any action, never undone.</summary>
internal sealed record ActionEffect : PersonEffect
{
    public required StateAction Action { get; init; }

    protected override Deed Prepare(Blueprint blueprint) => Action.Compile(blueprint).Enter;
}

/// <summary>Puts people in a state, or in one drawn by weight.</summary>
internal sealed record StateEffect : PersonEffect
{
    public required Mix State { get; init; }

    /// <summary>Those who are in it already leave it and enter it anew.</summary>
    public bool Reenter { get; init; }

    protected override Deed Prepare(Blueprint blueprint)
    {
        var lottery = Lottery.Among(State, blueprint.States, blueprint.NewChance(), "this effect", blueprint.Problems);
        return (ref person, scene) =>
        {
            if (lottery.Draw(person.Id, scene.Tick) is var next && (Reenter || next != person.State))
            {
                scene.World.Behavior.Change(ref person, next, scene);
            }
        };
    }
}
