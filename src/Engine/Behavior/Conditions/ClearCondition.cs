using DistCrowd.Engine.Behavior.Shapes;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Scenarios;

namespace DistCrowd.Engine.Behavior.Conditions;

/// <summary>Nobody else has their centre in a shape.</summary>
internal sealed record ClearCondition : Condition
{
    /// <summary>Metres. Every region has to see this far past its border.</summary>
    private const double Farthest = 100;

    public required Shape Shape { get; init; }

    public Pattern? On { get; init; }

    /// <summary>The shape is relative to the person, and on their level.</summary>
    public bool Relative { get; init; }

    /// <summary>Only people of this class count.</summary>
    public int? Class { get; init; }

    public override ICondition Compile(Blueprint blueprint)
    {
        var floors = new Floors(On, "this condition", blueprint);
        var shape = Shape.Compile(Relative ? default : blueprint.Venue.Frame, blueprint.Problems);
        if (Class is not null)
        {
            blueprint.Traits.Use(Trait.Class);
        }

        PersonTest counts = (ref other, scene) => floors.Has(other.Surface) && (Class is null || scene.World.Traits.Read(ref other, Trait.Class, scene) == Class);
        if (!Relative)
        {
            PersonTest inside = (ref other, scene) => shape.Contains(other.Position) && counts(ref other, scene);
            return new Fixed(HeadCount.Of(inside, blueprint), inside);
        }

        double reach = shape.Outline.Max(corner => corner.Length) * 1.01;
        if (reach > Farthest)
        {
            blueprint.Problems.Add(Place, $"this relative shape reaches {reach:0} m from the person, and the limit is {Farthest} m.");
        }

        blueprint.See(Math.Min(reach, Farthest));
        return new Carried(shape, counts, floors.IsOpenGround ? float.MaxValue : Person.SameLevel);
    }

    private sealed class Fixed(int tally, PersonTest inside) : ICondition
    {
        public bool Holds(ref Person person, Scene scene) => scene.Tallies[tally] <= (!scene.Deferred.InTheAir && inside(ref person, scene) ? 1 : 0);
    }

    private sealed class Carried(IShape shape, PersonTest counts, float level) : ICondition
    {
        public bool Holds(ref Person person, Scene scene)
        {
            // Someone who has leapt in this tick cannot see yet who is around them.
            if (scene.Deferred.InTheAir)
            {
                return false;
            }

            foreach (var (first, end) in scene.People.Near(person.Position))
            {
                foreach (ref var other in scene.People.All[first..end])
                {
                    if (other.Id != person.Id && shape.Contains(other.Position - person.Position) && Math.Abs(other.Height - person.Height) < level && counts(ref other, scene))
                    {
                        return false;
                    }
                }
            }

            return true;
        }
    }
}
