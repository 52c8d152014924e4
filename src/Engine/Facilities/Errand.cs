using DistCrowd.Engine.Behavior;
using DistCrowd.Engine.Crowds;

namespace DistCrowd.Engine.Facilities;

/// <summary>A goal that knows by itself when it has been <c>reached</c>.</summary>
internal abstract record Errand : Goal
{
    public sealed override bool CanBeReached => true;
}

internal interface IErrand : IGoal
{
    bool IsDone(ref Person person, Scene scene);

    /// <summary>Whether the person is about it by themselves, so that their group neither waits for them nor is waited for.</summary>
    bool IsSolitary(ref Person person, Scene scene) => false;
}
