using DistCrowd.Engine.Movement.Rigid;
using DistCrowd.Engine.Numerics;

namespace DistCrowd.Engine.Movement.M4ma;

/// <summary>
/// The 33 moves: three rings (faster, as fast, slower) of eleven cones from left to right, numbered
/// from 0. Move m is the authors' option m + 1; their option 0 is to stop.
/// </summary>
internal static class Cones
{
    public const int Count = 11, Moves = 3 * Count, Options = Moves + 1, None = -1;

    public const float TimeStep = 0.5f;

    /// <summary>Degrees to the left.</summary>
    public static readonly float[] Degrees = [72.5f, 50, 32.5f, 20, 10, 0, -10, -20, -32.5f, -50, -72.5f];

    public static readonly Vec[] Axes = Array.ConvertAll(Degrees, degrees => Turning.By(degrees));

    /// <summary>The borders of the cones' sectors on one side, from straight ahead outwards.</summary>
    public static readonly Vec[] Borders = Array.ConvertAll([5.0, 15, 25, 40, 60, 85], Turning.By);

    /// <summary>What a move multiplies the speed by.</summary>
    public static float Gain(int move) => 1.5f - 0.5f * (move / Count);

    /// <summary>A direction as someone sees it who faces along the x axis.</summary>
    public static Vec SeenFacing(this Vec direction, Vec heading) => new(heading.Dot(direction), heading.Cross(direction));

    public static float DegreesOf(Vec direction) => (float)(Portable.Atan2(direction.Y, direction.X) * (180 / Math.PI));

    /// <summary>The cone whose sector holds a direction, or <see cref="None"/>.</summary>
    public static int Sector(Vec seen)
    {
        int outward = 0;
        while (outward < Borders.Length && (seen.X <= 0 || Borders[outward].Cross(new(seen.X, Math.Abs(seen.Y))) > 0))
        {
            outward++;
        }

        return outward == Borders.Length ? None : Count / 2 + (seen.Y > 0 ? -outward : outward);
    }

    /// <summary>The cone whose axis is nearest to a turn.</summary>
    public static int Nearest(float degrees)
    {
        int nearest = 0;
        for (int cone = 1; cone < Count; cone++)
        {
            nearest = Math.Abs(Degrees[cone] - degrees) < Math.Abs(Degrees[nearest] - degrees) ? cone : nearest;
        }

        return nearest;
    }
}
