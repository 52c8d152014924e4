using System.Runtime.CompilerServices;
using DistCrowd.Engine.Behavior;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Regions;

namespace DistCrowd.Engine.Movement.Rigid;

/// <summary>
/// Has people bear right when another stream comes the other way. A model that looks only one step ahead forms
/// no lanes, and two crowds lock across the whole width at little more than 0.5 people per m².
/// </summary>
internal sealed class Counterflow(double degrees)
{
    /// <summary>In metres, to the other's body.</summary>
    public const float Sight = 2.5f;

    private const float Lane = 0.8f, Opposed = -0.5f;

    private readonly Vec _turn = Turning.By(-degrees);
    private readonly List<Edge> _walls = [];
    private bool _mixed;

    /// <summary>With one stream in a region nobody need look.</summary>
    public void Survey(ReadOnlySpan<Person> people)
    {
        int? only = null;
        _mixed = false;
        foreach (ref readonly var person in degrees > 0 ? people : [])
        {
            _mixed |= (person.Pace > 0 && (only ??= person.Stream) != person.Stream) || (!person.Course.IsZero && (only ??= person.SeenStream) != person.SeenStream);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vec Aim<T>(Scene scene, in Person person, Discs<T> bodies, int index, in NearRanges near)
        where T : unmanaged, IWide<T> => _mixed && MeetsAnother(scene, person, bodies.Near(index, Sight, near)) ? person.Aim.Turned(_turn) : person.Aim;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool MeetsAnother(Scene scene, in Person person, ReadOnlySpan<int> others)
    {
        var people = scene.People.All;
        bool gathered = false;
        foreach (int other in others)
        {
            var offset = people[other].Position - person.Position;
            if (person.Aim.Dot(offset) > 0 && Math.Abs(person.Aim.Cross(offset)) < Lane && people[other].Course.Dot(person.Aim) < Opposed && people[other].SeenStream != person.Stream)
            {
                if (!gathered)
                {
                    Edge.Gather(scene, person, scene.World.Venue.Ground.NearWalls[person.Cell], Sight, _walls);
                    gathered = true;
                }

                if (!new Edge(default, offset).CrossesAny(_walls))
                {
                    return true;
                }
            }
        }

        return false;
    }
}
