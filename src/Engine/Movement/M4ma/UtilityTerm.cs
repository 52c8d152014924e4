using DistCrowd.Engine.Behavior;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Scenarios;

namespace DistCrowd.Engine.Movement.M4ma;

/// <summary>A further term in the utility of M4MA's moves.</summary>
internal abstract record UtilityTerm : Element
{
    public abstract IUtilityTerm Compile(Blueprint blueprint);
}

internal interface IUtilityTerm
{
    /// <summary>What it adds for a feasible move, given as the step from where the person stands. −∞ rules the move out.</summary>
    float Utility(ref Person person, Scene scene, Vec step);
}
