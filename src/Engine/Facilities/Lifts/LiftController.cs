using DistCrowd.Engine.Ground;
using DistCrowd.Engine.Measuring;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.People;
using DistCrowd.Engine.Stages;
using DistCrowd.Engine.Stages.Claims;

namespace DistCrowd.Engine.Facilities.Lifts;

/// <summary>Runs the lifts. Each fetches whoever has waited longest, fills up at that floor, and takes everybody to theirs.</summary>
internal sealed class LiftController(CompileContext compiler, LiftRiders riders) : SharedResource<Cars>, IQueueingFacility
{
    /// <summary>Seconds for which the doors are held for someone who has not got in or out.</summary>
    private const double DoorsHeld = 20;

    private readonly Lift[] _lifts = compiler.Venue.Lifts;
    private readonly LinkStop[] _stops = [.. compiler.Venue.Lifts.SelectMany(lift => lift.Stops)];
    private readonly Vec[][] _places = [.. compiler.Venue.Lifts.Select(lift => Places(lift, compiler.Venue.Ground))];

    public QueueKind Kind => QueueKind.Lift;

    public ulong Engaged(Span<Person> batch, DecisionContext context) => riders.Engaged(batch, context);

    public QueueTurn TurnOf(ref Person person, DecisionContext context, out int place) => riders.TurnOf(ref person, context, out place);

    public override void Receive(ref Person person, in Claim answer, DecisionContext context) =>
        riders.Receive(ref person, (TripPhase)answer.Kind, _stops[answer.A], answer.At, context);

    protected override void Settle(Cars state, Settlement settlement)
    {
        state.All = state.All.Length > 0 ? state.All : [.. _lifts.Select(lift => new Car { Stop = lift.Stops[0].Number })];
        foreach (var claim in settlement.Claims)
        {
            Take(claim, state.All[_stops[claim.A].Link.Number], settlement);
        }

        foreach (var (lift, car) in _lifts.Zip(state.All))
        {
            if (settlement.Departed.Length > 0)
            {
                car.Waiting.RemoveAll(passenger => settlement.Departed.Contains(passenger.Person));
                car.Passengers.RemoveAll(passenger => settlement.Departed.Contains(passenger.Person));
            }

            Run(lift, car, settlement);
            if (car.Phase == CarPhase.Travelling && (car.Passengers.Count > 0 || car.Waiting.Count > 0))
            {
                settlement.ExpectMore();
            }
        }
    }

    /// <summary>As many places in the car as it has room for, evenly spread.</summary>
    private static Vec[] Places(Lift lift, CellMesh ground)
    {
        var floor = new StandingRoom(ground, [lift.Stops[0].Surface], lift.Car);
        for (double spacing = Math.Sqrt(floor.Size / lift.Settings.Capacity); spacing > 0.3; spacing *= 0.95)
        {
            Vec[] places = [.. floor.Lattice(spacing, 0.25f).Select(spot => spot.Position).Where(IsClearOfSides)];
            if (places.Length >= lift.Settings.Capacity)
            {
                return places;
            }
        }

        return [lift.Middle];

        bool IsClearOfSides(Vec place) => lift.Car.Edges.All(edge => edge.Distance(place) > 0.2);
    }

    /// <summary>The escorts who are missing from the wards among some passengers.</summary>
    private static IEnumerable<int> MissingEscorts(List<Passenger> passengers, SocialGroups socialGroups) => passengers
        .Select(passenger => socialGroups.Of(passenger.Person))
        .Where(group => group?.Escort is not null)
        .Select(pair => pair!.Members[1])
        .Where(escort => !passengers.Exists(passenger => passenger.Person == escort));

    private static int LoadWithEscorts(List<Passenger> passengers, SocialGroups socialGroups) =>
        passengers.Sum(passenger => passenger.Load) + MissingEscorts(passengers, socialGroups).Count();

    /// <summary>The doors are held for a ward's escort, if the car has room for them.</summary>
    private static bool IsReadyToLeave(Lift lift, Car car, SocialGroups socialGroups)
    {
        bool awaitsEscort = MissingEscorts(car.Passengers, socialGroups).Any() && LoadWithEscorts(car.Passengers, socialGroups) <= lift.Settings.Capacity;
        return !awaitsEscort && car.Passengers.TrueForAll(passenger => passenger.IsAboard);
    }

    /// <summary>The escort of a ward who is in the car, or else whoever waits nearest.</summary>
    private static Passenger? NextToBoard(Lift lift, Car car, SocialGroups socialGroups)
    {
        int[] escorts = [.. MissingEscorts(car.Passengers, socialGroups)];
        return car.Waiting.Where(passenger => passenger.From == car.Stop)
            .MinBy(passenger => (!escorts.Contains(passenger.Person), (passenger.Position - lift.Middle).LengthSquared));
    }

