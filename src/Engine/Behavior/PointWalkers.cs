using System.Runtime.CompilerServices;
using DistCrowd.Engine.Behavior.Selectors;
using DistCrowd.Engine.Behavior.Velocities;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.People;
using DistCrowd.Engine.Stages;

namespace DistCrowd.Engine.Behavior;

/// <summary>
/// A short cut past <see cref="StateMachine.Advance"/> for those who walk straight at a point and wait only to get there,
/// as large Menge crowds do. While they are far from it, deciding comes to no more than aiming again.
/// </summary>
/// <param name="chosenGoals">Where people are bound.</param>
/// <param name="nearByState">The metres from their point within which people in each state must decide in full. Infinite if they always must.</param>
internal sealed class PointWalkers(ChosenGoals chosenGoals, float[] nearByState)
{
    /// <summary>The centimetre more leaves those whom rounding might put on either side to decide in full.</summary>
    private readonly float[] _nearSquared = Array.ConvertAll(nearByState, metres => (metres + 0.01f) * (metres + 0.01f));

    /// <summary>Takes some of a batch who have no answers waiting, and gives the set of those whom it has steered.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ulong Steer(Span<Person> batch, ulong people, DecisionContext context)
    {
        var choices = chosenGoals.Choices.In(context.People);
        int first = context.People.IndexOf(ref batch[0]);
        int tick = context.Tick;
        ulong steered = 0;
        foreach (int place in new BitSet(people))
        {
            ref var person = ref batch[place];
            ref readonly var choice = ref choices[first + place];
            choices.Prefetch(first + place + Batch.Size);
            if (choice.Kind == ChoiceKind.Point && (choice.At - person.Position).LengthSquared > _nearSquared[person.State])
            {
                StraightVelocity.Towards(ref person, choice.At, context);
                person.NoteStart(tick);
                person.WakeTick = tick + 1;
                steered |= BitSet.Of(place, true);
            }
        }

        return steered;
    }
}
