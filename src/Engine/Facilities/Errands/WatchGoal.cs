using DistCrowd.Engine.Behavior;
using DistCrowd.Engine.Ground;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.People;
using DistCrowd.Engine.Settings;
using DistCrowd.Engine.Stages;
using DistCrowd.Engine.Stages.Elements;

namespace DistCrowd.Engine.Facilities.Errands;

/// <summary>Stand in an area, as near to a focus as the crowd allows. It is reached on joining the audience.</summary>
internal sealed record WatchGoal : Errand
{
    public Pattern? On { get; init; }

    [Items(3)]
    public required IReadOnlyList<Location> Area { get; init; }

    /// <summary>What people want to be near. It may lie off the floor, as a stage does.</summary>
    public required Location Focus { get; init; }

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

        compiler.RequireSight(Compiled.Near);
        var surfaces = SurfaceCatalog.WithSameFloor(on).Select(surface => surface.Number).ToHashSet();

        // All watch goals share the column, so that people keep their place through a change of state.
        var viewers = compiler.SharedColumn<Viewer>("watch");
        return new Compiled(area!, surfaces, venue.Origin.ToLocal(Focus).Single, places, chance, viewers);
    }

    private enum Phase
    {
        /// <summary>They have never stood in an audience.</summary>
        New,

        /// <summary>They walk to a place drawn at random, so that an audience grows on all sides and not towards its entrance.</summary>
        Arriving,
        Watching,

        /// <summary>They go back through the audience to where they stood.</summary>
        Returning,
    }

    private struct Viewer
    {
        public Phase Phase;

        /// <summary>Where the person is heading, or last stood in the area.</summary>
        public Spot Place;
    }

    private sealed class Compiled(Area area, HashSet<int> surfaces, Vec focus, Spot[] places, Chance chance, Column<Viewer> viewers) : IErrand
    {
        /// <summary>Metres within which people are at their place, or have met the audience.</summary>
        public const float Near = 1;

        /// <summary>Newcomers who lose this share of their pace look whether it is to the audience.</summary>
        private const float SlowedDown = 0.35f;

        /// <summary>Those who return and lose this share make do with where they are.</summary>
        private const float Blocked = 0.95f;

        /// <summary>People stop this far inside the area. It is less than a body's radius, so that they still lean on a barrier at its edge.</summary>
        private const float Margin = 0.14f;

        /// <summary>At this pace people stand, and yet are queued behind like anybody who is held up.</summary>
        private const float Standing = 0.001f;

        public void Enter(ref Person person, DecisionContext context)
        {
            ref var viewer = ref viewers.Of(ref person, context);
            int surfaceOfPlace = context.Venue.Ground.Cells[viewer.Place.Cell].Surface;
            bool hasPlace = viewer.Phase is Phase.Watching or Phase.Returning && Contains(viewer.Place.Position, surfaceOfPlace);
            if (!hasPlace)
            {
                viewer.Place = places[(int)(chance.Bits(person.Id, context.Tick) % (ulong)places.Length)];
            }

            bool isThere = person.SeenStream == Person.Audience ? hasPlace : !hasPlace && Contains(person.Position, person.Surface);
            var onTheWay = hasPlace ? Phase.Returning : Phase.Arriving;
            viewer.Phase = isThere ? Phase.Watching : onTheWay;
        }

        public bool IsDone(ref Person person, DecisionContext context) => viewers.Of(ref person, context).Phase == Phase.Watching;

        public void Steer(ref Person person, DecisionContext context)
        {
            ref var viewer = ref viewers.Of(ref person, context);
            if (viewer.Phase != Phase.Watching && !HasArrived(person, viewer, context))
            {
                context.Navigator.SteerTo(ref person, viewer.Place);
                return;
            }

            viewer.Phase = Phase.Watching;
            person.Stream = Person.Audience;
            if (Contains(person.Position, person.Surface))
            {
                viewer.Place = person.Spot;
                person.Aim = (focus - person.Position).Unit;
                person.Pace = area.Contains(person.Position + person.Aim * Margin) ? person.Speed : Standing;
            }
            else
            {
                // The audience has overflowed, or they were pushed out. As somebody who is going, they keep their bearing between looks.
                person.Intent = person.Aim.IsZero ? Intent.Holding : Intent.Going;
                context.Navigator.SteerTo(ref person, viewer.Place);
            }

            person.Intent = Intent.Holding;
        }

        private bool Contains(Vec position, int surface) => area.Contains(position) && surfaces.Contains(surface);

        private bool HasArrived(in Person person, in Viewer viewer, DecisionContext context)
        {
            if (Standstill.Distance(person, viewer.Place, context) < Near && Contains(person.Position, person.Surface))
            {
                return true;
            }

            return viewer.Phase == Phase.Returning
                ? person.Hindrance > Blocked && Contains(person.Position, person.Surface)
                : person.Hindrance > SlowedDown && MeetsAudience(person, context);
        }

        private static bool MeetsAudience(in Person person, DecisionContext context)
        {
            foreach (ref readonly var other in context.People.Near(person.Position))
            {
                var offset = other.Position - person.Position;
                if (other.SeenStream == Person.Audience
                    && offset.LengthSquared < Near * Near
                    && offset.Dot(person.Aim) > 0
                    && Math.Abs(other.Height - person.Height) < Person.SameLevel
                    && context.Sees(person, other.Position))
                {
                    return true;
                }
            }

            return false;
        }
    }
}