    /// <summary>The nearest first, for as long as they fit. Those of one group get in together where an empty car would hold them.</summary>
    private static void CallIn(Lift lift, Car car, Settlement settlement)
    {
        var socialGroups = settlement.Population.SocialGroups;
        while (NextToBoard(lift, car, socialGroups) is { } next)
        {
            var together = car.Waiting.FindAll(passenger => passenger == next
                || (passenger.From == car.Stop && socialGroups.Of(next.Person) is { } group && group == socialGroups.Of(passenger.Person)));
            together = together.Sum(passenger => passenger.Load) <= lift.Settings.Capacity ? together : [next];
            if (car.Passengers.Count > 0 && LoadWithEscorts([.. car.Passengers, .. together], socialGroups) > lift.Settings.Capacity)
            {
                return;
            }

            foreach (var passenger in together)
            {
                settlement.Answer(passenger.Person, (int)TripPhase.Boarding, car.Stop, at: lift.Middle);
                car.Waiting.Remove(passenger);
                car.Passengers.Add(passenger);
            }
        }
    }

    private void Take(Claim claim, Car car, Settlement settlement)
    {
        if ((TripPhase)claim.Kind == TripPhase.Aboard)
        {
            TakeAboard(claim.Person, car, settlement);
            return;
        }

        car.Waiting.RemoveAll(passenger => passenger.Person == claim.Person);
        car.Passengers.RemoveAll(passenger => passenger.Person == claim.Person);
        if ((TripPhase)claim.Kind == TripPhase.Waiting)
        {
            float width = settlement.Population.CohortOf(claim.Person).RadiusOf(claim.Person) / 0.2f;
            car.Waiting.Add(new(claim.Person, claim.A, claim.B, Math.Max(1, (int)(width * width + 0.5f)), claim.X, claim.Y));
        }
    }

    /// <summary>The back of the car fills first, in the order in which people get in, so that nobody has to get past another.</summary>
    private void TakeAboard(int person, Car car, Settlement settlement)
    {
        if (car.Passengers.Find(passenger => passenger.Person == person) is not { } entered)
        {
            return;
        }

        int before = car.Passengers.Count(passenger => passenger.IsAboard);
        entered.IsAboard = true;

        // A wheelchair needs the middle.
        if (entered.Load == 1)
        {
            var entrance = new Vec(car.Passengers.Average(passenger => passenger.Position.X), car.Passengers.Average(passenger => passenger.Position.Y));
            Vec[] places = [.. _places[_stops[car.Stop].Link.Number].OrderByDescending(place => (place - entrance).LengthSquared)];
            settlement.Answer(person, (int)TripPhase.Aboard, car.Stop, at: places[before % places.Length]);
        }
    }

    private void Run(Lift lift, Car car, Settlement settlement)
    {
        bool isDue = settlement.Tick >= car.Until;
        bool runs = !settlement.Situation.StoppedLinks.Contains(lift.Number);
        switch (car.Phase)
        {
            case CarPhase.Travelling when isDue:
                car.Passengers.FindAll(passenger => passenger.To == car.Stop)
                    .ForEach(passenger => settlement.Answer(passenger.Person, (int)TripPhase.Alighting, car.Stop));
                car.Phase = CarPhase.Alighting;
                car.Until = settlement.Tick + settlement.Clock.TickAt(DoorsHeld);
                break;
            case CarPhase.Alighting when isDue || !car.Passengers.Exists(passenger => passenger.To == car.Stop):
                car.Passengers.RemoveAll(passenger => passenger.To == car.Stop);
                Deliver(lift, car, settlement);
                break;
            case CarPhase.Idle when runs && car.Waiting is [var first, ..]:
                // On the way to fetch somebody it takes along those who want to go there.
                if (car.Waiting.Exists(passenger => passenger.From == car.Stop && (passenger == first || passenger.To == first.From)))
                {
                    car.Phase = CarPhase.Boarding;
                    car.Until = settlement.Tick + settlement.Clock.TickAt(DoorsHeld);
                    CallIn(lift, car, settlement);
                }
                else
                {
                    Travel(lift, car, first.From, settlement);
                }

                break;
            case CarPhase.Boarding when isDue || IsReadyToLeave(lift, car, settlement.Population.SocialGroups):
                // Those who are left behind move up to the doors, and call it again from there.
                foreach (var passenger in car.Passengers.Concat(car.Waiting.Where(passenger => passenger.From == car.Stop)))
                {
                    settlement.Answer(passenger.Person, (int)(passenger.IsAboard ? TripPhase.Riding : TripPhase.None), car.Stop);
                }

                car.Waiting.RemoveAll(passenger => passenger.From == car.Stop);
                car.Passengers.RemoveAll(passenger => !passenger.IsAboard);
                Deliver(lift, car, settlement);
                break;
            case CarPhase.Boarding when runs:
                CallIn(lift, car, settlement);
                break;
        }
    }

    private void Deliver(Lift lift, Car car, Settlement settlement)
    {
        car.Phase = CarPhase.Idle;
        if (car.Passengers.MinBy(passenger => Math.Abs(passenger.To - car.Stop)) is { } next)
        {
            Travel(lift, car, next.To, settlement);
        }
    }

    private void Travel(Lift lift, Car car, int to, Settlement settlement)
    {
        car.Phase = CarPhase.Travelling;
        car.Until = settlement.Tick + settlement.Clock.TickAt(lift.SecondsBetween(_stops[car.Stop], _stops[to]));
        car.Stop = to;
    }
}
