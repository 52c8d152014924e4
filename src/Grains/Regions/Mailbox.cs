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
