namespace DistCrowd.Grains.Storage;

/// <summary>
/// Limits how many of a silo's regions have a packed checkpoint waiting for the store. A million people's would otherwise wait all at once,
/// and add a quarter to their memory. The ticks wait meanwhile, so the limit lies above the regions that a thread has of a smaller crowd.
/// </summary>
internal sealed class CheckpointTurns(int threads) : IDisposable
{
    private const int RegionsOfAThread = 8;

    private readonly SemaphoreSlim _room = new(RegionsOfAThread * threads);

    /// <summary>Has a region pack its part once there is room. The outer task ends when it has, and the inner one when that is stored.</summary>
    public async Task<Task> Take(Func<Task<Task>> pack)
    {
        await _room.WaitAsync();
        var packing = pack();
        var storing = MakeRoomAfter(packing.Unwrap());
        storing.Ignore();
        await packing;
        return storing;
    }

    public void Dispose() => _room.Dispose();

    private async Task MakeRoomAfter(Task work)
    {
        try
        {
            await work.ConfigureAwait(false);
        }
        finally
        {
            _room.Release();
        }
    }
}
