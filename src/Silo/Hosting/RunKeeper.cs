using DistCrowd.Grains.Catalogue;
using DistCrowd.Grains.Coordinating;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace DistCrowd.Silo.Hosting;

/// <summary>Wakes the runs that should be going, as nothing else brings a lost coordinator back, and has them write a checkpoint before the silo stops.</summary>
internal sealed partial class RunKeeper(IGrainFactory grains, ILocalSiloDetails silo, ILogger<RunKeeper> logger) : BackgroundService, IHostedLifecycleService
{
    private static readonly TimeSpan Every = TimeSpan.FromSeconds(1);

    private readonly Dictionary<string, Task> _waking = [];

    public Task StartingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public async Task StoppingAsync(CancellationToken cancellationToken)
    {
        if (ExecuteTask is not null)
        {
            await StopAsync(cancellationToken);
            await Try(async () => await Task.WhenAll((await Going()).Select(run => grains.GetGrain<ICoordinatorGrain>(run).Suspend(silo.SiloAddress))).WaitAsync(cancellationToken));
        }
    }

    public Task StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (!stoppingToken.IsCancellationRequested)
        {
            await Try(WakeAll);
            await Task.Delay(Every, stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    [LoggerMessage(LogLevel.Warning, "The runs cannot be reached: {Cause}")]
    private static partial void LogUnreachable(ILogger logger, string cause);

    private async Task<IEnumerable<string>> Going() =>
        (await grains.GetGrain<ICatalogueGrain>(0).List()).Unpack().Where(listing => listing.IsGoing).Select(listing => listing.Run);

    /// <summary>A coordinator that is busy compiling holds up no other, and is not asked twice.</summary>
    private async Task WakeAll()
    {
        _waking.Where(call => call.Value.IsCompleted).ToList().ForEach(call => _waking.Remove(call.Key));
        foreach (string run in (await Going()).Where(run => !_waking.ContainsKey(run)))
        {
            _waking[run] = Try(grains.GetGrain<ICoordinatorGrain>(run).Wake);
        }
    }

    private async Task Try(Func<Task> call)
    {
        try
        {
            await call();
        }
        catch (Exception e)
        {
            LogUnreachable(logger, e.Message);
        }
    }
}
