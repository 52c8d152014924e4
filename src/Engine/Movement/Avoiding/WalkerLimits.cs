using DistCrowd.Engine.Behavior;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.OpenGround;

namespace DistCrowd.Engine.Movement.Avoiding;

/// <summary>How far people look and how quickly they can change their course, in any of Menge's models.</summary>
internal sealed class WalkerLimits
{
    public WalkerLimits(AvoidingModel model, Blueprint blueprint, float timeStep)
    {
        TimeStep = timeStep;
        NeighborDistance = new(blueprint, Trait.NeighborDistance, model.NeighborDistance);
        MaxNeighbors = new(blueprint, Trait.MaxNeighbors, model.MaxNeighbors);
        MaxAcceleration = new(blueprint, Trait.MaxAcceleration, model.MaxAcceleration);
        MaxTurnRate = new(blueprint, Trait.MaxTurnRate, 360);
        Priority = new(blueprint, Trait.Priority, 0);
        WantedWord = Priority.Varies ? blueprint.Remember<Vec>() : Person.None;
        Sight = MeshSight.Of(blueprint);
        Obstacles = new(blueprint, Sight);
    }

    public float TimeStep { get; }

    public Personal NeighborDistance { get; }

    public Personal MaxNeighbors { get; }

    public Personal MaxAcceleration { get; }

    /// <summary>Degrees a second.</summary>
    public Personal MaxTurnRate { get; }

    public Personal Priority { get; }

    /// <summary>Where last tick's preferred velocity is kept for others to see. Only right of way needs it.</summary>
    public int WantedWord { get; }

    public MeshSight? Sight { get; }

    public Obstacles Obstacles { get; }
}
