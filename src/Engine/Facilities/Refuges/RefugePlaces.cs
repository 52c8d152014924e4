using DistCrowd.Engine.Ground;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.People;
using DistCrowd.Engine.Settings;
using DistCrowd.Engine.Stages;
using DistCrowd.Engine.Stages.Claims;
using DistCrowd.Engine.Stages.Elements;
using MessagePack;

namespace DistCrowd.Engine.Facilities.Refuges;

/// <summary>A refuge has as many places as its capacity.</summary>
internal sealed record Refuge(string Id, Area Area, Spot[] Places);

/// <summary>A person's refuge and their place in it: -1 while they have asked for none, and while the answer is out.</summary>
internal readonly record struct RefugePlace(int Refuge, int Place, bool IsTaken) : IEngagement
{
    public bool IsEngaged => IsTaken;
}

[MessagePackObject(keyAsPropertyName: true)]
internal sealed class RefugeHolders
{
    /// <summary>For each refuge, who has each place; -1 for nobody.</summary>
    public int[][] Holders { get; set; } = [];
}

/// <summary>Hands out the places in refuges, and publishes how many of each one's are gone.</summary>
internal sealed class RefugePlaces(CompileContext compiler) : SharedResource<RefugeHolders>, ITask
{
    private const int Take = 0, GiveBack = 1;

    /// <summary>The metres between two wheelchairs' places, and from each to a wall.</summary>
    private const float Spacing = 0.85f, Clearance = 0.4f;

    private readonly Column<RefugePlace> _places = compiler.AddColumn<RefugePlace>("refuge place");

    public Refuge[] Refuges { get; } = Compile(compiler);

    public static RefugePlaces Of(CompileContext compiler) => compiler.Once(() => compiler.AddTask(compiler.AddResource(new RefugePlaces(compiler))));

    public ref RefugePlace PlaceOf(ref Person person, DecisionContext context) => ref _places.Of(ref person, context);

    public void Ask(int refuge, ref Person person, DecisionContext context)
    {
        PlaceOf(ref person, context) = new(refuge, Person.None, false);
        context.Claim(this, person.Id, Take, refuge, at: person.Position);
    }

    public void Release(ref Person person, DecisionContext context)
    {
        if (PlaceOf(ref person, context).Refuge is >= 0 and var refuge)
        {
            PlaceOf(ref person, context) = new(Person.None, Person.None, false);
            context.Claim(this, person.Id, GiveBack, refuge);
        }
    }

    public void Run(DecisionContext context)
    {
        bool isAnyPlaceGone = context.Table(this).AsSpan().ContainsAnyExcept(0);
        for (int first = 0; isAnyPlaceGone && first < context.People.All.Length; first += Batch.Size)
        {
            var batch = context.People.From(first);
            foreach (int holder in new BitSet(_places.EngagedIn(batch, context)))
            {
                ref var person = ref batch[holder];
                var refuge = Refuges[PlaceOf(ref person, context).Refuge];
                if (person is { Presence: Presence.Own, Intent: Intent.Going } && !refuge.Area.Contains(person.Position))
                {
                    Release(ref person, context);
                }
            }
        }
    }

    public override void Receive(ref Person person, in Claim answer, DecisionContext context)
    {
        if (PlaceOf(ref person, context).Refuge == answer.A)
        {
            PlaceOf(ref person, context) = new(answer.B < 0 ? Person.None : answer.A, answer.B, false);
            person.LookAgainIn = 0;
        }
    }

    protected override void Settle(RefugeHolders state, Settlement settlement)
    {
        state.Holders = state.Holders.Length > 0 ? state.Holders : [.. Refuges.Select(refuge => Array.ConvertAll(refuge.Places, _ => Person.None))];
        foreach (var claim in settlement.Claims)
        {
            int[] holders = state.Holders[claim.A];
            holders.AsSpan().Replace(claim.Person, Person.None);
            if (claim.Kind == Take)
            {
                // The far side fills first, so that nobody has to get past those who are there.
                int place = Enumerable.Range(0, holders.Length).Where(free => holders[free] < 0).DefaultIfEmpty(Person.None)
                    .MaxBy(free => free < 0 ? 0 : (Refuges[claim.A].Places[free].Position - claim.At).LengthSquared);
                settlement.Answer(claim.Person, Take, claim.A, place);
                if (place >= 0)
                {
                    holders[place] = claim.Person;
                }
            }
        }

        foreach (int person in settlement.Departed)
        {
            Array.ForEach(state.Holders, holders => holders.AsSpan().Replace(person, Person.None));
        }

        if (settlement.Claims.Count + settlement.Departed.Length > 0)
        {
            settlement.Publish([.. state.Holders.Select(holders => holders.Count(holder => holder >= 0))]);
        }
    }

    private static Refuge[] Compile(CompileContext compiler)
    {
        var venue = compiler.Venue;
        var problems = compiler.Problems;
        var ids = new Names("refuge");
        var refuges = new List<Refuge>();
        foreach (var settings in compiler.VenueSettings.Refuges.Where(refuge => ids.Add(refuge, problems)))
        {
            string what = $"refuge \"{settings.Id}\"";
            var area = Area.Inside(settings.Outline, venue.Origin, settings.Place, $"the outline of {what}", problems);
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
