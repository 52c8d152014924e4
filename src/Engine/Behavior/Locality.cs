using DistCrowd.Engine.Behavior.Shapes;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Scenarios;

namespace DistCrowd.Engine.Behavior;

/// <summary>A part of the venue: a shape on all levels, some whole surfaces, or a shape on some surfaces.</summary>
internal sealed class Locality
{
    public Locality(Shape? shape, Pattern? on, Place place, string what, Blueprint blueprint)
    {
        if (shape is null && on is null)
        {
            blueprint.Problems.Add(place, $"{what} needs \"shape\" or \"on\", or both.");
        }

        (Shape, Floors) = (shape?.Compile(blueprint.Venue.Frame, blueprint.Problems), new(on, what, blueprint));
    }

    public IShape? Shape { get; }

    public Floors Floors { get; }

    public bool Holds(in Person person) => (Shape is null || Shape.Contains(person.Position)) && Floors.Has(person.Surface);
}

/// <summary>Picks out people by what others may see of them.</summary>
internal delegate bool PersonTest(ref Person person, Scene scene);

/// <summary>Counts, over all regions, the people who pass a test at the end of each tick.</summary>
internal sealed class HeadCount(int tally, PersonTest test) : ITask
{
    /// <summary>Gives the number of the tally.</summary>
    public static int Of(PersonTest test, Blueprint blueprint)
    {
        int tally = blueprint.NewTally();
        blueprint.AfterStep(new HeadCount(tally, test));
        return tally;
    }

    public void Run(Scene scene)
    {
        foreach (ref var person in scene.People.All)
        {
            if (person.Presence == Presence.Own && test(ref person, scene))
            {
                scene.Tally(tally, 1);
            }
        }
    }
}
