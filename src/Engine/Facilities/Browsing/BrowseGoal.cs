using System.Numerics;
using DistCrowd.Engine.Behavior;
using DistCrowd.Engine.Behavior.Goals;
using DistCrowd.Engine.Facilities.Errands;
using DistCrowd.Engine.Ground;
using DistCrowd.Engine.Movement;
using DistCrowd.Engine.People;
using DistCrowd.Engine.Routing;
using DistCrowd.Engine.Settings;
using DistCrowd.Engine.Stages;
using DistCrowd.Engine.Stages.Elements;

namespace DistCrowd.Engine.Facilities.Browsing;

/// <summary>M4MA's strategic level, for any model: work through a stack of goals at shelves, dwell at each, and wait or swap where one is taken.</summary>
internal sealed record BrowseGoal : Errand
{
    public Pattern? On { get; init; }

    /// <summary>Lines along which goals are drawn. Without them, the edges of the surfaces' holes.</summary>
    [Items(1, Limits.Lines)]
    public IReadOnlyList<IReadOnlyList<Location>>? Shelves { get; init; }

    /// <summary>Ready-made stacks, of which each group draws one.</summary>
    [Items(1, Limits.Lines)]
    public IReadOnlyList<IReadOnlyList<Location>>? Lists { get; init; }

    /// <summary>The goals in a stack; it is rounded up.</summary>
    [Within(1, GoalStacks.MostGoals)]
    public Quantity Count { get; init; } = new(Distribution.Normal, 10, 2);

    /// <summary>Seconds at each goal.</summary>
    [Within(0, Limits.Seconds)]
    public Quantity Dwell { get; init; } = new(Distribution.Normal, 5, 1);

    /// <summary>What people do once the stack is empty.</summary>
    public Goal Then { get; init; } = new ExitGoal { By = RouteChoice.Nearest };

    public override IGoal Compile(CompileContext compiler)
    {
        compiler.RequireSight((Browsing.Queueing + 2) * compiler.Traits.Greatest(Trait.Radius));
        return new Browsing(new(this, compiler), Then.Compile(compiler), compiler.AddColumn<Progress>("browsing"), compiler.Get<Model>().KeepsGroupsTogether);
    }

    private struct Progress
    {
        /// <summary>A bit for each goal of the stack that is still to do.</summary>
        public uint LeftLow, LeftHigh;

        /// <summary>The ticks of the latest dwelling. They are never cleared, so others may read them whether or not this person has decided yet.</summary>
        public int Since, Until;

        /// <summary>The tick at which waiting for a taken goal is given up; 0 for someone who is not waiting.</summary>
        public int WaitUntil;

        /// <summary>The second goal that is left has been put before the first.</summary>
        public bool Swapped;
        public bool Dwelling;

        public ulong Left
        {
            readonly get => ((ulong)LeftHigh << 32) | LeftLow;
            set => (LeftLow, LeftHigh) = ((uint)value, (uint)(value >> 32));
        }

        public readonly int Current => BitOperations.TrailingZeroCount(Swapped ? Left & (Left - 1) : Left);
    }

    private sealed class Browsing(GoalStacks stacks, IGoal then, Column<Progress> progresses, bool modelKeepsGroups) : IErrand
    {
        /// <summary>The radii within which a goal is reached, and within which people wait for a taken one.</summary>
        public const float Reached = 2, Queueing = 4;

        /// <summary>The seconds for which people wait past the end of another's dwelling, and for someone who merely stands in the way.</summary>
        private const double AfterDwelling = 1, ForBystander = 1.5;

        public Destination? BoundFor(Cohort cohort) => then.BoundFor(cohort);

        public bool IsDone(ref Person person, DecisionContext context) => progresses.Of(ref person, context).Left == 0;

        public bool IsSolitary(ref Person person, DecisionContext context) => modelKeepsGroups;

        public void Enter(ref Person person, DecisionContext context)
        {
            ref var progress = ref progresses.Of(ref person, context);
            progress = new() { Left = ulong.MaxValue >> (GoalStacks.MostGoals - stacks.Of(person).Length), Since = progress.Since, Until = progress.Until };
        }

        public void Leave(ref Person person, DecisionContext context)
        {
            if (IsDone(ref person, context))
            {
                then.Leave(ref person, context);
            }
        }

        public void Steer(ref Person person, DecisionContext context)
        {
            ref var progress = ref progresses.Of(ref person, context);

            // Whoever has stood takes new bearings.
            person.LookAgainIn = person.Pace == 0 ? 0 : person.LookAgainIn;
            if (progress.Dwelling && context.Tick >= progress.Until)
            {
                progress.Left = progress.Left & ~(1UL << progress.Current);
                progress.Swapped = false;
                progress.Dwelling = false;
                if (progress.Left == 0)
                {
                    then.Enter(ref person, context);
                }
            }

            if (progress.Left == 0)
            {
                then.Steer(ref person, context);
                return;
            }

            var (spot, ticks) = stacks.Of(person)[progress.Current];
            float radii = Standstill.Distance(person, spot, context) / person.Radius;
            var group = context.Population.Cohorts[person.Cohort].GroupOf(person.Id);
            var taker = radii <= Queueing && !progress.Dwelling ? Taker(spot, person, context) : null;
            bool maySwap = group.Count == 1 && BitOperations.PopCount(progress.Left) > 1;
            bool waitedOut = progress.WaitUntil != 0 && context.Tick > progress.WaitUntil;

            // Members who took turns, or swapped, would come to want different goals and hold each other
            // back. And two who wait on each other's goals would do so for good.
            bool makesDo = (uint?)(taker?.Id - group.FirstId) < group.Count || (waitedOut && !maySwap && taker is not null);
            if (progress.Dwelling)
            {
                Dwell(ref person, context);
            }
            else if ((radii <= Reached || makesDo) && context.Tick > progress.Until)
            {
                progress.Dwelling = true;
                progress.Since = context.Tick;
                progress.Until = context.Tick + ticks;
                progress.WaitUntil = 0;
                person.Aim = (spot.Position - person.Position).Unit;
                Dwell(ref person, context);
            }
            else if (taker is var (_, until))
            {
                person.Intent = Intent.Going;
                person.Pace = 0;
                (progress.WaitUntil, progress.Swapped) = waitedOut
                    ? (0, maySwap && !progress.Swapped)
                    : (progress.WaitUntil == 0 ? until : progress.WaitUntil, progress.Swapped);
            }
            else
            {
                progress.WaitUntil = 0;
                context.Navigator.SteerTo(ref person, spot);
            }
        }

        private static void Dwell(ref Person person, DecisionContext context)
        {
            Standstill.Hold(ref person);
            context.Report.IsWaitingForTime = true;
        }

        /// <summary>The first other person who touches a goal, and the tick until which it is worth waiting for them.</summary>
        private (int Id, int Until)? Taker(Spot goal, in Person person, DecisionContext context)
        {
            foreach (ref var other in context.People.Near(goal.Position))
            {
                if (other.Id != person.Id
                    && (other.Position - goal.Position).Length < Math.Min(other.Radius + person.Radius, Reached * other.Radius)
                    && Math.Abs(other.Height - person.Height) < Person.SameLevel)
                {
                    var theirs = progresses.Of(ref other, context);
                    return (other.Id, theirs.Since < context.Tick && theirs.Until >= context.Tick
                        ? theirs.Until + context.Clock.TickAt(AfterDwelling)
                        : context.Tick + context.Clock.TickAt(ForBystander));
                }
            }

            return null;
        }
    }
}
