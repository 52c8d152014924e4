using System.Runtime.CompilerServices;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.People;
using DistCrowd.Engine.Routing;
using DistCrowd.Engine.Stages;
using DistCrowd.Engine.Stages.Elements;

namespace DistCrowd.Engine.Facilities.Turnstiles;

/// <summary>
/// Takes over from their goal for those whose route goes through a turnstile: they walk to the tail of a lane, stand, move up,
/// and go to the turnstile when they are first. When it lets them through is up to <see cref="TurnstileQueues"/>.
/// </summary>
internal sealed class LaneWalkers : IAdjuster, ITask
{
    /// <summary>Seconds between a walker's looks for a queue.</summary>
    private const double LookPeriod = 0.5;

    /// <summary>Metres from the turnstile within which the head of a lane walks straight through, and within which they have got to it.</summary>
    private const float Mouth = 1.3f, AtTurnstile = 0.5f;

    /// <summary>Metres. Any step uses this up, where 0 would mean that there is no route to look at.</summary>
    private const float SoonestLook = 1e-6f;

    private readonly Column<Ticket> _tickets;
    private readonly Bank[] _banks;
    private readonly Lane[] _lanes;
    private readonly LaneQueues _queues;
    private readonly LaneFinder _finder;
    private readonly int _lookTicks;

    private LaneWalkers(Bank[] banks, CompileContext compiler)
    {
        _tickets = compiler.AddColumn<Ticket>("lane ticket");
        _banks = banks;
        _lanes = [.. banks.SelectMany(bank => bank.Lanes)];
        _queues = compiler.AddResource(new LaneQueues(banks, this));
        _finder = new(banks, _queues, compiler.Venue.Ground);
        _lookTicks = compiler.Clock.TickAt(LookPeriod);
    }

    private enum Stage : byte
    {
        None,

        /// <summary>Near a queue, and about to look whether it is on their route.</summary>
        Looking,
        InLane,
        AtTurnstile,
    }

    /// <summary>Null in a venue that has no lanes.</summary>
    public static LaneWalkers? Install(CompileContext compiler) => LaneLayout.Of(compiler.Venue, compiler.VenueSettings) is { Length: > 0 } banks
        ? compiler.AddTask(compiler.AddAdjuster(new LaneWalkers(banks, compiler)))
        : null;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ulong Concerned(Span<Person> batch, ulong people, DecisionContext context)
    {
        int tick = context.Tick;
        ulong lookers = 0;
        foreach (ref readonly var person in new ReverseEnumerator<Person>(batch))
        {
            lookers = BitSet.Push(lookers, (person.Pace > 0) & ((person.Id + tick) % _lookTicks == 0));
        }

        foreach (int place in new BitSet(people & lookers))
        {
            lookers ^= BitSet.Of(place, !_finder.MayBeAtAQueue(batch[place]));
        }

        return people & (lookers | _tickets.EngagedIn(batch, context));
    }

    public void Adjust(ref Person person, DecisionContext context)
    {
        ref var ticket = ref _tickets.Of(ref person, context);
        if (ticket.Stage < Stage.InLane)
        {
            LookForQueue(ref person, ref ticket, context);
        }
        else if (StillWantsThrough(person, ticket, context))
        {
            Queue(ref person, ref ticket, context);
        }
        else
        {
            Leave(ref person, context);
        }
    }

    public void TakePlace(ref Person person, int lane, int rank, DecisionContext context)
    {
        ref var ticket = ref _tickets.Of(ref person, context);
        ticket.Stage = Stage.InLane;
        ticket.Lane = lane;
        ticket.Rank = rank;

        // A new head may have to get past others in the few seconds that they are given, so those must not be dozing.
        person.StillTicks = 0;
    }

    /// <summary>The person gives up their place, if they have one.</summary>
    public void Leave(ref Person person, DecisionContext context)
    {
        ref var ticket = ref _tickets.Of(ref person, context);
        if (ticket.Stage >= Stage.InLane)
        {
            context.Claim(_queues, person.Id, (int)LaneClaim.Leave, ticket.Bank);
            person.LookAgainIn = 0;
        }

        ticket = default;
    }

    /// <summary>To the model, people in a lane stand by choice. The survey for routes must see them as held up, or nobody would avoid the queue.</summary>
    public void Run(DecisionContext context)
    {
        if (!context.Clock.Strikes(context.TickAtEnd, Crowding.Period))
        {
            return;
        }

        foreach (ref var person in context.People.All)
        {
            if (person.Presence == Presence.Own && person.Pace == 0 && _tickets.Of(ref person, context).Stage >= Stage.InLane)
            {
                person.Hindrance = 1;
            }
        }
    }

