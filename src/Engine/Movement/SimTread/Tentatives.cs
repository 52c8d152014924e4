using System.Runtime.CompilerServices;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Regions;

namespace DistCrowd.Engine.Movement.SimTread;

/// <summary>Where somebody's present trial would put their body.</summary>
internal record struct Tentative(float X, float Y, float Radius);

/// <summary>Everybody's tentative body as a round sees it. Trials that are taken in a round show from the next one on.</summary>
internal sealed class Tentatives
{
    /// <summary>Those whose proposals come from elsewhere: from another region, from another model, or from walking off.</summary>
    private readonly List<(int Index, Vec Position)> _guests = [];
    private Tentative[] _all = [];
    private (int Index, float X, float Y)[] _noted = [];
    private byte[] _movedIn = [];
    private int _notes;

    public ReadOnlySpan<Tentative> All
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _all;
    }

    public void Begin(int people)
    {
        if (_all.Length < people)
        {
            people += people / 8;
            (_all, _noted, _movedIn) = (new Tentative[people], new (int, float, float)[people], new byte[people]);
        }

        _guests.Clear();
        _notes = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Place(int index, in Person person)
    {
        (_all[index], _movedIn[index]) = (new(person.Position.X, person.Position.Y, person.Radius), 0);
        if (person.Presence != Presence.Own)
        {
            _guests.Add((index, person.Position));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Note(int index, Vec position) => _noted[_notes++] = (index, position.X, position.Y);

    /// <summary>Begins a round. False if nobody has taken a new trial since the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Update(ReadOnlySpan<Proposal> proposals, int round)
    {
        foreach (var (index, position) in _guests)
        {
            if (proposals[index].Round == round)
            {
                Note(index, position + proposals[index].Step);
            }
        }

        var (all, movedIn, any) = (_all, _movedIn, _notes > 0);
        foreach (ref readonly var note in _noted.AsSpan(0, _notes))
        {
            ref var body = ref all[note.Index];
            (body.X, body.Y, movedIn[note.Index]) = (note.X, note.Y, (byte)round);
        }

        _notes = 0;
        return any;
    }

    public bool AnyMoved(in NearRanges near, int round) => Moved(near[1], round) || Moved(near[0], round) || Moved(near[2], round);

    private bool Moved((int First, int End) range, int round) => _movedIn.AsSpan(range.First..range.End).Contains((byte)round);
}
