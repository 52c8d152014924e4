using DistCrowd.Engine.Ground;
using DistCrowd.Engine.People;
using DistCrowd.Engine.Stages;

namespace DistCrowd.Engine.Facilities.Errands;

/// <summary>Walking to a spot and standing there.</summary>
internal static class Standstill
{
    /// <summary>Somebody stops within the first distance of their spot, and stays until they are pushed the second from it.</summary>
    public const float There = 0.15f, Displaced = 0.45f;

    /// <summary>Seconds. Somebody who came up at full speed could not turn tightly enough, and would circle the spot.</summary>
    private const float Braking = 0.7f;

    /// <summary>Slower than 0.1 m/s.</summary>
    public static bool IsStill(in Person person) => person.Velocity.LengthSquared < 0.01f;

    /// <summary>In plan; infinite for a spot on another floor.</summary>
    public static float Distance(in Person person, Spot spot, DecisionContext context) =>
        Math.Abs(context.Venue.Ground.Height(spot.Cell, spot.Position) - person.Height) < Person.SameLevel
            ? (spot.Position - person.Position).Length
            : float.PositiveInfinity;

    /// <summary>The distance in plan is looked at first, as the spot's height takes longer to find.</summary>
    public static bool IsWithin(float metres, in Person person, Spot spot, DecisionContext context) =>
        (spot.Position - person.Position).Length < metres && Distance(person, spot, context) < metres;

    /// <summary>True while the person stands there. Those who are held up within a body's width of it make do.</summary>
    public static bool At(Spot spot, ref Person person, DecisionContext context, float leeway = Displaced)
    {
        float distance = Distance(person, spot, context);
        float oneStep = person.Speed * (float)context.Clock.TimeStep;
        float nearEnough = person.Intent == Intent.Holding || IsStill(person) ? leeway : Math.Max(There, oneStep);
        if (distance <= nearEnough)
        {
            Hold(ref person);
            return true;
        }

        context.Navigator.SteerTo(ref person, spot);
        person.Pace = Math.Min(person.Pace, distance / Braking);
        return false;
    }

    public static void Hold(ref Person person)
    {
        person.Intent = Intent.Holding;
        person.Pace = 0;
    }

    /// <summary>For somebody who has nowhere to go, and would if they could.</summary>
    public static void Strand(ref Person person)
    {
        person.Intent = Intent.Trapped;
        person.Pace = 0;
    }
}
