using System.Runtime.CompilerServices;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Numerics;

namespace DistCrowd.Engine.Movement.Headway;

/// <summary>What goes into the kernel for the person in each lane, beside what others see of them, and what comes out.</summary>
internal sealed class HeadwayLanes
{
    public LaneRow Stepped, AimX, AimY, Pace, TimeGap, HeadingX, HeadingY;
    public LaneRow VelocityX, VelocityY, Wariness, Urge;

    /// <summary>The share of their pace that each has lost to others in this tick.</summary>
    public LaneRow Lost;

    public bool AnyoneWalks { get; set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int lane, in Person person)
    {
        lane = LaneRow.Index(lane);
        (Stepped[lane], HeadingX[lane], HeadingY[lane]) = (1, person.Heading.X, person.Heading.Y);
        (AimX[lane], AimY[lane], Pace[lane], TimeGap[lane]) = (person.Aim.X, person.Aim.Y, person.Pace, person.TimeGap);
        AnyoneWalks |= person.Pace > 0;
    }
}
