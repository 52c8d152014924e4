using Barrier = DistCrowd.Grains.Coordinating.Barrier;

namespace DistCrowd.Grains.Tests;

public sealed class BarrierTests
{
    private readonly Barrier _barrier = new();

    [Fact]
    public async Task It_waits_for_as_long_as_a_region_works_and_breaks_once_an_answer_is_lost()
    {
        var passing = _barrier.Pass([Task.CompletedTask, new TaskCompletionSource().Task]);
        for (int inspection = 0; inspection < 1000; inspection++)
        {
            _barrier.Expect(isWorkUnderWay: inspection % 5 == 0);
        }

        Assert.False(_barrier.IsBroken);
        for (int inspection = 0; inspection < 10; inspection++)
        {
            _barrier.Expect(isWorkUnderWay: false);
        }

        Assert.True(Outage.Explains(await Assert.ThrowsAsync<TimeoutException>(() => passing)));
    }

    [Fact]
    public void A_slowly_paced_run_is_not_taken_for_one_that_hangs()
    {
        for (int inspection = 0; inspection < 1000; inspection++)
        {
            _barrier.Expect(isWorkUnderWay: false);
        }

        Assert.False(_barrier.IsBroken);
    }

    [Fact]
    public Task A_regions_own_fault_is_reported_and_not_its_partners_loss() =>
        Assert.ThrowsAsync<DivideByZeroException>(() => _barrier.Pass([Task.FromException(new GrainLostException("partner")), Task.FromException(new DivideByZeroException())]));
}
