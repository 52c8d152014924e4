using DistCrowd.Grains.Hosting;

namespace DistCrowd.Grains.Tests;

public sealed class WorkersTests
{
    [Fact]
    public async Task A_small_run_does_not_wait_behind_all_the_regions_of_a_large_one()
    {
        using var workers = new Workers(1);
        var (order, queued) = (new List<string>(), new TaskCompletionSource());
        await Task.WhenAll([.. Enumerable.Repeat("large", 20).Append("small").Select(run => workers.Run(run, () =>
        {
            queued.Task.Wait();
            Thread.Sleep(1);
            order.Add(run);
            return true;
        })), Task.FromResult(queued.TrySetResult())]);
        Assert.InRange(order.IndexOf("small"), 0, 1);
    }
}
