using System.ComponentModel.DataAnnotations;
using DistCrowd.Engine.Plugins;

namespace Fatigue;

/// <summary>What this plug-in keeps in each person's notes.</summary>
internal static class Note
{
    public const int Climbed = 0, LastHeight = 1, HasHeight = 2;
}

/// <summary>Adds up the metres that each person climbs.</summary>
[Element("climb")]
public sealed class Climb : IPluginTask
{
    public void Run(Walker person)
    {
        var notes = person.Notes;
        notes[Note.Climbed] += notes[Note.HasHeight] * Math.Max(0, (float)person.Height - notes[Note.LastHeight]);
        (notes[Note.LastHeight], notes[Note.HasHeight]) = ((float)person.Height, 1);
    }
}

/// <summary>As a condition: the person has climbed so far. As a modifier: they slow down on the way there.</summary>
[Element("tired")]
public sealed class Tired : IPluginCondition, IPluginModifier
{
    [Range(0.1, 1000)]
    public required double Metres { get; init; }

    /// <summary>The share of their speed that people have lost by then.</summary>
    [Range(0.0, 0.9)]
    public double Loss { get; init; } = 0.3;

    public bool Holds(Walker person) => person.Notes[Note.Climbed] >= Metres;

    public Xy Modify(Walker person, Xy preferred) => preferred * (1 - Loss * Math.Min(1, person.Notes[Note.Climbed] / Metres));
}

/// <summary>People leave the state refreshed.</summary>
[Element("recover")]
public sealed class Recover : IPluginAction
{
    public void Enter(Walker person)
    {
    }

    public void Leave(Walker person) => person.Notes[Note.Climbed] = 0;
}
