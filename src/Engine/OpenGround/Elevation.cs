using DistCrowd.Engine.Behavior;
using DistCrowd.Engine.Crowds;

namespace DistCrowd.Engine.OpenGround;

/// <summary>Gives people the height of their polygon of a mesh. On the open plane heights are only output: all is measured in plan.</summary>
internal sealed record MeshElevation(NavMesh Mesh) : TickTask
{
    public override ITask Compile(Blueprint blueprint) => new Compiled(MeshTracker.Of(Mesh, blueprint));

    private sealed class Compiled(MeshTracker tracker) : ITask
    {
        public void Run(Scene scene)
        {
            foreach (ref var person in scene.People.All)
            {
                if (person.Presence == Presence.Own)
                {
                    person.Height = (float)tracker.Mesh.Polygons[tracker.PolygonOf(ref person, scene)].Plane.At(person.Position);
                }
            }
        }
    }
}

/// <summary>Gives people the height of a field.</summary>
internal sealed record FieldElevation(HeightField Field) : TickTask, ITask
{
    public override ITask Compile(Blueprint blueprint) => this;

    public void Run(Scene scene)
    {
        foreach (ref var person in scene.People.All)
        {
            if (person.Presence == Presence.Own)
            {
                person.Height = Field.At(person.Position);
            }
        }
    }
}