    /// <summary>The lane in whose turnstile a person's body is, if they may pass it.</summary>
    private static Lane? StandsIn(Bank bank, in Person person, DecisionContext context)
    {
        foreach (var lane in bank.Lanes)
        {
            var toTurnstile = lane.Middle - person.Position;
            bool isIn = Math.Abs(lane.Through.Dot(toTurnstile)) < person.Radius && Math.Abs(lane.Through.Cross(toTurnstile)) < lane.Door.Segment.Length / 2;
            if (isIn && context.Situation.Open[lane.Door.Number] && context.MayUse(lane.Door.Number, person))
            {
                return lane;
            }
        }

        return null;
    }

    private void LookForQueue(ref Person person, ref Ticket ticket, DecisionContext context)
    {
        ticket = default;
        if (person.Intent != Intent.Going || person.Pace == 0 || !_finder.IsAtAQueue(person, context))
        {
            return;
        }

        var field = context.Navigator.RouteOf(person, out var spot);
        if (field is null)
        {
            // The route to a spot of their own is known only in a tick in which they take a bearing.
            ticket.Stage = Stage.Looking;
            person.LookAgainIn = SoonestLook;
        }
        else if (_finder.FirstOnRoute(field, spot) is var (bank, lane) && _finder.IsAtQueueOf(bank, person, context))
        {
            ticket = new() { Stage = Stage.InLane, Bank = bank.Number, Lane = lane.Number, State = person.State, Destination = person.Destination };
            context.Claim(_queues, person.Id, (int)LaneClaim.Join, bank.Number, LaneFinder.UsableLanes(bank, lane, field, person, context), person.Position);
        }
    }

    /// <summary>Somebody who has a place keeps it until their goal changes, or a door that opens or shuts changes their route.</summary>
    private bool StillWantsThrough(in Person person, in Ticket ticket, DecisionContext context)
    {
        if (person.Intent != Intent.Going || person.State != ticket.State || person.Destination != ticket.Destination)
        {
            return false;
        }

        if (context.Situation.DoorsSince != context.Tick || context.Navigator.RouteOf(person, out var spot, withQueues: false) is not { } field)
        {
            return true;
        }

        return context.Situation.Open[_lanes[ticket.Lane].Door.Number] && _finder.FirstOnRoute(field, spot) is not null;
    }

    private void Queue(ref Person person, ref Ticket ticket, DecisionContext context)
    {
        var lane = _lanes[ticket.Lane];
        var toTurnstile = lane.Middle - person.Position;
        bool isInFront = Math.Abs(lane.Through.Cross(toTurnstile)) < lane.Door.Segment.Length / 2 + lane.Through.Dot(toTurnstile);
        if (ticket.Rank == 0 && toTurnstile.Length < Mouth && isInFront)
        {
            person.Aim = (toTurnstile + lane.Through * AtTurnstile).Unit;
            person.Pace = person.Speed;
            if (ticket.Stage != Stage.AtTurnstile && toTurnstile.Length < AtTurnstile)
            {
                ticket.Stage = Stage.AtTurnstile;
                context.Claim(_queues, person.Id, (int)LaneClaim.AtTurnstile, ticket.Bank);
            }

            return;
        }

        // Somebody who is jostled into a turnstile out of turn cannot back out past the head of its lane, and would plug it for good.
        if (Math.Abs(lane.Through.Dot(toTurnstile)) < Mouth && StandsIn(_banks[ticket.Bank], person, context) is { } entered)
        {
            person.Aim = (entered.Middle - person.Position + entered.Through * AtTurnstile).Unit;
            person.Pace = person.Speed;
            return;
        }

        // The goal has had this tick's look, and has no part in the way to the place. The person still wants to get on, even while they stand.
        float lookAgainIn = person.LookAgainIn;
        person.LookAgainIn = 0;
        if (ticket.Rank == 0)
        {
            context.Navigator.SteerTo(ref person, lane.Line.Head);
        }
        else
        {
            lane.Line.Steer(ticket.Rank, ref person, context);
        }

        person.Intent = Intent.Going;
        person.LookAgainIn = person.Pace == 0 ? lookAgainIn : person.LookAgainIn;
    }

    /// <summary>A person's place in a lane, and the state and destination with which they joined it.</summary>
    private struct Ticket : IEngagement
    {
        public Stage Stage;
        public short State;
        public int Destination;
        public int Bank;
        public int Lane;
        public int Rank;

        public readonly bool IsEngaged => Stage != Stage.None;
    }
}
