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
    Task Open(string run, Packed<RefereeState> state);

    [Alias("rule")]
    Task<Packed<Rulings>> Rule(int tick, Packed<Claims> claims);

    [Alias("snapshot")]
    Task<Packed<RefereeState>> Snapshot();

    [Alias("release"), OneWay]
    Task Release();
}

[PreferLocalPlacement, CollectionAgeLimit(AlwaysActive = true)]
internal sealed class BehaviorGrain(Worlds worlds) : Grain, IBehaviorGrain
{
    private Referee? _referee;

    private Referee Referee => _referee ?? throw new GrainLostException($"Behaviour grain {this.GetPrimaryKeyString()} has lost its state.");

    public async Task Open(string run, Packed<RefereeState> state) => _referee = new(await worlds.Of(run), state.Unpack());

    public Task<Packed<Rulings>> Rule(int tick, Packed<Claims> claims) => Task.FromResult<Packed<Rulings>>(Referee.Rule(tick, claims.Unpack()));

    public Task<Packed<RefereeState>> Snapshot() => Task.FromResult<Packed<RefereeState>>(Referee.Snapshot());

    public Task Release()
    {
        DeactivateOnIdle();
        return Task.CompletedTask;
    }
}
