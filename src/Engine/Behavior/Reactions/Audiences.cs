using DistCrowd.Engine.Behavior.Shapes;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Scenarios;

namespace DistCrowd.Engine.Behavior.Reactions;

internal sealed record EverybodyAudience : Audience
{
    public override IAudience Compile(Blueprint blueprint) => new Tested((ref _, _) => true);
}

/// <summary>Those who began the tick in some states, or in none of them.</summary>
internal sealed record StateAudience : Audience
{
    public required Pattern State { get; init; }

    public bool Member { get; init; } = true;

    public override IAudience Compile(Blueprint blueprint)
    {
        int[] states = blueprint.States.Match(State, "this effect", blueprint.Problems);
        return new Tested((ref _, scene) => Array.BinarySearch(states, scene.StateAtStart) >= 0 == Member);
    }
}

/// <summary>The people of some crowds or sources, or those with some numbers.</summary>
internal sealed record PeopleAudience : Audience
{
    public Pattern? Crowd { get; init; }

    [Items(1, Limits.People), Within(0, Limits.People)]
    public IReadOnlyList<int>? Ids { get; init; }

    public override IAudience Compile(Blueprint blueprint)
    {
        int[] ids = [.. Persons.Named(Crowd, Ids, Place, "this effect", blueprint)];
        return new Tested((ref person, _) => Array.BinarySearch(ids, person.Id) >= 0);
    }
}

/// <summary>Those in a shape, on some surfaces, or both.</summary>
internal sealed record InsideAudience : Audience
{
    public Shape? Shape { get; init; }

    public Pattern? On { get; init; }

    public override IAudience Compile(Blueprint blueprint)
    {
        var locality = new Locality(Shape, On, Place, "this effect", blueprint);
        return new Tested((ref person, _) => locality.Holds(person));
    }
}

internal sealed class Tested(PersonTest test) : IAudience
{
    public bool Includes(ref Person person, Scene scene) => test(ref person, scene);
}
