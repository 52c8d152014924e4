using System.Runtime.CompilerServices;
using DistCrowd.Engine.Behavior;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.People;
using DistCrowd.Engine.Stages;

namespace DistCrowd.Engine.Regions.Deciding;

/// <summary>The stages between deciding and moving, for a set of a batch.</summary>
internal delegate void Steering(ref Batch batch, ulong people);

/// <summary>
/// Those who are due hear from the shared resources, take their transitions and are steered by their goal.
/// It writes their state, intent, aim, pace and wake tick, and their elements' columns.
/// </summary>
internal sealed class DecisionStage(DecisionContext context, StateMachine behavior, Inbox inbox, Steering steer)
{
    /// <summary>Gives the set of the batch's own people who have yet to go through the later stages.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ulong Decide(ref Batch batch)
    {
        ulong left = batch.Own;
        ulong steered = behavior.PointWalkers?.Steer(batch.People, batch.Due & ~inbox.Addressees(batch.People), context) ?? 0;
        foreach (int place in new BitSet(batch.Due & ~steered))
        {
            ref var person = ref batch.People[place];
            context.StateAtStart = person.State;
            inbox.Deliver(ref person, context);

            float lookAgainIn = person.LookAgainIn;
            behavior.Advance(ref person, context);
            batch.Lookers |= BitSet.Of(place, (lookAgainIn <= 0) | (person.LookAgainIn != lookAgainIn));

            // Nobody else may see a teleported person at their new place yet, so they finish at once and are put back.
            if (context.Changes.IsTeleporting)
            {
                steer(ref batch, BitSet.Of(place, true));
                context.Changes.PutBack(ref person);
                left ^= BitSet.Of(place, true);
            }
        }

        return left;
    }
}
