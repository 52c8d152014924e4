using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DistCrowd.Engine.Behavior;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Movement.Rigid;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Regions;

namespace DistCrowd.Engine.Movement.M4ma;

/// <summary>Fills in what each of a region's people perceives: the others as they were when the tick began, and the walls.</summary>
internal sealed class Perception<T>(CompiledM4ma model)
    where T : unmanaged, IWide<T>
{
    private readonly Discs<T> _centers = new();
    private Other[] _all = [];

    /// <summary>Someone as others see them at the start of a tick.</summary>
    public static Other Looks(in Person person, in Mind mind, int tick) => new(
        person.Position,
        mind.Tick != tick ? person.Velocity * Cones.TimeStep : mind.Status == Status.Move ? person.Heading * (mind.Speed * Cones.TimeStep) : default,
        person.Heading,
        person.Radius);

    public void Survey(Scene scene)
    {
        var people = scene.People.All;
        _all = _all.Length < people.Length ? new Other[people.Length + people.Length / 8] : _all;
        _centers.Fill(people);
        for (int i = 0; i < people.Length; i++)
        {
            _all[i] = Looks(people[i], scene.Memory<Mind>(ref people[i], model.MindAt), scene.Tick);
            _centers.Set(i, people[i].Position, 0);
        }
    }

    public void SeeWalls(Outlook outlook, Scene scene, in Person person)
    {
        Edge.Gather(scene, person, model.WallsInView.From(person.Cell), model.Horizon, outlook.Screens);
        outlook.NoteWallsUnderfoot();
    }

    /// <summary>Those well behind someone who keeps their heading enter no term, and can be left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SeeOthers(Outlook outlook, int index, in NearRanges near, bool allRound)
    {
        var (position, heading) = (_all[index].Position, allRound ? default : outlook.Heading);
        var found = _centers.Near(index, model.Horizon, near);
        CollectionsMarshal.SetCount(outlook.Others, found.Length);
        var others = CollectionsMarshal.AsSpan(outlook.Others);
        int count = 0;
        foreach (int number in found)
        {
            ref var other = ref others[count];
            other = _all[number] with { Position = _all[number].Position - position };
            count += heading.Dot(other.Position) + float.MaxNative(heading.Dot(other.Step), 0) > -(other.Radius + outlook.Radius) ? 1 : 0;
        }

        CollectionsMarshal.SetCount(outlook.Others, count);
        outlook.ForgiveOverlap();
    }
}
