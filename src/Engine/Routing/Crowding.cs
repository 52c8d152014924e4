using DistCrowd.Engine.Ground;
using MessagePack;

namespace DistCrowd.Engine.Routing;

/// <summary>The people in one patch, and the sum of the shares of their speed that they lose to others, in thousandths.</summary>
[MessagePackObject]
internal readonly record struct PatchLoad([property: Key(0)] int Patch, [property: Key(1)] int People, [property: Key(2)] int Hindrance);

/// <summary>How much longer each patch takes to cross than when it is empty: what <c>quickest</c> weighs.</summary>
internal static class Crowding
{
    /// <summary>Seconds between surveys of the crowd.</summary>
    public const double Period = 4;

    /// <summary>From this many cells on, a field takes as long to make as many ticks of a thinning crowd.</summary>
    private const int LargeGround = 40_000;

    private const float StepsPerUnit = 12;

    /// <summary>From this many people per m² on, their delay is the patch's delay in full.</summary>
    private const float Packed = 2;

    /// <summary>A minute in a queue is shunned as much as so many minutes of walking. At 1, crowds leave the outside of a bend unused.</summary>
    public const float Aversion = 4.5f;

    /// <summary>The share of the way to a new survey that the estimate goes.</summary>
    private const float Rate = 0.15f;

    /// <summary>Seconds between the surveys that routes follow: every second one in a large venue, where queues last for minutes.</summary>
    public static double Renewal(CellMesh ground) => ground.Cells.Length < LargeGround ? Period : 2 * Period;

    /// <summary>Seconds from a survey until routes follow it. The fields are made meanwhile, beside the ticks.</summary>
    public static double Lag(CellMesh ground) => ground.Cells.Length < LargeGround ? 1 : 3;

    public static float Slowness(byte crowding) => 1 + crowding / StepsPerUnit;

    /// <summary>Moves the last estimate part of the way to a new survey. Without that stubbornness a crowd swings between exits.</summary>
    public static byte[] Update(CellMesh ground, byte[] before, PatchLoad[] survey)
    {
        var total = new (int People, long Hindrance)[ground.PatchAreas.Length];
        foreach (var load in survey)
        {
            total[load.Patch] = (total[load.Patch].People + load.People, total[load.Patch].Hindrance + load.Hindrance);
        }

        float rate = Renewal(ground) > Period ? Rate * (2 - Rate) : Rate;
        var after = new byte[total.Length];
        for (int patch = 0; patch < after.Length; patch++)
        {
            // One patch holds too few people to go by; with its neighbours it shows a queue, not the gaps in it.
            int people = total[patch].People;
            long hindrance = total[patch].Hindrance;
            float area = ground.PatchAreas[patch];
            foreach (int beside in ground.PatchesBeside[patch])
            {
                people = people + total[beside].People;
                hindrance = hindrance + total[beside].Hindrance;
                area = area + ground.PatchAreas[beside];
            }

            float lost = people == 0 ? 0 : hindrance / (1000f * people);
            float extra = Math.Min(1, people / (Packed * Math.Max(0.5f, area))) * Aversion * lost / (1.1f - lost);
            after[patch] = (byte)Math.Min(255, (1 - rate) * (before.Length == 0 ? 0 : before[patch]) + rate * extra * StepsPerUnit);
        }

        return after;
    }
}
