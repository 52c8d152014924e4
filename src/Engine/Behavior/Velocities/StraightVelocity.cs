using System.Runtime.CompilerServices;
using DistCrowd.Engine.Behavior.Selectors;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.People;
using DistCrowd.Engine.Stages;
using DistCrowd.Engine.Stages.Elements;

namespace DistCrowd.Engine.Behavior.Velocities;

/// <summary>Straight at the goal, whatever is in the way.</summary>
internal sealed record StraightVelocity : VelocityComponent
{
    /// <summary>Metres from a point within which a person is there.</summary>
    private const float There = 0.01f;

    public override bool NeedsPlace => true;

    public override IVelocity Compile(CompileContext compiler) => new Compiled(ChosenGoals.Of(compiler));

    /// <summary>Aims a person at a point, at a pace that does not overshoot it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Towards(ref Person person, Vec point, DecisionContext context)
    {
        var way = point - person.Position;
        float distance = way.Length;
        if (distance <= There)
        {
            person.Intent = Intent.Holding;
            person.Pace = 0;
            return;
        }

        person.Intent = Intent.Going;
        person.Aim = way * (1 / distance);
        person.Pace = float.MinNative(person.Speed, distance / (float)context.Clock.TimeStep);
    }

    internal sealed class Compiled(ChosenGoals chosenGoals) : IVelocity
    {
        public void Steer(ref Person person, DecisionContext context)
        {
            if (chosenGoals.Find(ref person, context) is { } chosen)
            {
                Towards(ref person, chosen.WalkTo(person.Position, person.Radius), context);
            }
            else
            {
                chosenGoals.Wait(ref person, context);
            }
        }
    }
}
