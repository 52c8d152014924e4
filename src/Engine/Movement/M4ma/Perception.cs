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
    /// <summary>A member who is this many metres higher or lower is left out, as the terms would draw people to the spot above or below them.</summary>
    private const float OtherFloor = 2;

    private readonly Discs<T> _centers = new();
    private Other[] _all = [];

    public void Survey(Scene scene)
    {
        var people = scene.People.All;
        _all = _all.Length < people.Length ? new Other[people.Length + people.Length / 8] : _all;
        _centers.Fill(people);
        for (int i = 0; i < people.Length; i++)
        {
            _all[i] = scene.Memory<Mind>(ref people[i], model.MindAt).Looks(people[i], scene.Tick);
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
    public void SeeOthers(Outlook outlook, Scene scene, int index, in NearRanges near, bool allRound)
    {
        var party = model.Companions is null ? null : scene.World.Population.Parties.Of(scene.People.All[index].Id);
        var (position, heading) = (_all[index].Position, allRound || party is not null ? default : outlook.Heading);
        var found = _centers.Near(index, model.Horizon, near);
        CollectionsMarshal.SetCount(outlook.Others, found.Length);
        var others = CollectionsMarshal.AsSpan(outlook.Others);
        var (all, radius, least, count) = (_all, outlook.Radius, 0f, 0);
        foreach (int number in found)
        {
            // The copy is never read here: a load of what was just stored in parts would stall.
            ref readonly var other = ref all[number];
            var offset = other.Position - position;
            others[count] = other;
            others[count].Position = offset;
            count += heading.Dot(offset) + float.MaxNative(heading.Dot(other.Step), 0) > -(other.Radius + radius) ? 1 : 0;
            least = float.MinNative(least, offset.LengthSquared - (other.Radius + radius) * (other.Radius + radius));
        }

        CollectionsMarshal.SetCount(outlook.Others, count);
        if (least < 0)
        {
            outlook.ForgiveOverlap();
        }

        foreach (int member in party?.Members ?? [])
        {
            SeeMember(outlook, scene, scene.People.All[index], member, found);
        }
    }

    /// <summary>Marks a member of the group among those found, all of whom are in the outlook, or adds them from afar.</summary>
    private void SeeMember(Outlook outlook, Scene scene, in Person person, int member, ReadOnlySpan<int> found)
    {
        for (int i = 0; i < found.Length; i++)
        {
            if (scene.People.All[found[i]].Id == member)
            {
                CollectionsMarshal.AsSpan(outlook.Others)[i].InGroup = true;
                return;
            }
        }

        if (member != person.Id && model.Companions!.Find(member, scene) is var (looks, height) && Math.Abs(height - person.Height) < OtherFloor)
        {
            outlook.Others.Add(looks with { Position = looks.Position - person.Position });
        }
    }
}
