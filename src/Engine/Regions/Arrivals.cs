using DistCrowd.Engine.Ground;
using DistCrowd.Engine.People;
using DistCrowd.Engine.Scenarios;
using DistCrowd.Engine.Stages;

namespace DistCrowd.Engine.Regions;

/// <summary>Brings people into a region: the crowds at the start, and those from sources as room allows.</summary>
internal sealed class Arrivals(DecisionContext context, World world, Borders borders)
{
    /// <summary>The least distance between centres at which anybody appears.</summary>
    private const float Apart = 0.25f;
    private const int DrawsForEach = 8;

    private readonly List<Person> _newcomers = [];

    public void PlaceCrowds()
    {
        var own = new List<(Cohort, int)>();
        foreach (var cohort in world.Population.Cohorts)
        {
            for (int i = 0; i < cohort.Starts.Length; i++)
            {
                if (borders.Owns(cohort.Starts[i].Position))
                {
                    own.Add((cohort, i));
                }
            }
        }

        context.People.MakeRoom(own.Count);
        foreach (var (cohort, i) in own)
        {
            Add(cohort.Create(cohort.FirstId + i, cohort.Starts[i], world.Venue.Ground, 0));
        }
    }

    /// <summary>
    /// Every region draws the same places for the people who are waiting, and drops those that clash with an
    /// earlier one. The region that owns a place then takes its person if nobody could step there in this tick.
    /// </summary>
    public void FindRoom(DueArrival[] waiting)
    {
        if (waiting.Length == 0)
        {
            return;
        }

        var ground = world.Venue.Ground;
        var drawn = new Occupancy(ground, world.Reach / 2);
        foreach (var (cohort, id) in waiting)
        {
            var source = world.Population.Cohorts[cohort];
            float radius = Math.Max(source.RadiusOf(id), Apart / 2);
            if (DrawPlace(source, id, radius, drawn) is not { } spot)
            {
                continue;
            }

            drawn.Add(spot, radius);
            if (borders.Owns(spot.Position) && IsClear(spot, radius))
            {
                _newcomers.Add(source.Create(id, spot, ground, context.Tick + 1));
            }
        }
    }

    /// <summary>Those who have found room appear, once everybody else has stepped.</summary>
    public void Enter()
    {
        foreach (var person in _newcomers)
        {
            Add(person);
            context.Report.Admitted.Add(person.Id);
        }

        _newcomers.Clear();
    }

    /// <summary>A spawned crowd's people try their own place first.</summary>
    private Spot? DrawPlace(Cohort source, int id, float radius, Occupancy drawn)
    {
        var chance = world.Chance.For("entrances");
        for (int draw = 0; draw < DrawsForEach; draw++)
        {
            var candidate = draw == 0 && source.Places.Length > 0
                ? source.Places[id - source.FirstId]
                : source.Entrance?.Draw(chance, id, (long)context.Tick * DrawsForEach + draw, source.RadiusOf(id));
            if (candidate is { } spot && drawn.HasRoom(spot, radius) && !IsBlocked(spot))
            {
                return spot;
            }
        }

        return null;
    }

    /// <summary>Nobody gets into a block, so those who would appear in one wait outside until it is lifted.</summary>
    private bool IsBlocked(Spot spot)
    {
        var blocks = context.Zones.Blocks;
        foreach (int number in blocks.Near(spot.Position))
        {
            if (blocks.Zones[number].Contains(world.Venue.Ground.Cells[spot.Cell].Surface, spot.Position))
            {
                return true;
            }
        }

        return false;
    }

    private bool IsClear(Spot spot, float radius)
    {
        float height = world.Venue.Ground.Height(spot.Cell, spot.Position);
        float timeStep = (float)world.Clock.TimeStep;
        foreach (ref readonly var other in context.People.Near(spot.Position))
        {
            float needed = Math.Min(world.Reach, Math.Max(radius + other.Radius, Apart + other.Speed * timeStep));
            if ((other.Position - spot.Position).Length < needed && Math.Abs(other.Height - height) < Person.SameLevel)
            {
                return false;
            }
        }

        return true;
    }

    private void Add(in Person person) => world.Behavior.Start(ref context.People.Add(person), context);
}
