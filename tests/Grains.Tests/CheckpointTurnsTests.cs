using DistCrowd.Grains.Storage;

namespace DistCrowd.Grains.Tests;

public sealed class CheckpointTurnsTests
{
    [Fact]
    public async Task A_ninth_region_of_a_thread_packs_only_once_a_write_has_ended_even_in_failure()
    {
        using var turns = new CheckpointTurns(threads: 1);
        var writes = Enumerable.Range(0, 9).Select(_ => new TaskCompletionSource()).ToArray();
        var packed = Array.ConvertAll(writes, write => turns.Take(() => Task.FromResult(write.Task)));
        await Task.WhenAll(packed[..8]);
        Assert.False(packed[8].IsCompleted);

        writes[3].SetException(new IOException("The disk is full."));
        var failed = await packed[3];
        await Assert.ThrowsAsync<IOException>(() => failed);
        Assert.False((await packed[8]).IsCompleted);
    }
}
