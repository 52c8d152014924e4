using System.Runtime.CompilerServices;
using DistCrowd.Engine.Behavior.Selectors;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Regions;

namespace DistCrowd.Engine.Behavior.Velocities;

/// <summary>Straight at the goal, whatever is in the way.</summary>
internal sealed record StraightVelocity : VelocityComponent
{
    /// <summary>Metres from a point within which a person is there.</summary>
    private const float There = 0.01f;

    public override bool NeedsPlace => true;

    public override IVelocity Compile(Blueprint blueprint) => new Compiled(Objectives.Of(blueprint));

    /// <summary>Aims a person at a point, at a pace that does not overshoot it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Towards(ref Person person, Vec point, Scene scene)
    {
        var way = point - person.Position;
        float distance = way.Length;
        (person.Intent, person.Aim, person.Pace) = distance <= There
            ? (Intent.Holding, person.Aim, 0)
            : (Intent.Going, way * (1 / distance), float.MinNative(person.Speed, distance / (float)scene.World.Clock.TimeStep));
    }

    private sealed class Compiled(Objectives objectives) : IVelocity
    {
        public void Steer(ref Person person, Scene scene)
        {
            if (objectives.Find(ref person, scene) is { } objective)
            {
                Towards(ref person, objective.WalkTo(person.Position, person.Radius), scene);
            }
            else
            {
                objectives.Wait(ref person, scene);
            }
        }

        /// <summary>Those whose goal is a plain point, as most are.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public ulong Steer(Batch batch, ulong people, Scene scene)
        {
            ulong others = 0;
            foreach (int place in new BitSet(people))
            {
                ref readonly var choice = ref objectives.ChoiceOf(batch, place);
                if (choice.Kind == ChoiceKind.Point)
                {
                    Towards(ref batch.People[place], choice.At, scene);
                }
                else
                {
                    others |= BitSet.Of(place, true);
                }
            }

            return others;
        }
    }
}
