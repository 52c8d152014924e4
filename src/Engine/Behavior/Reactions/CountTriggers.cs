using DistCrowd.Engine.Behavior.Shapes;
using DistCrowd.Engine.Behavior.Sharing;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Scenarios;

namespace DistCrowd.Engine.Behavior.Reactions;

/// <summary>What a count must do to fire a trigger.</summary>
internal enum Trend
{
    /// <summary>It was under the threshold, and now is not.</summary>
    RisesTo,

    /// <summary>It was over the threshold, and now is not.</summary>
    DropsTo,
    Above,
    Below,
    Increases,
    Decreases,
}

/// <summary>Watches a number of people from tick to tick.</summary>
internal abstract record CountTrigger : Trigger
{
    public Trend Trend { get; init; }

    [Within(0, Limits.People)]
    public double? Threshold { get; init; }

    /// <summary>The threshold is multiplied by the unit to give people.</summary>
    protected ITrigger Watching(Func<Sitting, long> count, double unit, Problems problems)
    {
        if (Threshold is null && Trend < Trend.Increases)
        {
            problems.Add(Place, $"this trigger needs a \"threshold\".");
        }

        return new Compiled(count, Trend, Math.Round((Threshold ?? 0) * unit, 4));
    }

    private sealed class Compiled(Func<Sitting, long> count, Trend trend, double threshold) : ITrigger
    {
        public bool Fires(Sitting sitting, ref long memory)
        {
            long now = count(sitting), before = sitting.Tick == 0 ? now : memory;
            memory = now;
            return trend switch
            {
                Trend.RisesTo => before < threshold && threshold <= now,
                Trend.DropsTo => before > threshold && threshold >= now,
                Trend.Above => now > threshold,
                Trend.Below => now < threshold,
                Trend.Increases => now > before,
                _ => now < before,
            };
        }
    }
}

/// <summary>On the number of people in some states.</summary>
internal sealed record PopulationTrigger : CountTrigger
{
    public required Pattern State { get; init; }

    public override ITrigger Compile(Blueprint blueprint)
    {
        int[] states = blueprint.States.Match(State, "this trigger", blueprint.Problems);
        return Watching(sitting => states.Sum(state => sitting.States[state]), 1, blueprint.Problems);
    }
}

/// <summary>On the number of people in a part of the venue.</summary>
internal record HeadCountTrigger : CountTrigger
{
    public Shape? Shape { get; init; }

    public Pattern? On { get; init; }

    public sealed override ITrigger Compile(Blueprint blueprint)
    {
        int before = blueprint.Problems.Count;
        var locality = new Locality(Shape, On, Place, "this trigger", blueprint);
        int tally = HeadCount.Of((ref person, _) => locality.Holds(person), blueprint);
        return Watching(sitting => sitting.Tally(tally), blueprint.Problems.Count > before ? 1 : Unit(locality, blueprint), blueprint.Problems);
    }

    protected virtual double Unit(Locality locality, Blueprint blueprint)
    {
        // Only to refuse a shape that is off the ground, or on several levels at once.
        _ = locality.Shape is null || locality.Floors.IsOpenGround ? null : locality.Floors.Under(locality.Shape.Outline, Place, "this trigger");
        return 1;
    }
}

/// <summary>On the people per m² of the walkable ground in a part of the venue.</summary>
internal sealed record DensityTrigger : HeadCountTrigger
{
    protected override double Unit(Locality locality, Blueprint blueprint)
    {
        var (venue, outline) = (blueprint.Venue, locality.Shape?.Outline);
        var surfaces = outline is null ? [.. venue.Surfaces.Match(On!, "this trigger", blueprint.Problems)] : locality.Floors.Under(outline, Place, "this trigger");
        double size = new StandingRoom(venue.Ground, surfaces, outline is null ? null : new(Floors.GeometryOf(outline))).Size;
        if (size == 0 && surfaces.Length > 0)
        {
            blueprint.Problems.Add(Place, $"this trigger covers no ground, so it has no density.");
        }

        return size;
    }
}
