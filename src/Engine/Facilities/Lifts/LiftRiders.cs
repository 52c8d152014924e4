using DistCrowd.Engine.Facilities.Errands;
using DistCrowd.Engine.Ground;
using DistCrowd.Engine.Measuring;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.People;
using DistCrowd.Engine.Routing;
using DistCrowd.Engine.Stages;
using DistCrowd.Engine.Stages.Elements;

namespace DistCrowd.Engine.Facilities.Lifts;

/// <summary>How far a person has got with a lift. It is also the kind of their claims and of the controller's answers.</summary>
internal enum TripPhase
{
    None,
    Waiting,
    Boarding,
    Aboard,
    Riding,
    Alighting,
}

/// <summary>Takes over from their goal for those whose route goes by lift: they wait, walk in, stand, and are moved to the other floor.</summary>
internal sealed class LiftRiders : IAdjuster
{
    /// <summary>Those who wait keep this many metres from the car, so that others can get out.</summary>
    private const float KeepClear = 0.7f;

    /// <summary>People start to wait this many metres from the car, or where others who wait hold them up by this share of their pace.</summary>
    private const float AtTheDoor = 1.5f, HeldUp = 0.15f;

    /// <summary>Seconds for which somebody has been in the car when they count as aboard.</summary>
    private const double Shuffling = 1;

    private readonly Column<Trip> _trips;
    private readonly Lift[] _lifts;
    private readonly LinkStop[] _stops;
    private readonly LiftController _controller;

    private LiftRiders(CompileContext compiler)
    {
        _trips = compiler.AddColumn<Trip>("lift trip");
        _lifts = compiler.Venue.Lifts;
        _stops = [.. compiler.Venue.Lifts.SelectMany(lift => lift.Stops)];
        _controller = compiler.AddResource(new LiftController(compiler, this));
    }

    public static void Install(CompileContext compiler) => Of(compiler);

    /// <summary>Null in a venue without lifts.</summary>
    public static LiftRiders? Of(CompileContext compiler) =>
        compiler.Venue.Lifts.Length == 0 ? null : compiler.Once(() => compiler.AddAdjuster(new LiftRiders(compiler)));

    /// <summary>Whether a lift has the person in hand.</summary>
    public bool IsEngaged(ref Person person, DecisionContext context) => _trips.Of(ref person, context).IsEngaged;

    /// <inheritdoc cref="IQueueingFacility.Engaged"/>
    public ulong Engaged(Span<Person> batch, DecisionContext context) => _trips.EngagedIn(batch, context);

    /// <inheritdoc cref="IQueueingFacility.TurnOf"/>
    public QueueTurn TurnOf(ref Person person, DecisionContext context, out int lift)
    {
        ref var trip = ref _trips.Of(ref person, context);
        lift = _stops[trip.Stop].Link.Number;
        return trip.Phase switch
        {
            TripPhase.Waiting or TripPhase.Boarding => QueueTurn.Waiting,
            TripPhase.Aboard or TripPhase.Riding => QueueTurn.BeingServed,
            _ => QueueTurn.None,
        };
    }

    public ulong Concerned(Span<Person> batch, ulong people, DecisionContext context)
    {
        ulong concerned = people & Engaged(batch, context);
        foreach (int place in new BitSet(context.Navigator.AnyoneIsAtLink ? people : 0))
        {
            concerned |= BitSet.Of(place, context.Navigator.HasLooked(batch[place].Id, out var ride) && ride is not null);
        }

        return concerned;
    }

    public void Receive(ref Person person, TripPhase phase, LinkStop stop, Vec place, DecisionContext context)
    {
        ref var trip = ref _trips.Of(ref person, context);
        if (phase == TripPhase.Alighting)
        {
            int cell = LiftOf(stop).Car.Contains(person.Position) ? context.Venue.Ground.Locate(stop.Surface, person.Position) : Person.None;
            context.Teleport(ref person, cell < 0 ? stop.Middle : new(person.Position, cell), halt: true);
        }

        trip = trip with { Phase = phase, Stop = stop.Number, Place = place, InSince = Person.None };
        person.LookAgainIn = 0;
    }

    public void Adjust(ref Person person, DecisionContext context)
    {
        ref var trip = ref _trips.Of(ref person, context);
        bool hasLooked = context.Navigator.HasLooked(person.Id, out var ride);
        bool startsToWait = trip.Phase == TripPhase.None
            && ride is not null
            && (person.Hindrance > HeldUp || LiftOf(ride.From).DistanceToCar(person.Position) < AtTheDoor);
        bool wantsAnotherRide = hasLooked && (ride?.From.Number, ride?.To.Number) != (trip.Stop, trip.To);
        bool stopsWaiting = trip.Phase == TripPhase.Waiting && (person.Intent != Intent.Going || wantsAnotherRide);
        if (startsToWait || stopsWaiting)
        {
            Call(ref person, ref trip, person.Intent == Intent.Going ? ride : null, context);
        }

        var lift = LiftOf(_stops[trip.Stop]);
        switch (trip.Phase)
        {
            case TripPhase.Waiting when lift.DistanceToCar(person.Position) is > 0 and < KeepClear:
                person.Aim = (person.Position - lift.Middle).Unit;
                person.Pace = person.Speed / 2;
                break;
            case TripPhase.Waiting or TripPhase.Riding:
                person.Pace = 0;
                break;
            case TripPhase.Boarding or TripPhase.Aboard:
                Board(ref person, ref trip, context);
                break;
            case TripPhase.Alighting when person.Intent != Intent.Going || ride is not null || !lift.Car.Contains(person.Position):
                Call(ref person, ref trip, null, context);
                break;
        }
    }

    private Lift LiftOf(LinkStop stop) => _lifts[stop.Link.Number];

    /// <summary>Tells the lift that the person is done with it, if they had to do with one, and asks for a new ride, if there is one.</summary>
    private void Call(ref Person person, ref Trip trip, Ride? ride, DecisionContext context)
    {
        if (trip.Phase != TripPhase.None)
        {
            context.Claim(_controller, person.Id, (int)TripPhase.None, trip.Stop);
        }

        trip = ride is null ? default : new(TripPhase.Waiting, ride.From.Number, ride.To.Number, default, Person.None);
        if (ride is not null)
        {
            context.Claim(_controller, person.Id, (int)TripPhase.Waiting, trip.Stop, trip.To, person.Position);
        }
    }

    private void Board(ref Person person, ref Trip trip, DecisionContext context)
    {
        var stop = _stops[trip.Stop];
        bool inside = LiftOf(stop).Car.Contains(person.Position);
        trip = trip with { InSince = !inside ? Person.None : trip.InSince == Person.None ? context.Tick : trip.InSince };
        if (trip.Phase == TripPhase.Boarding && inside && context.Tick >= trip.InSince + context.Clock.TickAt(Shuffling))
        {
            trip = trip with { Phase = TripPhase.Aboard };
            context.Claim(_controller, person.Id, (int)TripPhase.Aboard, trip.Stop);
        }

        int cell = context.Venue.Ground.Locate(stop.Surface, trip.Place);
        person.LookAgainIn = 0;
        Standstill.At(cell < 0 ? stop.Middle : new(trip.Place, cell), ref person, context, leeway: 0.15f);
        person.Intent = Intent.Going;
    }

    /// <summary>With the place in the car that the person has been given, and the tick from which they have been inside.</summary>
    private readonly record struct Trip(TripPhase Phase, int Stop, int To, Vec Place, int InSince) : IEngagement
    {
        public bool IsEngaged => Phase != TripPhase.None;
    }
}
