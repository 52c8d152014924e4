using DistCrowd.Engine.Runs;
using DistCrowd.Formats.Scenarios;
using MessagePack;

namespace DistCrowd.Grains.Storage;

/// <summary>What a run is of, stored once when it is created.</summary>
[MessagePackObject(keyAsPropertyName: true)]
internal sealed record RunPlan
{
    public ScenarioSource Scenario { get; init; } = new();

    public RunOptions Options { get; init; } = new();

    /// <summary>The events that are known from the start.</summary>
    public LoggedEvent[] Events { get; init; } = [];

    public int EngineVersion { get; init; } = World.EngineVersion;
}

/// <summary>A tick up to which everything is stored: each region's output since the commit before and, while it is kept, a checkpoint.</summary>
[MessagePackObject(keyAsPropertyName: true)]
internal sealed record Commit(int Tick, int Epoch, int Regions, bool HasCheckpoint);

/// <summary>The coordinator's and the behaviour grain's part of a checkpoint.</summary>
[MessagePackObject(keyAsPropertyName: true)]
internal sealed record CheckpointHead(RunState Run, RefereeState Referee);

/// <summary>A run's one changing record. Only its coordinator writes it, and a stale one is refused by its version.</summary>
[MessagePackObject(keyAsPropertyName: true)]
internal sealed record RunRecord
{
    public RunStatus Status { get; init; }

    /// <summary>Goes up whenever regions are set up anew. It is part of their keys, so old ones can touch nothing.</summary>
    public int Epoch { get; init; }

    public RunOptions Options { get; init; } = new();

    public Commit[] Commits { get; init; } = [];

    /// <summary>The summary at the last commit, as JSON.</summary>
    public string Summary { get; init; } = "";
}
