using System.Runtime.InteropServices;
using DistCrowd.Engine.Behavior;
using DistCrowd.Engine.Crowds;

namespace DistCrowd.Engine.Movement.HandingOver;

/// <summary>Lets two movers share a region. Each is shown the other's people as ghosts, as they were when the tick began, so neither knows of the other.</summary>
internal sealed class HandOverMover(IMover model, IMover standIn, Narrows narrows) : ISettler
{
    private readonly List<int> _kept = [];
    private readonly List<(int Index, Person Person)> _handed = [];

    public void Move(Scene scene)
    {
        var people = scene.People.All;
        _kept.Clear();
        _handed.Clear();
        for (int i = 0; i < people.Length; i++)
        {
            if (people[i].Presence == Presence.Own && narrows.Hold(people[i]))
            {
                _handed.Add((i, people[i] with { Presence = Presence.Ghost }));
            }
            else if (people[i].Presence == Presence.Own)
            {
                _kept.Add(i);
            }
        }

        if (_handed.Count > 0)
        {
            Show(people, Presence.Ghost);
            standIn.Move(scene);
            Show(people, Presence.Own);
        }

        Swap(people);
        model.Move(scene);
        Swap(people);
        scene.Report.HandedOver = _handed.Count;
        if (model is ISettler)
        {
            foreach (var (index, _) in CollectionsMarshal.AsSpan(_handed))
            {
                scene.Proposals.All[index] = new(people[index].Velocity * (float)scene.World.Clock.TimeStep, IsFirm: true);
            }
        }
    }

    public void Settle(Scene scene, int round) => ((ISettler)model).Settle(scene, round);

    private void Show(Span<Person> people, Presence presence)
    {
        foreach (int index in _kept)
        {
            people[index].Presence = presence;
        }
    }

    private void Swap(Span<Person> people)
    {
        foreach (ref var handed in CollectionsMarshal.AsSpan(_handed))
        {
            (people[handed.Index], handed.Person) = (handed.Person, people[handed.Index]);
        }
    }
}
