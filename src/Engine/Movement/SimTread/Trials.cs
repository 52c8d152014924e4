using System.Runtime.CompilerServices;
using DistCrowd.Engine.Movement.Rigid;
using DistCrowd.Engine.Numerics;

namespace DistCrowd.Engine.Movement.SimTread;

/// <summary>
/// The tentative moves that a person tries, in order. A sweep starts straight downhill and turns ever further
/// to one side; each further sweep has a shorter step and goes to the other side.
/// </summary>
internal sealed class Trials
{
    private readonly (int Turns, bool FirstSide, float Share)[] _all;
    private readonly Vec[] _turns;
    private readonly float _fastStep, _fastArea, _slowArea, _barrierArea;

    public Trials(SimTreadModel settings, float timeStep)
    {
        int sweep = (int)(settings.TurnRange / settings.Turn + 1e-9) + 1;
        Degrees = [.. Enumerable.Range(1, 2 * sweep - 1).Select(i => (i % 2 == 0 ? -1 : 1) * (i / 2) * settings.Turn)];
        _turns = Array.ConvertAll(Degrees, Turning.By);
        _all = new (int, bool, float)[settings.Rounds];
        double share = 1;
        for (int trial = 0; trial < _all.Length; trial++)
        {
            share *= trial > 0 && trial % sweep == 0 ? 1 - settings.Slowing : 1;
            _all[trial] = (trial % sweep, trial / sweep % 2 == 0, (float)share);
        }

        (_fastStep, _fastArea, _slowArea) = ((float)settings.FastFrom * timeStep, (float)settings.FastArea, (float)settings.SlowArea);
        _barrierArea = (float)settings.BarrierArea;
    }

    /// <summary>All directions: straight on, then right and left in turn.</summary>
    public double[] Degrees { get; }

    public float LongestArea => Math.Max(Math.Max(_fastArea, _slowArea), _barrierArea);

    /// <summary>Whether there is more room on the left than on the right.</summary>
    public static bool LeftIsFreer(ReadOnlySpan<float> free, float range)
    {
        float lead = 0;
        for (int i = 1; i < free.Length; i += 2)
        {
            lead += float.MinNative(free[i + 1], range) - float.MinNative(free[i], range);
        }

        return lead > 0;
    }

    /// <summary>One bit for each trial that keeps its conflict area off the walls, and its body off those who stand in its way now.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ulong Open(ReadOnlySpan<float> toWalls, ReadOnlySpan<float> toAnything, float fullStep, bool leftFirst)
    {
        ulong open = 0;
        for (int trial = 0; trial < _all.Length; trial++)
        {
            int direction = DirectionOf(trial, leftFirst);
            float length = fullStep * _all[trial].Share;
            open |= ((toAnything[direction] >= length) & (toWalls[direction] >= length + _barrierArea) ? 1UL : 0) << trial;
        }

        return open;
    }

    /// <summary>A trial's step, and how far its conflict area reaches from the end of it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Edge Path(int trial, Vec downhill, float fullStep, bool leftFirst)
    {
        var direction = downhill.Turned(_turns[DirectionOf(trial, leftFirst)]);
        float length = fullStep * _all[trial].Share;
        return new(direction * length, direction * (length + Area(length)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int DirectionOf(int trial, bool leftFirst) => Math.Max(0, 2 * _all[trial].Turns - (_all[trial].FirstSide == leftFirst ? 0 : 1));

    private float Area(float length) => length >= _fastStep ? _fastArea : _slowArea;
}
