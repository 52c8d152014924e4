using System.Net;
using DistCrowd.Grains.Storage;
using DistCrowd.Silo.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Npgsql;
using Orleans.Configuration;

namespace DistCrowd.Silo.Clustering;

/// <summary>A silo's place in the cluster of all those that store to one PostgreSQL database.</summary>
internal sealed class Cluster
{
    /// <summary>The writes that a silo has under way at once; the rest of its connections are for reading.</summary>
    public const int StoreWriters = 8;

    private const string Name = "distcrowd";
    private const int MissedProbes = 3;

    private readonly NpgsqlConnectionStringBuilder _store;
    private readonly MutualTls? _tls;
    private readonly TimeSpan _failureTimeout;

    private Cluster(ClusterSettings settings)
    {
        _store = PostgresAddress.Parse(settings.Store);
        _tls = settings.Tls is null ? null : new(settings.Tls);
        _failureTimeout = TimeSpan.FromSeconds(settings.FailureTimeout);
        Endpoint = SiloEndpoint.Of(settings);
    }

    public IPEndPoint Endpoint { get; }

    /// <summary>Checks the settings and brings the database's schema up to date.</summary>
    public static async Task<Cluster> Prepare(ClusterSettings settings, CancellationToken cancel)
    {
        var cluster = new Cluster(settings);
        await PostgresSchema.Apply(cluster._store, cancel);
        return cluster;
    }

    public ISiloBuilder Join(ISiloBuilder silo)
    {
        silo.Configure<ClusterOptions>(options => options.ClusterId = options.ServiceId = Name)
            .ConfigureEndpoints(Endpoint.Address, Endpoint.Port, gatewayPort: 0)
            .Configure<ClusterMembershipOptions>(DetectFailures)
            .UseAdoNetClustering(options => (options.Invariant, options.ConnectionString) = ("Npgsql", Pool("membership")))
            .AddAdoNetGrainStorage(RunStore.Provider, options => (options.Invariant, options.ConnectionString) = ("Npgsql", Pool("runs")));

        // With the default directory, every silo that leaves takes grains of the others with it. The lease would only delay
        // recovery: epochs and row versions already make a duplicate harmless.
#pragma warning disable ORLEANSEXP003
        silo.AddDistributedGrainDirectory().Configure<GrainDirectoryOptions>(options => options.RangeLeaseDuration = TimeSpan.Zero);
#pragma warning restore ORLEANSEXP003
        silo.Services.Replace(ServiceDescriptor.Singleton<IFatalErrorHandler, Rejoin>());
        return _tls is null ? silo : silo.UseTls(_tls.Configure);
    }

    /// <summary>Npgsql keeps a pool for each connection string, so membership never queues behind a checkpoint.</summary>
    private string Pool(string purpose) => new NpgsqlConnectionStringBuilder(_store.ConnectionString) { ApplicationName = $"{_store.ApplicationName ?? Name} {purpose}" }.ConnectionString;

    private void DetectFailures(ClusterMembershipOptions options)
    {
        options.NumMissedProbesLimit = MissedProbes;
        options.MaxProbeTimeout = _failureTimeout / MissedProbes;
        options.ProbeTimeout = options.MinProbeTimeout = options.MaxProbeTimeout / 2;

        // A newcomer must reach every member that has written its row in the last three of these periods.
        options.TableRefreshTimeout = options.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(5);
        options.MaxJoinAttemptTime = TimeSpan.FromSeconds(30) + 2 * _failureTimeout;
    }
}
