using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.People;
using DistCrowd.Engine.Stages;

namespace DistCrowd.Engine.Behavior.Selectors;

/// <summary>
/// Lets more people arrive at a goal of a set than it has room for. Somebody who is held up behind one who stands at the goal,
/// or who has gathered round it in turn, has arrived too.
/// </summary>
internal sealed class GoalGathering
{
    /// <summary>Seconds between a person's looks at those ahead.</summary>
    private const double LookPeriod = 0.5;

    /// <summary>Metres within which somebody is just ahead, and within which somebody is still where they arrived.</summary>
    private const float JustAhead = 1.1f, Unmoved = 1;

    /// <summary>Somebody who loses this share of their pace is held up.</summary>
    private const float HeldUp = 0.6f;

    /// <summary>Seconds for which people try to get into a goal that covers ground, as there may be room behind those at its edge.</summary>
    private const float WaitAtArea = 48;

    /// <summary>People to the square metre that a goal surely has room for.</summary>
    private const double Roomy = 2.5;

    private readonly Column<Stand> _stands;
    private readonly int _lookTicks;

    private GoalGathering(CompileContext compiler)
    {
        _stands = compiler.AddColumn<Stand>("gathering");
        _lookTicks = compiler.Clock.TickAt(LookPeriod);
    }

    /// <summary>Null without goal sets, and on open ground, where people do as in Menge.</summary>
    public static GoalGathering? Of(CompileContext compiler) =>
        GoalSets.Of(compiler).All.Length == 0 || compiler.Venue.Plane is not null ? null : compiler.Once(() => new GoalGathering(compiler));

    public void Reset(ref Person person, DecisionContext context) => _stands.Of(ref person, context).GatheredAt = 0;

    public bool HasGathered(ref Person person, SetGoal goal, DecisionContext context) => _stands.Of(ref person, context).GatheredAt == goal.Number + 1;

    /// <summary>Whether somebody outside a goal has gathered round it. They go on when those ahead have left.</summary>
    public bool Update(ref Person person, SetGoal goal, DecisionContext context)
    {
        bool hasGathered = HasGathered(ref person, goal, context);
        bool isHeldUp = person.Hindrance > HeldUp && MayBeFull(goal, person, context);
        if ((person.Id + context.Tick) % _lookTicks == 0 && (hasGathered || isHeldUp))
        {
            hasGathered = IsBehindAnArrival(person, goal, context);
            _stands.Of(ref person, context).GatheredAt = hasGathered ? goal.Number + 1 : 0;
            if (hasGathered)
            {
                NoteArrival(ref person, goal, context);
            }
        }

        return hasGathered;
    }

    /// <summary>
    /// Others read this while they decide, some from a copy in another region. So it counts from the next tick,
    /// and is not written over while it still counts.
    /// </summary>
    public void NoteArrival(ref Person person, SetGoal goal, DecisionContext context)
    {
        ref var stand = ref _stands.Of(ref person, context);
        if (!stand.Counts(person))
        {
            stand.Goal = goal.Number + 1;
            stand.Since = context.Tick;
            stand.At = person.Position;
        }
    }

    private static bool MayBeFull(SetGoal goal, in Person person, DecisionContext context) =>
        goal.Cover is not { } cover || (person.Waited >= WaitAtArea && context.Population.Count > Roomy * cover.Area.Geometry.Area);

    private bool IsBehindAnArrival(in Person person, SetGoal goal, DecisionContext context)
    {
        float within = Math.Min(JustAhead, context.Reach);
        float ownDistance = goal.Shape.Distance(person.Position);
        foreach (ref var other in context.People.Near(person.Position))
        {
            bool isBeside = (other.Position - person.Position).Length < within && Math.Abs(other.Height - person.Height) < Person.SameLevel;
            if (!isBeside || goal.Shape.Distance(other.Position) >= ownDistance)
            {
                continue;
            }

            ref readonly var stand = ref _stands.Of(ref other, context);
            if (stand.Goal == goal.Number + 1 && stand.Since < context.Tick && stand.Counts(other) && context.Sees(person, other.Position))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Goals are held as their number plus one, so that 0 is none.</summary>
    private struct Stand
    {
        /// <summary>The goal that the person last arrived at, the tick, and where they stood.</summary>
        public int Goal;
        public int Since;
        public Vec At;

        /// <summary>The goal that they have gathered round in their present state. Others do not read it.</summary>
        public int GatheredAt;

        public readonly bool Counts(in Person person) => Goal != 0 && person.Course.IsZero && (person.Position - At).Length < Unmoved;
    }
}
