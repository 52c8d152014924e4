namespace DistCrowd.Client;

/// <summary>The venue at one tick.</summary>
public sealed class Frame
{
    /// <summary>The ticks done.</summary>
    public int Tick { get; init; }

    /// <summary>The simulated second.</summary>
    public double Time { get; init; }

    /// <summary>How the run stands.</summary>
    public RunStatus Status { get; init; }

    /// <summary>As in the summary.</summary>
    public string? Message { get; init; }

    /// <summary>The people who are not finished, whether shown or not.</summary>
    public int Remaining { get; init; }

    /// <summary>Of a large crowd only those are shown whose id is a multiple of this.</summary>
    public int Stride { get; init; }

    /// <summary>The doors and exits that are shut.</summary>
    public required IReadOnlyList<string> Shut { get; init; }

    /// <summary>The signals that are raised anywhere.</summary>
    public required IReadOnlyList<string> Raised { get; init; }

    /// <summary>The blocks and slow zones in force.</summary>
    public required IReadOnlyList<Zone> Zones { get; init; }

    /// <summary>How many have left by each exit.</summary>
    public required IReadOnlyDictionary<string, int> Out { get; init; }

    /// <summary>The people shown, in no order.</summary>
    public required IReadOnlyList<Sighting> People { get; init; }

    /// <summary>The size of the message that the frame came in.</summary>
    public int Bytes { get; init; }
}

/// <summary>A part of the floor that is blocked or slowed.</summary>
public sealed class Zone
{
    /// <summary>The id by which <see cref="RunEvent.Open"/> lifts it.</summary>
    public required string Id { get; init; }

    /// <summary>The ids of the surfaces that it lies on.</summary>
    public required IReadOnlyList<string> On { get; init; }

    /// <summary>The share of their speed that people keep in it; 0 for a block.</summary>
    public float SpeedShare { get; init; }

    /// <summary>Its corners, in the scenario's coordinates. For a zone without an outline, a box round its surfaces.</summary>
    public required IReadOnlyList<(double X, double Y)> Outline { get; init; }
}

/// <summary>A person in a frame, in the scenario's coordinates. The figures are rounded for display; the trajectories have the exact ones.</summary>
public readonly struct Sighting
{
    /// <summary>As in people.csv.</summary>
    public int Id { get; init; }

    /// <summary>In metres.</summary>
    public double X { get; init; }

    /// <summary>In metres.</summary>
    public double Y { get; init; }

    /// <summary>In metres, upwards.</summary>
    public float Z { get; init; }

    /// <summary>In metres a second, in steps of 0.15 up to 2.25.</summary>
    public float Speed { get; init; }

    /// <summary>The person's state.</summary>
    public string State { get; init; }

    /// <summary>The id of the person's crowd or source, if the scenario lists it.</summary>
    public string? Crowd { get; init; }

    /// <summary>The exit that the person's route now leads to, if any.</summary>
    public string? Exit { get; init; }

    /// <summary>The region that steps the person.</summary>
    public int Region { get; init; }
}
