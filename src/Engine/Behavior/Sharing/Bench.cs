using DistCrowd.Engine.Routing;
using DistCrowd.Engine.Runs;
using MessagePack;

namespace DistCrowd.Engine.Behavior.Sharing;

/// <summary>The desks' part of a checkpoint.</summary>
[MessagePackObject(keyAsPropertyName: true)]
internal sealed class BenchState
{
    public byte[][] Desks { get; set; } = [];

    public Dictionary<int, int[]> Tables { get; set; } = [];

    public Situation Situation { get; set; } = new();
}

/// <summary>The states of all desks of a run, which sit in turn.</summary>
internal sealed class Bench(World world, BenchState state)
{
    private readonly object[] _states = [.. world.Shared.Desks.Select(desk => desk.Open(state.Desks.ElementAtOrDefault(desk.Number)))];
    private Navigator? _navigator;

    /// <summary>Brings the state up to date for a checkpoint.</summary>
    public void Store() => state.Desks = [.. world.Shared.Desks.Select(desk => desk.Store(_states[desk.Number]))];

    public Verdict Sit(int tick, Docket docket)
    {
        var verdict = new Verdict();
        state.Situation = docket.Situation ?? state.Situation;
        if (_navigator is null || docket.Situation is not null)
        {
            (_navigator ??= new(world, new(world))).Follow(state.Situation);
        }

        int end = 0;
        foreach (var desk in world.Shared.Desks)
        {
            int first = end;
            while (end < docket.Claims.Length && docket.Claims[end].Desk == desk.Number)
            {
                end++;
            }

            desk.Sit(_states[desk.Number], new(world, tick, desk.Number, new(docket.Claims, first, end - first), docket, state, _navigator, verdict));
        }

        verdict.Rulings = [.. verdict.Rulings.OrderBy(ruling => ruling.Person)];
        return verdict;
    }
}
