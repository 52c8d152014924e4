using DistCrowd.Grains.Coordinating;
using DistCrowd.Grains.Hosting;
using DistCrowd.Grains.Regions;
using DistCrowd.Grains.Storage;
using DistCrowd.Grains.Telemetry;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Orleans.Serialization;
using Orleans.Storage;

namespace DistCrowd.Grains.Setup;

internal static class SimulationServices
{
    /// <summary>Adds what the grains need. The silo must also have grain storage named <see cref="RunStore.Provider"/>.</summary>
    public static ISiloBuilder AddSimulation(this ISiloBuilder silo, GrainsOptions options)
    {
        silo.Services
            .AddSingleton(options)
            .AddSingleton(options.Elements)
            .AddSingleton(_ => new Workers(options.Threads))
            .AddSingleton(services =>
                new RunStore(services.GetRequiredKeyedService<IGrainStorage>(RunStore.Provider), options.StoreWriters, options.IsStoreOutage))
            .AddSingleton(_ => new CheckpointTurns(options.Threads))
            .AddSingleton<Worlds>()
            .AddSingleton<ClusterCapacity>()
            .AddSingleton<HostedRegions>()
            .AddSingleton<EngineMetrics>()
            .AddSingleton<CrowdMetrics>()
            .AddSingleton<SiloServices>()
            .AddSingleton<ShutdownDrain>()
            .AddHostedService(services => services.GetRequiredService<ShutdownDrain>());
        silo.Services.AddSingleton<ITypeFilter, OwnTypes>();
        silo.Services.Replace(ServiceDescriptor.Singleton<IGrainStorageSerializer, BlobSerializer>());
        return silo.AddGrainService<OfferService>();
    }
}
