using System.Diagnostics;
using DistCrowd.Engine.Regions;

namespace DistCrowd.Grains.Telemetry;

/// <summary>Books one region's time to the phases of its tick.</summary>
internal sealed class PhaseTimer(EngineMetrics metrics)
{
    private long _since;

    public void Start() => _since = Stopwatch.GetTimestamp();

    public void End(TickPhase phase)
    {
        long now = Stopwatch.GetTimestamp();
        metrics[phase].Add(now - _since);
        _since = now;
    }
}
