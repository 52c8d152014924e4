using System.Runtime.CompilerServices;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Numerics;

namespace DistCrowd.Engine.Movement.Headway;

/// <summary>What goes into the kernel for the person in each lane. The kernel replaces the velocity, heading, wariness and urge.</summary>
internal sealed class HeadwayLanes
{
    public LaneRow Stepped, X, Y, Z, AimX, AimY, Pace, TimeGap, Radius, Slim, Stream;
    public LaneRow VelocityX, VelocityY, HeadingX, HeadingY, Wariness, Urge;

    /// <summary>The share of their pace that each has lost to others in this tick.</summary>
    public LaneRow Lost;

    public bool AnyoneWalks { get; set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int lane, in Person person, in Looks looks)
    {
        lane = LaneRow.Index(lane);
        (Stepped[lane], X[lane], Y[lane], Z[lane]) = (1, person.Position.X, person.Position.Y, person.Height);
        (AimX[lane], AimY[lane], Pace[lane], TimeGap[lane]) = (person.Aim.X, person.Aim.Y, person.Pace, person.TimeGap);
        (Radius[lane], Slim[lane], Stream[lane], Wariness[lane], Urge[lane]) = (looks.Radius, looks.Slim, looks.Stream, looks.Wariness, looks.Urge);
        (VelocityX[lane], VelocityY[lane], HeadingX[lane], HeadingY[lane]) = (person.Velocity.X, person.Velocity.Y, person.Heading.X, person.Heading.Y);
        AnyoneWalks |= person.Pace > 0;
    }
}
