namespace DistCrowd.Engine.Behavior.Selectors;

/// <summary>The goal of least cost; of equals, the first.</summary>
internal abstract class RankedChooser : IChooser
{
    public virtual int Locate(ref Crowds.Person person, Scene scene) => person.Cell;

    public SetGoal? Choose(ReadOnlySpan<SetGoal> goals, in Seeker seeker)
    {
        (SetGoal? best, float least) = (null, float.PositiveInfinity);
        foreach (var goal in goals)
        {
            if (Cost(goal, seeker) is var cost && cost < least)
            {
                (best, least) = (goal, cost);
            }
        }

        return best;
    }

    /// <summary>NaN for a goal that will not do.</summary>
    protected abstract float Cost(SetGoal goal, in Seeker seeker);
}

/// <summary>The goal is picked by how far away it is.</summary>
internal abstract record DistanceSelector : SetSelector
{
    /// <summary>By the straight line in plan to a goal's centre, instead of by the walk.</summary>
    public bool Straight { get; init; }

    protected sealed class ByDistance(int sign) : RankedChooser
    {
        protected override float Cost(SetGoal goal, in Seeker seeker) => sign * (goal.CenterAt(seeker.Tick) - seeker.Spot.Position).Length;
    }
}

internal sealed record NearestSelector : DistanceSelector
{
    protected override IChooser Chooser(SetGoal[] goals, Blueprint blueprint) => new ByDistance(1);
}

internal sealed record FarthestSelector : DistanceSelector
{
    protected override IChooser Chooser(SetGoal[] goals, Blueprint blueprint) => new ByDistance(-1);
}
