using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Regions;

namespace DistCrowd.Engine.Movement.Headway;

/// <summary>What people see of one another, as it was when the tick began: an array for each field, in the region's order.</summary>
internal sealed class Bodies
{
    public float[] X = [], Y = [], Z = [], VelocityX = [], VelocityY = [], CourseX = [], CourseY = [], Radius = [], Slim = [], Wariness = [], Stream = [];

    public void Fill(ReadOnlySpan<Person> people)
    {
        // The last block reads whole vectors past the last person.
        if (X.Length < people.Length + VectorLanes.Most)
        {
            int length = people.Length + people.Length / 8 + VectorLanes.Most;
            (X, Y, Z, Radius, Slim) = (new float[length], new float[length], new float[length], new float[length], new float[length]);
            (VelocityX, VelocityY, CourseX, CourseY) = (new float[length], new float[length], new float[length], new float[length]);
            (Wariness, Stream) = (new float[length], new float[length]);
        }

        var (x, y, z, velocityX, velocityY, courseX, courseY) = (X, Y, Z, VelocityX, VelocityY, CourseX, CourseY);
        var (radius, slim, wariness, stream) = (Radius, Slim, Wariness, Stream);
        for (int i = 0; i < people.Length; i++)
        {
            ref readonly var person = ref people[i];
            (x[i], y[i], z[i]) = (person.Position.X, person.Position.Y, person.Height);
            (velocityX[i], velocityY[i], courseX[i], courseY[i]) = (person.Velocity.X, person.Velocity.Y, person.Course.X, person.Course.Y);
            (radius[i], slim[i], wariness[i], stream[i]) = (person.Radius, HeadwayRules.Slim(person.Radius, person.Impatience), person.Wariness, person.SeenStream);
        }
    }

    public bool AnyoneWalksNear(in Block block)
    {
        foreach (var (first, end) in block.Near)
        {
            for (int other = first; other < end; other++)
            {
                if (CourseX[other] != 0 || CourseY[other] != 0)
                {
                    return true;
                }
            }
        }

        return false;
    }
}
