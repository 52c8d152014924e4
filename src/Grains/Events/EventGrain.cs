using DistCrowd.Formats.Scenarios;
using DistCrowd.Grains.Storage;
using Orleans.Placement;

namespace DistCrowd.Grains.Events;

/// <summary>Keeps a run's log of injected events. Its key is the run.</summary>
[Alias("events")]
internal interface IEventGrain : IGrainWithStringKey
{
    /// <summary>Answers once the events are stored.</summary>
    [Alias("append")]
    Task Append(Packed<LoggedEvent[]> events);

    /// <summary>In the order in which they were stored.</summary>
    [Alias("list")]
    Task<Packed<LoggedEvent[]>> List();
}

[PreferLocalPlacement]
internal sealed class EventGrain(RunStore store) : Grain, IEventGrain
{
    public async Task Append(Packed<LoggedEvent[]> events)
    {
        var row = store.Events(this.GetPrimaryKeyString());
        await row.Write([.. await row.Read() ?? [], .. events.Unpack()]);
    }

    public async Task<Packed<LoggedEvent[]>> List() => await store.Events(this.GetPrimaryKeyString()).Read() ?? [];
}
