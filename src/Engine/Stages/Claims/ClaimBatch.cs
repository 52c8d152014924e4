using DistCrowd.Engine.Ground;
using DistCrowd.Engine.Numerics;
using MessagePack;

namespace DistCrowd.Engine.Stages.Claims;

/// <summary>
/// A note from a person to a shared resource, or from a shared resource to a person. What
/// the kind, the numbers and the point mean is up to the resource.
/// </summary>
[MessagePackObject]
internal readonly record struct Claim(
    [property: Key(0)] int Resource,
    [property: Key(1)] int Person,
    [property: Key(2)] int Kind,
    [property: Key(3)] int A,
    [property: Key(4)] int B,
    [property: Key(5)] float X,
    [property: Key(6)] float Y,
    [property: Key(7)] int C = 0)
{
    [IgnoreMember]
    public Vec At => new(X, Y);
}

/// <summary>What the shared resources hear of one tick.</summary>
/// <param name="Claims">By resource, then by person, then in the order in which that person made them.</param>
/// <param name="Tallies">The sums over all regions.</param>
/// <param name="States">The people in each state.</param>
/// <param name="Departed">Who left by an exit, in order.</param>
/// <param name="Situation">Null if it has not changed.</param>
[MessagePackObject]
internal sealed record ClaimBatch(
    [property: Key(0)] Claim[] Claims,
    [property: Key(1)] long[] Tallies,
    [property: Key(2)] int[] States,
    [property: Key(3)] int[] Departed,
    [property: Key(4)] Situation? Situation)
{
    /// <summary>From the sum of all regions' reports.</summary>
    public static ClaimBatch Of(RegionReport report, Situation? situation) => new(
        ClaimOrder.ByResource(report.Claims),
        report.Tallies,
        report.States,
        [.. report.Departed.Order()],
        situation is null ? null : situation with { Crowding = [] });
}

/// <summary>What the shared resources have decided for one tick.</summary>
[MessagePackObject(keyAsPropertyName: true)]
internal sealed class ResourceAnswers
{
    /// <summary>Those for everybody first, then by person; otherwise in the order in which they were made.</summary>
    public List<Claim> ToPeople { get; set; } = [];

    /// <summary>The tables that have changed, by resource.</summary>
    public Dictionary<int, int[]> Tables { get; set; } = [];

    /// <summary>The prepared changes to the situation that are to be made.</summary>
    public List<int> Changes { get; set; } = [];

    public bool ExpectsMore { get; set; }

    public bool Stop { get; set; }
}
