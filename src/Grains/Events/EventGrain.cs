using DistCrowd.Formats.Scenarios;
using DistCrowd.Grains.Storage;
using Orleans.Placement;
using Orleans.Storage;

namespace DistCrowd.Grains.Events;

/// <summary>Keeps a run's log of injected events. Its key is the run. A coordinator of an earlier epoch than the last reader's is refused.</summary>
[Alias("events")]
internal interface IEventGrain : IGrainWithStringKey
{
    /// <summary>The events in the order in which they were stored.</summary>
    [Alias("open")]
    Task<Packed<LoggedEvent[]>> Open(int epoch);

    /// <summary>Answers once the events are stored. The caller says how many it knows of, and must know of all.</summary>
    [Alias("append")]
    Task Append(int epoch, int known, Packed<LoggedEvent[]> events);
}

[PreferLocalPlacement]
internal sealed class EventGrain(RunStore store) : Grain, IEventGrain
{
    public async Task<Packed<LoggedEvent[]>> Open(int epoch)
    {
        var (row, log) = await Read(epoch);
        if (log.Epoch < epoch)
        {
            await row.Write(log with { Epoch = epoch });
        }

        return log.Events;
    }

    public async Task Append(int epoch, int known, Packed<LoggedEvent[]> events)
    {
        var (row, log) = await Read(epoch);
        await row.Write(log.Events.Length == known ? new(epoch, [.. log.Events, .. events.Unpack()]) : throw Stale());
    }

    private async Task<(RunStore.Stored<EventLog> Row, EventLog Log)> Read(int epoch)
    {
        var row = store.Events(this.GetPrimaryKeyString());
        var log = await row.Require();
        return log.Epoch <= epoch ? (row, log) : throw Stale();
    }

    private InconsistentStateException Stale() => new($"Another coordinator has taken over the events of run {this.GetPrimaryKeyString()}.");
}
