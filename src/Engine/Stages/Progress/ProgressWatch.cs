using System.Runtime.InteropServices;
using DistCrowd.Engine.People;
using DistCrowd.Engine.Routing;
using DistCrowd.Engine.Stages.Elements;

namespace DistCrowd.Engine.Stages.Progress;

/// <summary>
/// Notes, at each survey, when each person last came nearer their goal. Somebody who has walked well away from where they were is getting on.
/// For the others the route is looked up: only a length that is shorter than ever before counts, so shuffling to and fro does not.
/// </summary>
internal sealed class ProgressWatch(CompileContext compiler) : ITask
{
    /// <summary>Seconds without progress after which somebody is stuck.</summary>
    public const double Patience = 120;

    /// <summary>Metres that are well away: for somebody whose route can be looked up, and for somebody bound for a spot of their own.</summary>
    private const float WellAway = 10, WellAwayUnrouted = 3;

    /// <summary>Seconds after which somebody who has not got well away is slow.</summary>
    private const double Slow = 16;

    /// <summary>Metres by which a route must have shortened.</summary>
    private const float Gain = 0.5f;

    private readonly Column<Record> _records = compiler.AddColumn<Record>("progress");

    /// <summary>An open plane has no routes, and its runs never stall.</summary>
    public static void Install(CompileContext compiler)
    {
        if (compiler.Venue.Plane is null)
        {
            compiler.AddTask(new ProgressWatch(compiler));
        }
    }

    public void Run(DecisionContext context)
    {
        int tick = context.TickAtEnd;
        if (!context.Clock.Strikes(tick, Crowding.Period))
        {
            return;
        }

        int slowSince = tick - context.Clock.TickAt(Slow);
        int stuckSince = tick - context.Clock.TickAt(Patience);
        var squares = new Dictionary<Square, SlowSquare>();
        foreach (ref var person in context.People.All)
        {
            if (person.Presence != Presence.Own)
            {
                continue;
            }

            person.Waited = WaitedAfterSurvey(person);
            ref var record = ref _records.Of(ref person, context);
            if (!person.WantsToMove || StartsAfresh(person, record, context))
            {
                record = new() { IsKept = true, Since = tick, Destination = person.Destination, Least = float.PositiveInfinity };
                person.Milestone = person.Position;
            }
            else if (record.Since <= slowSince || float.IsFinite(record.Least))
            {
                MeasureRoute(person, ref record, context);
                Count(person, record.Since <= stuckSince, squares);
            }

            if (person.WantsToMove)
            {
                context.Report.LastProgressTick = Math.Max(context.Report.LastProgressTick, record.Since);
            }
        }

        context.Report.SlowSquares = [.. squares.Values];
    }

    private static byte WaitedAfterSurvey(in Person person)
    {
        const float Queueing = 0.4f;
        const double LongestRemembered = 120;
        if (!person.WantsToMove)
        {
            return 0;
        }

        return (byte)Math.Clamp(person.Waited + (person.Hindrance > Queueing ? Crowding.Period : -Crowding.Period), 0, LongestRemembered);
    }

    private static bool StartsAfresh(in Person person, in Record record, DecisionContext context)
    {
        if (!record.IsKept || context.Situation.DoorsSince > record.Since)
        {
            return true;
        }

        float wellAway = person.Destination >= 0 ? WellAway : WellAwayUnrouted;
        return person.Intent == Intent.Going && (person.Destination != record.Destination || (person.Position - person.Milestone).Length > wellAway);
    }

    private static void MeasureRoute(in Person person, ref Record record, DecisionContext context)
    {
        bool hasStoodSinceLastSurvey = float.IsFinite(record.Least) && person.StillTicks >= context.Clock.TickAt(Crowding.Period);
        if (person.Destination < 0 || hasStoodSinceLastSurvey)
        {
            return;
        }

        float left = context.Navigator.WayLeft(person);
        if (left < record.Least - Gain)
        {
            record.Since = float.IsFinite(record.Least) ? context.TickAtEnd : record.Since;
            record.Least = left;
        }
    }

    private static void Count(in Person person, bool isOverdue, Dictionary<Square, SlowSquare> squares)
    {
        bool waitsTheirTurn = person.Intent == Intent.Going && person.Pace == 0;
        int stuck = isOverdue && !waitsTheirTurn ? 1 : 0;
        int trapped = person.Intent == Intent.Trapped ? stuck : 0;
        var square = Square.Of(person);
        ref var count = ref CollectionsMarshal.GetValueRefOrAddDefault(squares, square, out _);
        count = new(square, count.Stuck + stuck, count.Trapped + trapped, count.Queueing + 1 - stuck);
    }

    private struct Record
    {
        /// <summary>False until the person's first survey.</summary>
        public bool IsKept;

        /// <summary>The tick of their last progress.</summary>
        public int Since;
        public int Destination;

        /// <summary>The shortest that their route has been since they became slow; infinite until then.</summary>
        public float Least;
    }
}
