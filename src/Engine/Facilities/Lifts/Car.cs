using DistCrowd.Engine.Numerics;
using MessagePack;

namespace DistCrowd.Engine.Facilities.Lifts;

internal enum CarPhase
{
    Idle,
    Boarding,
    Travelling,
    Alighting,
}

/// <summary>Someone who waits for a lift or is in it. Stops are by their numbers among all lifts'.</summary>
[MessagePackObject(keyAsPropertyName: true)]
internal sealed record Passenger(int Person, int From, int To, int Load, float X, float Y)
{
    public bool IsAboard { get; set; }

    [IgnoreMember]
    public Vec Position => new(X, Y);
}

/// <summary>One lift's part of a checkpoint.</summary>
[MessagePackObject(keyAsPropertyName: true)]
internal sealed class Car
{
    public CarPhase Phase { get; set; }

    /// <summary>The stop at which it stands, or for which it is bound.</summary>
    public int Stop { get; set; }

    /// <summary>The tick at which it arrives, or at which its doors wait no longer.</summary>
    public int Until { get; set; }

    /// <summary>In the order in which they came.</summary>
    public List<Passenger> Waiting { get; set; } = [];

    /// <summary>Those who have been called in and are not yet out again.</summary>
    public List<Passenger> Passengers { get; set; } = [];
}

[MessagePackObject(keyAsPropertyName: true)]
internal sealed class Cars
{
    public Car[] All { get; set; } = [];
}
