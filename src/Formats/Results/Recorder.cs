using DistCrowd.Engine.Measuring;
using DistCrowd.Engine.People;
using DistCrowd.Formats.Storage;
using DistCrowd.Formats.Trajectories;
using MessagePack;

namespace DistCrowd.Formats.Results;

/// <summary>What one region recorded between two checkpoints.</summary>
[MessagePackObject(keyAsPropertyName: true)]
internal sealed record Recording(Columns Crossings, Columns Outcomes, Columns Readings, TrajectoryBlock[] Trajectories, TrajectoryBlock[]? Motion = null)
{
    /// <summary>Null in what DistCrowd 0.1 recorded.</summary>
    public StoredCounts? Counts { get; init; }

    /// <summary>What completes the counts if the run goes no further.</summary>
    public StoredCounts? ClosingCounts { get; init; }

    /// <summary>Null if there are none.</summary>
    public Columns? WallForces { get; init; }

    /// <inheritdoc cref="WallForces"/>
    public Columns? BodyForces { get; init; }
}

/// <summary>Keeps a region's output, compressed, until the next checkpoint takes it.</summary>
internal sealed class Recorder(double sampleInterval, bool withMotion = false) : IRecorder
{
    /// <summary>Everybody has a status from the start, so a large crowd's would take a tenth of its memory until the first checkpoint.</summary>
    private const int MostLooseStatuses = 8192;

    private readonly List<Columns> _packedStatuses = [];
    private readonly List<Crossing> _crossings = [];
    private readonly List<Outcome> _outcomes = [];
    private readonly List<AreaReading> _readings = [];
    private readonly List<WallForce> _wallForces = [];
    private readonly List<BodyForce> _bodyForces = [];

    // Close samples are used for speeds, which centimetres would make jumpy.
    private readonly TrajectoryEncoder _trajectories = new(unitsPerMetre: sampleInterval < 1 ? 1000 : 100);
    private readonly MotionEncoder? _motion = withMotion ? new() : null;

    public CountLog Counts { get; } = new();

    public void Add(Crossing crossing) => _crossings.Add(crossing);

    public void Add(Outcome outcome) => _outcomes.Add(outcome);

    public void Add(AreaReading reading) => _readings.Add(reading);

    public void Add(WallForce force) => _wallForces.Add(force);

    public void Add(BodyForce force) => _bodyForces.Add(force);

    public void Sample(int tick, ReadOnlySpan<Person> people)
    {
        _trajectories.Add(tick, people);
        _motion?.Add(tick, people);
    }

    public void EndTick()
    {
        if (Counts.Statuses.Count > MostLooseStatuses)
        {
            _packedStatuses.Add(StoredCounts.Drain(Counts.Statuses));
        }
    }

    /// <summary>All since the last call, with the region's closing counts.</summary>
    public Recording Take(CountLog? closing = null)
    {
        var counts = StoredCounts.Take(Counts) with { EarlierStatuses = [.. _packedStatuses] };
        _packedStatuses.Clear();
        return new(StoredCounts.Drain(_crossings), StoredCounts.Drain(_outcomes), StoredCounts.Drain(_readings), _trajectories.Take(), _motion?.Take())
        {
            Counts = counts,
            ClosingCounts = StoredCounts.Take(closing ?? new()),
            WallForces = _wallForces.Count > 0 ? StoredCounts.Drain(_wallForces) : null,
            BodyForces = _bodyForces.Count > 0 ? StoredCounts.Drain(_bodyForces) : null,
        };
    }
}
