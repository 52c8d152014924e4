using DistCrowd.Engine.People;
using DistCrowd.Engine.Scenarios;
using DistCrowd.Engine.Stages;
using DistCrowd.Engine.Stages.Claims;
using MessagePack;

namespace DistCrowd.Engine.Runs;

/// <summary>What the regions asked for in the last tick, which the arbiter has yet to hear.</summary>
/// <param name="Admitted">Who has come in from a source, in order.</param>
/// <param name="Batch">Null where the scenario has neither shared resources nor tallies.</param>
[MessagePackObject]
internal sealed record PendingClaims([property: Key(1)] int[] Admitted, [property: Key(2)] ClaimBatch? Batch)
{
    public static PendingClaims None { get; } = new([], null);
}

/// <summary>The arbiter's answer for one tick.</summary>
/// <param name="Arrivals">Who may come in if there is room.</param>
/// <param name="Answers">From the shared resources, if there are any.</param>
/// <param name="AskAgainAt">The tick from which it has more to say even if there are no claims.</param>
[MessagePackObject]
internal sealed record Arbitration([property: Key(0)] DueArrival[] Arrivals, [property: Key(1)] ResourceAnswers? Answers, [property: Key(2)] int AskAgainAt);

/// <summary>All that the arbiter knows, as it goes into a checkpoint.</summary>
[MessagePackObject]
internal sealed class ArbiterState
{
    /// <summary>For each source, how many of its people have been called so far.</summary>
    [Key("Called")]
    public Dictionary<int, int> Called { get; set; } = [];

    /// <summary>Those who have been called and have not yet found room.</summary>
    [Key("Outside")]
    public List<DueArrival> Outside { get; set; } = [];

    [Key("Bench")]
    public StoredResources Resources { get; set; } = new();
}

/// <summary>Settles what no region can: who comes in from the sources, and the claims on shared resources. It works in order of tick and person.</summary>
internal sealed class ClaimArbiter
{
    private readonly World _world;
    private readonly ArbiterState _state;
    private readonly object[] _resourceStates;
    private readonly Navigator _navigator;

    public ClaimArbiter(World world, ArbiterState state)
    {
        _world = world;
        _state = state;
        _resourceStates = [.. Resources.Select(resource => resource.Open(state.Resources.States.ElementAtOrDefault(resource.Number)))];
        _navigator = new(world.Setup, world.NewRouteCache());
        _navigator.Follow(state.Resources.Situation);
    }

    private SharedResource[] Resources => _world.Setup.Shared.Resources;

    public ArbiterState Snapshot()
    {
        _state.Resources.States = [.. Resources.Select(resource => resource.Store(_resourceStates[resource.Number]))];
        return _state;
    }

    /// <summary>The claims are those of the tick before.</summary>
    public Arbitration Settle(int tick, PendingClaims claims)
    {
        _state.Outside.RemoveAll(arrival => Array.BinarySearch(claims.Admitted, arrival.Person) >= 0);
        int nextArrival = _world.Population.Sources.Select(source => Call(source, tick)).DefaultIfEmpty(int.MaxValue).Min();
        var answers = claims.Batch is { } batch ? SettleResources(tick, batch) : null;
        bool hasMoreAtOnce = _state.Outside.Count > 0 || answers is { ExpectsMore: true };
        return new([.. _state.Outside], answers, hasMoreAtOnce ? tick + 1 : nextArrival);
    }

    private ResourceAnswers SettleResources(int tick, ClaimBatch batch)
    {
        if (batch.Situation is { } situation)
        {
            _state.Resources.Situation = situation;
            _navigator.Follow(situation);
        }

        var answers = new ResourceAnswers();
        int end = 0;
        foreach (var resource in Resources)
        {
            int first = end;
            while (end < batch.Claims.Length && batch.Claims[end].Resource == resource.Number)
            {
                end++;
            }

            var settlement = new Settlement(resource.Number, _world.Setup, batch, _state.Resources, answers)
            {
                Tick = tick,
                Claims = new(batch.Claims, first, end - first),
                Navigator = _navigator,
            };
            resource.SettleAll(_resourceStates[resource.Number], settlement);
        }

        answers.ToPeople = [.. ClaimOrder.ByPerson(answers.ToPeople)];
        return answers;
    }

    /// <summary>Calls those who are due by the end of this tick, as many as could get in at once; gives the tick of the next.</summary>
    private int Call(Cohort source, int tick)
    {
        if (source.IsAwaited && !_state.Resources.Situation.Summoned.Contains(source.Number))
        {
            return int.MaxValue;
        }

        bool isSpawned = source.Places.Length > 0;
        int mostAtOnce = isSpawned ? source.Count : (int)Math.Clamp(source.Entrance!.Size, 8, 5000);
        int room = mostAtOnce - _state.Outside.Count(arrival => arrival.Cohort == source.Number);
        int called = _state.Called.GetValueOrDefault(source.Number);
        for (; called < source.Count && room > 0 && CallTick(called) <= tick; room--)
        {
            _state.Outside.Add(new(source.Number, source.FirstId + called++));
        }

        _state.Called[source.Number] = called;
        return called < source.Count ? CallTick(called) : int.MaxValue;

        int CallTick(int index)
        {
            int firstOfGroup = source.GroupOf(source.FirstId + index).FirstId - source.FirstId;
            int dueTick = _world.Clock.TickAt(source.Timetable!.Seconds(firstOfGroup));

            // A source's people are called a tick early, so as to be there when they are due. A spawn is an event, and cannot act before its tick.
            return isSpawned ? dueTick : dueTick - 1;
        }
    }
}
