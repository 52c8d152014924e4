namespace DistCrowd.Client;

/// <summary>How to run a scenario. What is null is left to the scenario or the server.</summary>
public sealed class RunSettings
{
    /// <summary>The scenario's file name, for messages and as the name of a scenario that has none.</summary>
    public string? FileName { get; init; }

    /// <summary>Instead of the scenario's seed.</summary>
    public long? Seed { get; init; }

    /// <summary>Instead of the scenario's model and time step.</summary>
    public string? Model { get; init; }

    /// <summary>How many regions the venue is divided into.</summary>
    public int? Regions { get; init; }

    /// <summary>The simulated second at which to stop.</summary>
    public double? Until { get; init; }

    /// <summary>Seconds between trajectory samples; 0 records none.</summary>
    public double? Sample { get; init; }

    /// <summary>At most this many simulated seconds a second.</summary>
    public double? Pace { get; init; }

    /// <summary>Whether the run waits at time 0 until it is resumed.</summary>
    public bool Paused { get; init; }
}
