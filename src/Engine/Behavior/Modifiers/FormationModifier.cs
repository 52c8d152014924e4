using DistCrowd.Engine.Behavior.Sharing;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Scenarios;
using MessagePack;

namespace DistCrowd.Engine.Behavior.Modifiers;

internal sealed record FormationSettings : Settings
{
    /// <summary>Metres from the formation's centre, along the scenario's axes.</summary>
    [Items(1, Limits.Names)]
    public required IReadOnlyList<Location> Slots { get; init; }

    /// <summary>For each slot, how much its holder counts towards the centre. All 1 if left out.</summary>
    [Within(0, 1e6)]
    public IReadOnlyList<double>? Weights { get; init; }
}

/// <summary>Keeps people in the slots of a formation, which moves as its members on average would. All who name one formation are one group.</summary>
internal sealed record FormationModifier : Modifier
{
    public required string Name { get; init; }

    public override IModifier Compile(Blueprint blueprint)
    {
        var formations = blueprint.Behavior.Formations;
        var settings = new Names("formation", formations.Keys).Find(Name, Place, "this modifier", blueprint.Problems) < 0 ? new() { Slots = [] } : formations[Name];
        return blueprint.Once(() => blueprint.AfterStep(blueprint.Share(new Formation(settings, blueprint))), settings);
    }
}

[MessagePackObject(keyAsPropertyName: true)]
internal sealed class FormationState
{
    /// <summary>For each member, the slot that they last held.</summary>
    public Dictionary<int, int> Slots { get; set; } = [];
}

/// <summary>After each step the members report where they are and where they would go, and are each told a point to make for.</summary>
internal sealed class Formation : Desk<FormationState>, IModifier, ITask
{
    /// <summary>Velocities are tallied in these parts of a metre a second.</summary>
    private const float Grain = 65_536;

    private readonly Vec[] _slots;
    private readonly (Vec Inward, float Distance)[] _bearings;
    private readonly double[] _weights;
    private readonly int _word, _east, _north, _pace;

    public Formation(FormationSettings settings, Blueprint blueprint)
    {
        _slots = [.. settings.Slots.Select(slot => new Point(slot.X, slot.Y).Single)];
        _bearings = Array.ConvertAll(_slots, Bearing);
        _weights = [.. settings.Weights ?? _slots.Select(_ => 1.0)];
        (_word, _east, _north, _pace) = (blueprint.Remember<Member>(), blueprint.NewTally(), blueprint.NewTally(), blueprint.NewTally());
        if (_weights.Length != _slots.Length)
        {
            blueprint.Problems.Add(settings.Place, $"this formation has {_slots.Length} slots and {_weights.Length} weights; it needs one weight for each slot.");
        }
    }

    public void Enter(ref Person person, Scene scene) => scene.Memory<Member>(ref person, _word).Memberships++;

    public void Leave(ref Person person, Scene scene) => scene.Memory<Member>(ref person, _word).Memberships--;

    public override void Hear(ref Person person, in Claim ruling, Scene scene)
    {
        ref var member = ref scene.Memory<Member>(ref person, _word);
        (member.Point, member.GoodUntil) = (ruling.At, scene.Tick + 1);
    }

    public void Modify(ref Person person, Scene scene)
    {
        scene.Tally(_east, (long)(person.Aim.X * person.Pace * Grain));
        scene.Tally(_north, (long)(person.Aim.Y * person.Pace * Grain));
        if (scene.Memory<Member>(ref person, _word) is var member && scene.Tick < member.GoodUntil)
        {
            var way = member.Point - person.Position;
            (person.Aim, person.Pace) = (way.Unit, Math.Min(person.Speed, way.Length));
        }
    }

    public void Run(Scene scene)
    {
        foreach (ref var person in scene.People.All)
        {
            if (person.Presence == Presence.Own && scene.Memory<Member>(ref person, _word).Memberships > 0)
            {
                scene.Claim(this, person.Id, 0, at: person.Position);
                scene.Tally(_pace, (long)(person.Pace * Grain));
            }
        }
    }

    protected override void Settle(FormationState state, Sitting sitting)
    {
        var (sum, weight) = (default(Point), 0.0);
        foreach (var claim in sitting.Claims)
        {
            double own = state.Slots.TryGetValue(claim.Person, out int slot) ? _weights[slot] : 1;
            (sum, weight) = (sum + (Point)claim.At * own, weight + own);
        }

        state.Slots.Clear();
        if (weight == 0)
        {
            return;
        }

        var center = (sum * (1 / weight)).Single;
        var drift = (new Point(sitting.Tally(_east), sitting.Tally(_north)) * (1 / (sitting.Tally(_pace) > 0 ? (double)sitting.Tally(_pace) : Grain))).Single;
        var taken = new bool[_slots.Length];
        foreach (var claim in sitting.Claims.Take(_slots.Length))
        {
            int slot = state.Slots[claim.Person] = BestFree(Bearing(claim.At - center), taken);
            taken[slot] = true;
            sitting.Rule(claim.Person, 0, at: center + _slots[slot] + drift);
        }
    }

    private static (Vec, float) Bearing(Vec fromCenter) => (-fromCenter.Unit, fromCenter.Length);

    private int BestFree((Vec Inward, float Distance) member, bool[] taken)
    {
        var (best, least) = (-1, 0f);
        for (int slot = 0; slot < taken.Length; slot++)
        {
            float farther = member.Distance - _bearings[slot].Distance, misfit = (member.Inward - _bearings[slot].Inward).LengthSquared + farther * farther;
            if (!taken[slot] && (best < 0 || misfit < least))
            {
                (best, least) = (slot, misfit);
            }
        }

        return best;
    }

    private struct Member
    {
        /// <summary>A person may belong both by state and by profile.</summary>
        public int Memberships;
        public int GoodUntil;
        public Vec Point;
    }
}
