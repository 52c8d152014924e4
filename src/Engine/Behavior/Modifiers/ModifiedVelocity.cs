using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Numerics;

namespace DistCrowd.Engine.Behavior.Modifiers;

/// <summary>A state's velocity, put through modifiers. Routes keep their aim from tick to tick, so they are given it back as they left it.</summary>
internal sealed class ModifiedVelocity(IVelocity velocity, IModifier[] modifiers, Blueprint blueprint) : IVelocity
{
    private readonly int _word = blueprint.Once(() => new OwnCourse(blueprint.Remember<(Vec, Intent)>())).Word;

    public void Enter(ref Person person, Scene scene) => scene.Memory<(Vec, Intent)>(ref person, _word) = (person.Aim, person.Intent);

    public void Steer(ref Person person, Scene scene)
    {
        ref var own = ref scene.Memory<(Vec, Intent)>(ref person, _word);
        (person.Aim, person.Intent) = own;
        velocity.Steer(ref person, scene);
        own = (person.Aim, person.Intent);
        foreach (var modifier in modifiers)
        {
            modifier.Modify(ref person, scene);
        }
    }

    /// <summary>All states use the same words.</summary>
    private sealed record OwnCourse(int Word);
}

/// <summary>The modifiers that a person has in every state: the behaviour's, and then their profile's.</summary>
internal sealed class StandingModifiers : IModifier
{
    private readonly OrderedDictionary<string, IModifier[]> _byProfile;
    private readonly IModifier[] _ofAll;
    private readonly int _word;

    private StandingModifiers(Blueprint blueprint)
    {
        _ofAll = [.. blueprint.Behavior.Modifiers.Select(modifier => modifier.Compile(blueprint))];
        _byProfile = new(blueprint.Scenario.Profiles.Select(profile =>
            KeyValuePair.Create(profile.Key, (IModifier[])[.. _ofAll, .. profile.Value.Modifiers.Select(modifier => modifier.Compile(blueprint))])));
        _word = blueprint.Remember(1);
    }

    /// <summary>Null if there are none.</summary>
    public static StandingModifiers? Of(Blueprint blueprint) =>
        blueprint.Behavior.Modifiers.Count > 0 || blueprint.Scenario.Profiles.Values.Any(profile => profile.Modifiers.Count > 0) ? new(blueprint) : null;

    public void Enter(ref Person person, Scene scene)
    {
        scene.Memory(ref person)[_word] = _byProfile.IndexOf(scene.World.Population.Cohorts[person.Cohort].ProfileOf(person.Id).Name);
        foreach (var modifier in For(ref person, scene))
        {
            modifier.Enter(ref person, scene);
        }
    }

    public void Modify(ref Person person, Scene scene)
    {
        foreach (var modifier in For(ref person, scene))
        {
            modifier.Modify(ref person, scene);
        }
    }

    private IModifier[] For(ref Person person, Scene scene) => scene.Memory(ref person)[_word] is >= 0 and var profile ? _byProfile.GetAt(profile).Value : _ofAll;
}
