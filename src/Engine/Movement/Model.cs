using DistCrowd.Engine.Settings;
using DistCrowd.Engine.Stages;

namespace DistCrowd.Engine.Movement;

/// <summary>A pedestrian model: how people get from the velocity they would like to the one they take.</summary>
internal abstract record Model : Element
{
    public abstract double DefaultTimeStep { get; }

    /// <summary>The model has the members of a group match their pace by itself.</summary>
    public virtual bool KeepsGroupsTogether => false;

    public abstract IModel Compile(CompileContext compiler, double timeStep);
}

internal interface IModel
{
    /// <summary>Nobody farther away than this many metres affects a person's step.</summary>
    float Reach { get; }

    /// <summary>The further exchanges between regions that a tick takes. A model with any has an <see cref="ISettler"/> for its mover.</summary>
    int Rounds => 0;

    /// <summary>Its mover takes a place in the <see cref="People.PersonTable.Order"/> for an index in the table.</summary>
    bool NeedsSortedMemory => true;

    /// <summary>Makes the kernel, with its scratch space, for one region.</summary>
    IMover CreateMover(int lanes);
}

internal interface IMover
{
    /// <summary>Null for a model that takes its bearings as they come.</summary>
    IBearingSource? Compass => null;

    /// <summary>Sets the velocity of each of the region's own people. It sees others only as they were when the tick began.</summary>
    void Move(MoveContext context);
}
