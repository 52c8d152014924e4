using DistCrowd.Engine.Scenarios;
using DistCrowd.Grains.Hosting;
using DistCrowd.Grains.Storage;
using DistCrowd.Silo.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace DistCrowd.Silo.Embedded;

/// <summary>A silo inside the calling process. It needs nothing installed, reads no settings, opens no port and stores to one SQLite file.</summary>
internal sealed class EmbeddedSilo : IAsyncDisposable
{
    private readonly IHost _host;

    private EmbeddedSilo(IHost host) => _host = host;

    public IGrainFactory Grains => _host.Services.GetRequiredService<IGrainFactory>();

    public RunStore Store => _host.Services.GetRequiredService<RunStore>();

    public Worlds Worlds => _host.Services.GetRequiredService<Worlds>();

    public ElementRegistry Elements => _host.Services.GetRequiredService<ElementRegistry>();

    public static async Task<EmbeddedSilo> Start(string storePath, GrainsOptions options)
    {
        var builder = Host.CreateEmptyApplicationBuilder(new());
        builder.Services.AddSingleton<IHostLifetime, CallersLifetime>();
        builder.UseOrleans(silo => silo.UseLocalhostClustering(gatewayPort: 0).UseSqliteStore(storePath).AddSimulation(options));
        ClosedListenerFactory.ReplaceListeners(builder.Services);
        var host = builder.Build();
        await host.StartAsync();
        return new(host);
    }

    public async ValueTask DisposeAsync()
    {
        await _host.StopAsync();
        _host.Dispose();
    }
}
