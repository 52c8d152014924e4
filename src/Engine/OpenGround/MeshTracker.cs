using DistCrowd.Engine.Behavior;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Numerics;

namespace DistCrowd.Engine.OpenGround;

/// <summary>Keeps each person's polygon of one mesh in their memory.</summary>
internal sealed class MeshTracker : ITask
{
    private readonly int _word;
    private readonly Dictionary<int, int> _starts;

    private MeshTracker(NavMesh mesh, Blueprint blueprint)
    {
        (Mesh, _word) = (mesh, blueprint.Remember<Fix>());
        _starts = blueprint.Venue.Plane!.Settings.Starts.Where(start => start.Mesh == mesh).ToDictionary(start => start.Person, start => start.Polygon);
    }

    public NavMesh Mesh { get; }

    public static MeshTracker Of(NavMesh mesh, Blueprint blueprint) => blueprint.Once(() => blueprint.AfterStep(new MeshTracker(mesh, blueprint)), mesh);

    /// <summary>The polygon in which somebody began the tick; it holds for ghosts too.</summary>
    public int PolygonOf(ref Person person, Scene scene) => scene.Memory<Fix>(ref person, _word).Polygon;

    /// <summary>The polygon of somebody who is deciding, and so may just have appeared or been teleported: then it is the highest one there.</summary>
    public int Locate(ref Person person, Scene scene)
    {
        var fix = scene.Memory<Fix>(ref person, _word);
        return !fix.IsSet ? (_starts.TryGetValue(person.Id, out int start) ? start : Mesh.Nearest(person.Position))
            : person.Position == fix.Position || Mesh.Polygons[fix.Polygon].Contains(person.Position) ? fix.Polygon
            : Mesh.Nearest(person.Position);
    }

    public void Run(Scene scene)
    {
        float timeStep = (float)scene.World.Clock.TimeStep;
        foreach (ref var person in scene.People.All)
        {
            ref var fix = ref scene.Memory<Fix>(ref person, _word);
            if (person.Presence == Presence.Own && (!fix.IsSet || fix.Position != person.Position))
            {
                bool walked = fix.IsSet && (person.Position - person.Velocity * timeStep - fix.Position).Length < 0.01f;
                fix = new(walked ? Mesh.Follow(fix.Polygon, person.Position) : Locate(ref person, scene), person.Position, Set: 1);
            }
        }
    }

    private readonly record struct Fix(int Polygon, Vec Position, int Set)
    {
        public bool IsSet => Set != 0;
    }
}
