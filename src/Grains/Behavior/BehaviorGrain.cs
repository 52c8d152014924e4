using DistCrowd.Engine.Runs;
using DistCrowd.Grains.Hosting;
using Orleans.Concurrency;
using Orleans.Placement;

namespace DistCrowd.Grains.Behavior;

/// <summary>Owns what no region can, and settles the regions' claims on it. Its key is the run and the epoch.</summary>
[Alias("behavior")]
internal interface IBehaviorGrain : IGrainWithStringKey
{
    [Alias("open"), ResponseTimeout("00:30:00")]
    Task Open(string run, Packed<ArbiterState> state);

    [Alias("rule")]
    Task<Packed<Arbitration>> Rule(int tick, Packed<PendingClaims> claims);

    [Alias("snapshot")]
    Task<Packed<ArbiterState>> Snapshot();

    [Alias("release"), OneWay]
    Task Release();
}

[PreferLocalPlacement, CollectionAgeLimit(AlwaysActive = true)]
internal sealed class BehaviorGrain(Worlds worlds) : Grain, IBehaviorGrain
{
    private ClaimArbiter? _arbiter;

    private ClaimArbiter Arbiter => _arbiter ?? throw new GrainLostException($"Behaviour grain {this.GetPrimaryKeyString()} has lost its state.");

    public async Task Open(string run, Packed<ArbiterState> state) => _arbiter = new(await worlds.Of(run), state.Unpack());

    public Task<Packed<Arbitration>> Rule(int tick, Packed<PendingClaims> claims) =>
        Task.FromResult<Packed<Arbitration>>(Arbiter.Settle(tick, claims.Unpack()));

    public Task<Packed<ArbiterState>> Snapshot() => Task.FromResult<Packed<ArbiterState>>(Arbiter.Snapshot());

    public Task Release()
    {
        DeactivateOnIdle();
        return Task.CompletedTask;
    }
}
