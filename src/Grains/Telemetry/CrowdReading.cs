using DistCrowd.Formats.Results;

namespace DistCrowd.Grains.Telemetry;

/// <summary>How a run stood a moment ago. It never changes, so an exporter may read it while the run goes on.</summary>
internal sealed record CrowdReading(RunSummary Summary)
{
    /// <summary>People a simulated second, by exit.</summary>
    public IReadOnlyDictionary<string, double> Flows { get; init; } = new Dictionary<string, double>();

    /// <summary>People per m² in the densest place at the last survey.</summary>
    public double PeakDensity { get; init; }

    /// <summary>The greatest peak so far. A fast run passes many surveys between two exports.</summary>
    public double HighestDensity { get; init; }

    public int Stalled { get; init; }

    public double SecondsWithoutProgress { get; init; }

    public double RealTimeFactor { get; init; }

    public int Regions { get; init; }

    /// <summary>The people in the busiest region over the mean.</summary>
    public double Imbalance { get; init; }
}
