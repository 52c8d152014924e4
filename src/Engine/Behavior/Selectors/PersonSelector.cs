using DistCrowd.Engine.Behavior.Sharing;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Scenarios;
using DistCrowd.Engine.Venues;
using MessagePack;

namespace DistCrowd.Engine.Behavior.Selectors;

/// <summary>The goal is another person, drawn from some, wherever they go.</summary>
internal sealed record PersonSelector : GoalSelector
{
    /// <summary>The crowds or sources that they are from.</summary>
    public Pattern? Crowd { get; init; }

    /// <summary>Or their numbers.</summary>
    [Items(1, Limits.Names), Within(0, Limits.People)]
    public IReadOnlyList<int>? Ids { get; init; }

    protected override Selection Create(Blueprint blueprint)
    {
        var leaders = Objectives.Of(blueprint).Leaders ??= blueprint.AfterStep(blueprint.Share(new Leaders()));
        int[] ids = [.. Persons.Named(Crowd, Ids, Place, "this goal", blueprint).Take(Limits.Names + 1)];
        if (ids.Length > Limits.Names)
        {
            blueprint.Problems.Add(Place, $"this goal names more than {Limits.Names} people to follow, which is the limit.");
        }

        return new Compiled(this, ids, [.. ids.Select(leaders.Add)], blueprint);
    }

    private sealed class Compiled(GoalSelector settings, int[] ids, int[] lines, Blueprint blueprint) : Selection(settings, blueprint)
    {
        private readonly Chance _chance = blueprint.NewChance();

        protected override Choice Choose(ref Person person, Scene scene)
        {
            // Nobody follows themselves.
            int own = Array.BinarySearch(ids, person.Id), others = own < 0 ? ids.Length : ids.Length - 1;
            int drawn = others == 0 ? Person.None : (int)(_chance.Bits(person.Id, scene.Tick) % (ulong)others);
            return drawn < 0 ? new(ChoiceKind.Refused) : new(ChoiceKind.Person, lines[own >= 0 && drawn >= own ? drawn + 1 : drawn]);
        }
    }
}

/// <summary>The state of a desk that needs none from one tick to the next.</summary>
[MessagePackObject]
internal sealed class NoState;

/// <summary>Tells all regions where the people are whom others follow.</summary>
internal sealed class Leaders : Desk<NoState>, ITask
{
    private const int Columns = 3;

    private readonly Dictionary<int, int> _lines = [];

    /// <summary>Gives a person's line in the table.</summary>
    public int Add(int person) => _lines.TryAdd(person, _lines.Count) ? _lines.Count - 1 : _lines[person];

    /// <summary>Null for someone who is not in the venue.</summary>
    public Spot? Find(int line, Scene scene) => scene.Table(this) is { Length: > 0 } table && table.AsSpan(line * Columns) is [> 0 and var cell, var x, var y, ..]
        ? new(new(BitConverter.Int32BitsToSingle(x), BitConverter.Int32BitsToSingle(y)), cell - 1)
        : null;

    public void Run(Scene scene)
    {
        foreach (ref readonly var person in scene.People.All)
        {
            if (person.Presence == Presence.Own && _lines.TryGetValue(person.Id, out int line))
            {
                scene.Claim(this, person.Id, line, person.Cell, at: person.Position);
            }
        }
    }

    protected override void Settle(NoState state, Sitting sitting)
    {
        var table = new int[_lines.Count * Columns];
        foreach (var claim in sitting.Claims)
        {
            int at = claim.Kind * Columns;
            (table[at], table[at + 1], table[at + 2]) = (claim.A + 1, BitConverter.SingleToInt32Bits(claim.X), BitConverter.SingleToInt32Bits(claim.Y));
        }

        sitting.Publish(table);
    }
}
