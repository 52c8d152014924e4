using DistCrowd.Engine.Behavior;
using DistCrowd.Engine.Behavior.Conditions;
using DistCrowd.Engine.Behavior.Goals;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.People;
using DistCrowd.Engine.Routing;
using DistCrowd.Engine.Settings;
using DistCrowd.Engine.Stages;
using DistCrowd.Engine.Stages.Elements;

namespace DistCrowd.Engine.Facilities.Errands;

internal sealed record StopSettings : SettingsRecord
{
    public required Goal Goal { get; init; }

    /// <summary>Seconds that people stay once they have reached it.</summary>
    [Within(0, Limits.Seconds)]
    public Quantity Dwell { get; init; } = 0;

    /// <summary>The share of people who make this stop.</summary>
    [Within(0, 1)]
    public double Share { get; init; } = 1;
}

/// <summary>Some goals, one after another.</summary>
internal sealed record ItineraryGoal : Errand
{
    private const int MostStops = 1000;

    [Items(1, MostStops)]
    public required IReadOnlyList<StopSettings> Stops { get; init; }

    public override IGoal Compile(CompileContext compiler)
    {
        foreach (var stop in Stops.SkipLast(1).Where(stop => stop is { Goal: not HoldGoal, Goal.CanBeReached: false, Share: 1 }))
        {
            compiler.Problems.Add(stop.Place, $"nobody comes back from this stop, so it must be the last of its itinerary.");
        }

        return new Compiled(
            [.. Stops],
            [.. Stops.Select(stop => stop.Goal.Compile(compiler))],
            new Arrival(compiler),
            compiler.NewChance(),
            compiler.AddColumn<Leg>("itinerary leg"));
    }

    /// <summary>The stop that a person is making, and the tick until which they dwell there; -1 while they are on their way.</summary>
    private readonly record struct Leg(int Stop, int Until);

    private sealed class Compiled(StopSettings[] stops, IGoal[] goals, Arrival arrival, Chance chance, Column<Leg> legs) : IErrand
    {
        /// <summary>Null for a stop whose goal is no errand. A cast to an interface in every tick would cost more than the stop itself.</summary>
        private readonly IErrand?[] _errands = Array.ConvertAll(goals, goal => goal as IErrand);

        public Destination? BoundFor(Cohort cohort) =>
            goals.Select(goal => goal.BoundFor(cohort)).ToList().LastOrDefault(destination => destination is not null);

        public void Enter(ref Person person, DecisionContext context) => Begin(0, ref person, context);

        public void Leave(ref Person person, DecisionContext context) => Current(ref person, context)?.Leave(ref person, context);

        public bool IsDone(ref Person person, DecisionContext context) => Current(ref person, context) is null;

        public bool IsSolitary(ref Person person, DecisionContext context) =>
            !IsDone(ref person, context) && _errands[legs.Of(ref person, context).Stop]?.IsSolitary(ref person, context) == true;

        public bool HasEnded(ref Person person, DecisionContext context) => IsDone(ref person, context);

        public void Steer(ref Person person, DecisionContext context)
        {
            ref var leg = ref legs.Of(ref person, context);
            if (leg.Stop < goals.Length
                && leg.Until == Person.None
                && (stops[leg.Stop].Goal is HoldGoal || arrival.Has(_errands[leg.Stop], ref person, context)))
            {
                leg = leg with { Until = context.Tick + context.Clock.TickAt(stops[leg.Stop].Dwell.Draw(chance.For(leg.Stop), person.Id, context.Tick)) };
            }

            if (leg.Until != Person.None && context.Tick >= leg.Until)
            {
                goals[leg.Stop].Leave(ref person, context);
                Begin(leg.Stop + 1, ref person, context);
            }

            context.Report.IsWaitingForTime |= leg.Until > context.Tick;
            if (Current(ref person, context) is { } goal)
            {
                goal.Steer(ref person, context);
            }
            else
            {
                Standstill.Hold(ref person);
            }
        }

        private IGoal? Current(ref Person person, DecisionContext context)
        {
            int stop = legs.Of(ref person, context).Stop;
            return stop < goals.Length ? goals[stop] : null;
        }

        private void Begin(int stop, ref Person person, DecisionContext context)
        {
            while (stop < goals.Length && chance.For(~stop).Uniform(person.Id, context.Tick) >= stops[stop].Share)
            {
                stop++;
            }

            legs.Of(ref person, context) = new(stop, Person.None);
            person.Intent = Intent.Holding;
            person.Destination = Person.None;

            // Those who come back must count as oncoming to those who go.
            person.Stream = stop == 0 ? ~person.State : Person.LaterStops + person.State * (MostStops + 1) + stop;
            person.LookAgainIn = 0;
            Current(ref person, context)?.Enter(ref person, context);
        }
    }
}
