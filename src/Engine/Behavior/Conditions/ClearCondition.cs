using DistCrowd.Engine.Behavior.Shapes;
using DistCrowd.Engine.People;
using DistCrowd.Engine.Settings;
using DistCrowd.Engine.Stages;
using DistCrowd.Engine.Stages.Elements;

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

    public override ICondition Compile(CompileContext compiler)
    {
        var floors = new SurfaceFilter(On, "this condition", compiler);
        var shape = Shape.Compile(Relative ? default : compiler.Venue.Origin, compiler.Problems);
        if (Class is not null)
        {
            compiler.Traits.Use(Trait.Class);
        }

        PersonTest counts = (ref other, context) =>
            floors.Has(other.Surface) && (Class is null || context.Traits.Read(ref other, Trait.Class, context.People) == Class);
        if (!Relative)
        {
            PersonTest inside = (ref other, context) => shape.Contains(other.Position) && counts(ref other, context);
            return new Fixed(HeadCount.Of(inside, compiler), inside);
        }

        double reach = shape.Outline.Max(corner => corner.Length) * 1.01;
        if (reach > Farthest)
        {
            compiler.Problems.Add(Place, $"this relative shape reaches {reach:0} m from the person, and the limit is {Farthest} m.");
        }

        compiler.RequireSight(Math.Min(reach, Farthest));
        return new Carried(shape, counts, floors.IsOpenGround ? float.MaxValue : Person.SameLevel);
    }

    private sealed class Fixed(int tally, PersonTest inside) : ICondition
    {
        public bool Holds(ref Person person, DecisionContext context) =>
            context.Tallies[tally] <= (!context.Changes.IsTeleporting && inside(ref person, context) ? 1 : 0);
    }

    private sealed class Carried(IShape shape, PersonTest counts, float level) : ICondition
    {
        public bool Holds(ref Person person, DecisionContext context)
        {
            // Someone who has been teleported in this tick cannot see yet who is around them.
            if (context.Changes.IsTeleporting)
            {
                return false;
            }

            foreach (ref var other in context.People.Near(person.Position))
            {
                if (other.Id != person.Id
                    && shape.Contains(other.Position - person.Position)
                    && Math.Abs(other.Height - person.Height) < level
                    && counts(ref other, context))
                {
                    return false;
                }
            }

            return true;
        }
    }
}
