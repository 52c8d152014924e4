using DistCrowd.Engine.Behavior;
using DistCrowd.Engine.Facilities.Errands;
using DistCrowd.Engine.Ground;
using DistCrowd.Engine.People;
using DistCrowd.Engine.Settings;
using DistCrowd.Engine.Stages;
using DistCrowd.Engine.Stages.Elements;

namespace DistCrowd.Engine.Facilities.Visits;

/// <summary>Go to a place of your own in an area. The places are evenly spread, and keep clear of doors.</summary>
internal sealed record VisitGoal : Errand
{
    public Pattern? On { get; init; }

    [Items(3)]
    public required IReadOnlyList<Location> Area { get; init; }

    public override IGoal Compile(CompileContext compiler)
    {
        var venue = compiler.Venue;
        var chance = compiler.NewChance();
        var area = Ground.Area.Inside(Area, venue.Origin, Place, "the area of this goal", compiler.Problems);
        var on = area is null ? [] : venue.Surfaces.Under(area.Geometry, On, Place, "this goal", compiler.Problems);
        Spot[] places = [.. new StandingRoom(venue.Ground, on, area).Samples(chance, 0.25f)];
        if (places.Length == 0 && on.Length > 0)
        {
            compiler.Problems.Add(Place, $"the area of this goal has no room to stand in.");
        }

        var placeNumbers = compiler.AddColumn<int>("visited place");
        var visited = new VisitedArea(area, places, venue, placeNumbers);
        var dealer = VisitPlaces.Of(compiler);
        return new Compiled(visited, dealer, dealer.Add(visited), Visitor.ColumnOf(compiler));
    }

    private sealed class Compiled(VisitedArea area, VisitPlaces dealer, int number, Column<Visitor> visitors) : IErrand
    {
        /// <summary>Seconds of being held up after which people stay where they are: well inside the area, and in the way of those behind.</summary>
        private const float Patience = 20, PatienceInTheWay = 40;

        /// <summary>Somebody who gets on at less than this share of their speed is held up.</summary>
        private const float HeldUpShare = 0.1f;

        /// <summary>Seconds after which people go in although others are still coming out.</summary>
        private const float LongestCourtesy = 60;

        public void Enter(ref Person person, DecisionContext context)
        {
            area.PlaceOf(ref person, context) = VisitedArea.Asked;
            visitors.Of(ref person, context) = new() { Area = number + 1 };
            context.Claim(dealer, person.Id, number, at: person.Position);
        }

        public void Leave(ref Person person, DecisionContext context) => visitors.Of(ref person, context) = default;

        public bool IsDone(ref Person person, DecisionContext context) => area.PlaceOf(ref person, context) < 0;

        public void Steer(ref Person person, DecisionContext context)
        {
            ref int place = ref area.PlaceOf(ref person, context);
            if (place is < 0 or VisitedArea.Asked)
            {
                Standstill.Hold(ref person);
                return;
            }

            ref var visitor = ref visitors.Of(ref person, context);
            bool wasGivingWay = visitor.IsGivingWay;
            visitor.IsGivingWay = visitor.GivenWay < LongestCourtesy && GivesWay(ref person, context);
            if (visitor.IsGivingWay)
            {
                visitor.GivenWay += (float)context.Clock.TimeStep;
                return;
            }

            person.LookAgainIn = wasGivingWay ? 0 : person.LookAgainIn;
            if (Standstill.At(area.Places[place], ref person, context) || MakesDo(person, area.Places[place], ref visitor, context))
            {
                place = ~place;
                Standstill.Hold(ref person);
            }
        }

        private bool GivesWay(ref Person person, DecisionContext context)
        {
            foreach (var doorway in area.DoorwaysNear(person.Cell))
            {
                if (doorway.GiveWay(ref person, context))
                {
                    return true;
                }
            }

            return false;
        }

        private bool MakesDo(in Person person, Spot place, ref Visitor visitor, DecisionContext context)
        {
            bool isInside = float.IsFinite(Standstill.Distance(person, place, context)) && area.Contains(person.Position);
            bool isHeldUp = isInside && person.Velocity.Dot(person.Aim) < HeldUpShare * person.Speed;
            float timeStep = (float)context.Clock.TimeStep;
            visitor.HeldUp = Math.Max(0, visitor.HeldUp + (isHeldUp ? timeStep : -timeStep));
            return isHeldUp && visitor.HeldUp >= Patience && (visitor.HeldUp >= PatienceInTheWay || !area.IsInTheWay(person.Spot));
        }
    }
}
