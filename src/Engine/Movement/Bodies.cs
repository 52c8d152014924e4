using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Regions;

namespace DistCrowd.Engine.Movement;

/// <summary>What people see of one another, as it was when the tick began: an array for each field, in the region's order.</summary>
internal sealed class Bodies
{
    /// <summary>Others who are this much higher or lower are on another floor.</summary>
    public const float SameLevel = 1.2f;

    public float[] X = [], Y = [], Z = [], VelocityX = [], VelocityY = [], HeadingX = [], HeadingY = [], Radius = [];

    public void Resize(int count)
    {
        // The last block reads whole vectors past the last person.
        if (X.Length < count + VectorLanes.Most)
        {
            int length = count + count / 8 + VectorLanes.Most;
            (X, Y, Z, Radius) = (new float[length], new float[length], new float[length], new float[length]);
            (VelocityX, VelocityY, HeadingX, HeadingY) = (new float[length], new float[length], new float[length], new float[length]);
        }
    }

    public void Set(int index, in Person person, float radius)
    {
        (X[index], Y[index], Z[index], Radius[index]) = (person.Position.X, person.Position.Y, person.Height, radius);
        (VelocityX[index], VelocityY[index]) = person.Velocity;
        (HeadingX[index], HeadingY[index]) = person.Heading;
    }

    public bool Walks(int index) => HeadingX[index] != 0 || HeadingY[index] != 0;

    public bool AnyoneWalksNear(in Block block)
    {
        foreach (var (first, end) in block.Near)
        {
            for (int other = first; other < end; other++)
            {
                if (Walks(other))
                {
                    return true;
                }
            }
        }

        return false;
    }
}
