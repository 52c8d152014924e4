using DistCrowd.Engine.Ground;
using DistCrowd.Engine.People;
using DistCrowd.Engine.Stages;

namespace DistCrowd.Engine.Facilities.Errands;

/// <summary>The places of a queue in single file, from its head on. Those for whom it is too short gather round its tail.</summary>
internal sealed record QueueLine(Spot[] Places)
{
    /// <summary>Metres from one place to the next.</summary>
    public const double Spacing = 0.6;

    public Spot Head => Places[0];

    /// <summary>The place of somebody with so many before them.</summary>
    public Spot PlaceOf(int rank) => Places[Math.Min(rank, Places.Length - 1)];

    /// <summary>How far from the tail somebody with so many before them stands at most; 0 if they have a place of their own.</summary>
    public float Overflow(int rank) => rank < Places.Length ? 0 : 1 + 0.55f * MathF.Sqrt(rank - Places.Length + 1);

    /// <summary>Walks somebody with so many before them to their place, or keeps them there.</summary>
    public void Steer(int rank, ref Person person, DecisionContext context)
    {
        if (Standstill.IsWithin(Overflow(rank), person, Places[^1], context))
        {
            Standstill.Hold(ref person);
        }
        else
        {
            Standstill.At(PlaceOf(rank), ref person, context);
        }
    }
}
