using DistCrowd.Engine.Numerics;

namespace DistCrowd.Engine.Movement.Headway;

/// <summary>What comes out of the kernel for the person in each lane.</summary>
internal sealed class HeadwayLanes
{
    public LaneRow VelocityX, VelocityY, HeadingX, HeadingY, Wariness, Urge;

    /// <summary>The share of their pace that each has lost to others in this tick.</summary>
    public LaneRow Lost;
}
