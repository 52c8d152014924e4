using System.Runtime.CompilerServices;
using DistCrowd.Engine.Numerics;

namespace DistCrowd.Engine.Movement.Rigid;

/// <summary>Turns as their cosine and sine, so that a tick needs no angles.</summary>
internal static class Turning
{
    /// <summary>Anticlockwise. Turns to the left and to the right mirror each other to the last bit.</summary>
    public static Vec By(double degrees) => new((float)Portable.Cos(Math.Abs(degrees) * (Math.PI / 180)), (float)Portable.Sin(degrees * (Math.PI / 180)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec Turned(this Vec direction, Vec turn) => direction * turn.X + direction.Left * turn.Y;
}
