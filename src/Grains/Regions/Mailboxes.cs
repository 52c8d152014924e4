using System.Collections.Concurrent;

namespace DistCrowd.Grains.Regions;

/// <summary>The border messages that a region has been sent, each filed for the tick that will need it. Any thread may use it.</summary>
internal sealed class Mailbox
{
    private readonly List<(int Tick, ReadOnlyMemory<byte> Message)> _letters = [];

    public void Put(int tick, ReadOnlyMemory<byte> message)
    {
        lock (_letters)
        {
            _letters.Add((tick, message));
        }
    }

    public List<ReadOnlyMemory<byte>> Take(int tick)
    {
        lock (_letters)
        {
            var due = _letters.FindAll(letter => letter.Tick == tick).ConvertAll(letter => letter.Message);
            _letters.RemoveAll(letter => letter.Tick == tick);
            return due;
        }
    }
}

/// <summary>Those of the regions on this silo. They post to each other here, since a grain call for each border would cost a twentieth of a tick.</summary>
internal sealed class Mailboxes
{
    private readonly ConcurrentDictionary<RegionKey, Mailbox> _open = [];

    public void Open(RegionKey region, Mailbox mailbox) => _open[region] = mailbox;

    public void Close(RegionKey region, Mailbox mailbox) => _open.TryRemove(KeyValuePair.Create(region, mailbox));

    /// <summary>Null if the region is not here.</summary>
    public Mailbox? Of(RegionKey region) => _open.GetValueOrDefault(region);
}
