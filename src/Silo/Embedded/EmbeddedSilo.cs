using DistCrowd.Engine.Settings;
using DistCrowd.Grains.Hosting;
using DistCrowd.Grains.Regions;
using DistCrowd.Grains.Storage;
using DistCrowd.Silo.Hosting;
using DistCrowd.Silo.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace DistCrowd.Silo.Embedded;

/// <summary>
/// A silo inside the calling process. It needs nothing installed, reads no settings,
/// opens no port but the viewer's, and stores to one SQLite file.
/// </summary>
internal sealed class EmbeddedSilo : IAsyncDisposable
{
    private readonly IHost? _host;

    private EmbeddedSilo(IHost? host, Server? server = null)
    {
        _host = host;
        Server = server;
    }

    /// <summary>Only if it was started with an address.</summary>
    public Server? Server { get; }

    public IGrainFactory Grains => Services.GetRequiredService<IGrainFactory>();

    public RunStore Store => Services.GetRequiredService<RunStore>();

    public Worlds Worlds => Services.GetRequiredService<Worlds>();

    public HostedRegions Regions => Services.GetRequiredService<HostedRegions>();

    public ElementRegistry Elements => Services.GetRequiredService<ElementRegistry>();

    private IServiceProvider Services => Server?.Services ?? _host!.Services;

    /// <summary>Starts a silo while the caller finds out where it is to store. Gives the call that takes that file's path and completes the start.</summary>
    public static Func<string, Task<EmbeddedSilo>> Begin(GrainsOptions options, string? viewerAddress = null)
    {
        if (viewerAddress is not null)
        {
            return async storePath => new(null, await Server.Start(new() { Urls = [viewerAddress], StoreFile = storePath, Grains = options }));
        }

        var store = new TaskCompletionSource<string>(TaskCreationOptions.RunContinuationsAsynchronously);
        var starting = Task.Run(() => Start(options, store.Task));
        return storePath =>
        {
            store.SetResult(storePath);
            return starting;
        };
    }

    public async ValueTask DisposeAsync()
    {
        await (Server?.DisposeAsync() ?? new(_host!.StopAsync()));
        _host?.Dispose();
    }

    private static async Task<EmbeddedSilo> Start(GrainsOptions options, Task<string> storePath)
    {
        var connectionString = OpenStore();
        var builder = Host.CreateEmptyApplicationBuilder(new());
        builder.Services.AddSingleton<IHostLifetime, CallersLifetime>();
        builder.UseLoneSilo(connectionString, options);
        var silo = new EmbeddedSilo(builder.Build());
        try
        {
            await silo._host!.StartAsync();
            return silo;
        }
        catch
        {
            await silo.DisposeAsync();

            // If it is the store that failed, its own exception says most.
            await connectionString;
            throw;
        }

        async Task<string> OpenStore() => SqliteStore.Open(await storePath);
    }
}
