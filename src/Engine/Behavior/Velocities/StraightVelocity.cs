using System.Runtime.CompilerServices;
using DistCrowd.Engine.Behavior.Selectors;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Numerics;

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
            if (objectives.IsPoint(ref person, scene, out var point))
            {
                Towards(ref person, point, scene);
            }
            else
            {
                SteerToShape(ref person, scene);
            }
        }

        [MethodImpl(MethodImplOptions.NoInlining)]
        private void SteerToShape(ref Person person, Scene scene)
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
    }
}
