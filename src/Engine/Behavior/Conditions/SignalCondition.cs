using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Regions;
using DistCrowd.Engine.Scenarios;

namespace DistCrowd.Engine.Behavior.Conditions;

/// <summary>A signal is raised, and the person's own delay has passed since they first heard it in this state.</summary>
internal sealed record SignalCondition : Condition
{
    public required string Name { get; init; }

    [Within(0, Limits.Seconds)]
    public Quantity Delay { get; init; } = 0;

    public override ICondition Compile(Blueprint blueprint) => new Compiled(blueprint.ListenFor(Name), Delay, blueprint.NewChance(), blueprint.Remember(1));

    private sealed class Compiled(int signal, Quantity delay, Chance chance, int word) : ICondition
    {
        public void Enter(ref Person person, Scene scene) => scene.Memory(ref person)[word] = Person.None;

        public bool Holds(ref Person person, Scene scene) => IsDue(ref scene.Memory(ref person)[word], person, scene);

        public ulong MayHold(Batch batch, ulong people, Scene scene)
        {
            foreach (int place in new BitSet(people))
            {
                people ^= BitSet.Of(place, !IsDue(ref batch.Memory<int>(place, word), batch.People[place], scene));
            }

            return people;
        }

        private bool IsDue(ref int due, in Person person, Scene scene)
        {
            if (scene.Situation.Signals[signal] is not { } raised)
            {
                due = Person.None;
                return false;
            }

            if (due == Person.None && raised.IsHeardOn(person.Surface))
            {
                due = scene.Tick + scene.World.Clock.TickAt(delay.Draw(chance, person.Id));
            }

            scene.Report.Expectant |= due > scene.Tick;
            return due != Person.None && due <= scene.Tick;
        }
    }
}
