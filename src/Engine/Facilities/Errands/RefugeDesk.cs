using DistCrowd.Engine.Behavior;
using DistCrowd.Engine.Behavior.Sharing;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Scenarios;
using DistCrowd.Engine.Venues;
using MessagePack;

namespace DistCrowd.Engine.Facilities.Errands;

/// <summary>A refuge has as many places as its capacity.</summary>
internal sealed record Refuge(string Id, Area Area, Spot[] Places);

/// <summary>A person's refuge and their place in it: -1 while they have asked for none, and while the answer is out.</summary>
internal readonly record struct Berth(int Refuge, int Place, bool IsTaken);

[MessagePackObject(keyAsPropertyName: true)]
internal sealed class Berths
{
    /// <summary>For each refuge, who has each place; -1 for nobody.</summary>
    public int[][] Holders { get; set; } = [];
}

/// <summary>Hands out the places in refuges, and publishes how many of each one's are gone.</summary>
internal sealed class RefugeDesk(Blueprint blueprint) : Desk<Berths>, ITask
{
    private const int Take = 0, GiveBack = 1;

    /// <summary>The metres between two wheelchairs' places, and from each to a wall.</summary>
    private const float Spacing = 0.85f, Clearance = 0.4f;

    private readonly int _word = blueprint.Remember<Berth>();

    public Refuge[] Refuges { get; } = Compile(blueprint);

    public static RefugeDesk Of(Blueprint blueprint) => blueprint.Once(() => blueprint.AfterStep(blueprint.Share(new RefugeDesk(blueprint))));

    public ref Berth BerthOf(ref Person person, Scene scene) => ref scene.Memory<Berth>(ref person, _word);

    public void Ask(int refuge, ref Person person, Scene scene)
    {
        BerthOf(ref person, scene) = new(refuge, Person.None, false);
        scene.Claim(this, person.Id, Take, refuge, at: person.Position);
    }

    public void Release(ref Person person, Scene scene)
    {
        if (BerthOf(ref person, scene).Refuge is >= 0 and var refuge)
        {
            BerthOf(ref person, scene) = new(Person.None, Person.None, false);
            scene.Claim(this, person.Id, GiveBack, refuge);
        }
    }

    public void Run(Scene scene)
    {
        foreach (ref var person in scene.People.All)
        {
            if (person is { Presence: Presence.Own, Intent: Intent.Going } && BerthOf(ref person, scene) is { IsTaken: true } berth && !Refuges[berth.Refuge].Area.Contains(person.Position))
            {
                Release(ref person, scene);
            }
        }
    }

    public override void Hear(ref Person person, in Claim ruling, Scene scene)
    {
        if (BerthOf(ref person, scene).Refuge == ruling.A)
        {
            BerthOf(ref person, scene) = new(ruling.B < 0 ? Person.None : ruling.A, ruling.B, false);
            person.LookAgainIn = 0;
        }
    }

    protected override void Settle(Berths state, Sitting sitting)
    {
        state.Holders = state.Holders.Length > 0 ? state.Holders : [.. Refuges.Select(refuge => Array.ConvertAll(refuge.Places, _ => Person.None))];
        foreach (var claim in sitting.Claims)
        {
            int[] holders = state.Holders[claim.A];
            holders.AsSpan().Replace(claim.Person, Person.None);
            if (claim.Kind == Take)
            {
                // The far side fills first, so that nobody has to get past those who are there.
                int place = Enumerable.Range(0, holders.Length).Where(free => holders[free] < 0).DefaultIfEmpty(Person.None)
                    .MaxBy(free => free < 0 ? 0 : (Refuges[claim.A].Places[free].Position - claim.At).LengthSquared);
                sitting.Rule(claim.Person, Take, claim.A, place);
                if (place >= 0)
                {
                    holders[place] = claim.Person;
                }
            }
        }

        foreach (int person in sitting.Departed)
        {
            Array.ForEach(state.Holders, holders => holders.AsSpan().Replace(person, Person.None));
        }

        if (sitting.Claims.Count + sitting.Departed.Length > 0)
        {
            sitting.Publish([.. state.Holders.Select(holders => holders.Count(holder => holder >= 0))]);
        }
    }

    private static Refuge[] Compile(Blueprint blueprint)
    {
        var (venue, problems, ids) = (blueprint.Venue, blueprint.Problems, new Names("refuge"));
        var refuges = new List<Refuge>();
        foreach (var settings in blueprint.Scenario.Venue.Refuges.Where(refuge => ids.Add(refuge, problems)))
        {
            string what = $"refuge \"{settings.Id}\"";
            var area = Area.Inside(settings.Outline, venue.Frame, settings.Place, $"the outline of {what}", problems);
            var on = area is null ? [] : venue.Surfaces.Under(area.Geometry, settings.On, settings.Place, what, problems);
            Spot[] places = [.. new StandingRoom(venue.Ground, on, area).Lattice(Spacing, Clearance).Take(settings.Capacity)];
            if (places.Length == settings.Capacity)
            {
                refuges.Add(new(settings.Id, area!, places));
                continue;
            }

            problems.Spoiled.Add(settings.Id);
            if (on.Length > 0)
            {
                problems.Add(settings.Place, $"{what} has a capacity of {settings.Capacity}, and room for {places.Length} wheelchairs, {Spacing} m apart.");
            }
        }

        return [.. refuges];
    }
}
