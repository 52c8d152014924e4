using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Routing;
using DistCrowd.Engine.Runs;

namespace DistCrowd.Engine.Behavior.Sharing;

/// <summary>What a desk is told of the last tick, and its ways of answering.</summary>
internal sealed class Sitting(World world, int tick, int desk, ArraySegment<Claim> claims, Docket docket, BenchState bench, Navigator navigator, Verdict verdict)
{
    public World World => world;

    /// <summary>The tick from which the answers apply.</summary>
    public int Tick => tick;

    /// <summary>Those made on this desk, by person.</summary>
    public ArraySegment<Claim> Claims => claims;

    /// <summary>The people in each state.</summary>
    public int[] States => docket.States;

    /// <summary>Who has just left the venue, in order. They give nothing back themselves, and no ruling reaches them.</summary>
    public int[] Departed => docket.Departed;

    /// <summary>Doors and signals as they were in the last tick.</summary>
    public Situation Situation => bench.Situation;

    /// <summary>For the lengths of ways in that situation, without its queues.</summary>
    public Navigator Navigator => navigator;

    /// <summary>What this desk last published; empty at first. It is never changed in place.</summary>
    public int[] Table => bench.Tables.GetValueOrDefault(desk, []);

    public long Tally(int number) => docket.Tallies[number];

    /// <summary>Sends a ruling to <see cref="Desk.Hear"/>, for one person or, with <see cref="Crowds.Person.None"/>, for everybody.</summary>
    public void Rule(int person, int kind, int a = 0, int b = 0, Vec at = default) => verdict.Rulings.Add(new(desk, person, kind, a, b, at.X, at.Y));

    /// <summary>Replaces what all regions see as <see cref="Scene.Table"/>. An equal table costs no message.</summary>
    public void Publish(int[] table)
    {
        if (!table.AsSpan().SequenceEqual(Table))
        {
            bench.Tables[desk] = verdict.Tables[desk] = table;
        }
    }

    /// <summary>Makes a change from <see cref="Blueprint.Prepare"/> to the situation.</summary>
    public void Fire(int change) => verdict.Changes.Add(change);

    /// <summary>Something is scheduled, so the run has not stalled.</summary>
    public void Expect() => verdict.Expectant = true;

    /// <summary>Ends the run after this tick.</summary>
    public void Stop() => verdict.Stop = true;
}
