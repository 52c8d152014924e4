using System.Runtime.CompilerServices;
using DistCrowd.Engine.Fire;
using DistCrowd.Engine.Ground;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.People;
using DistCrowd.Engine.Stages;
using DistCrowd.Engine.Stages.Elements;

namespace DistCrowd.Engine.Facilities.Smoke;

/// <summary>
/// Has people learn of the smoke that they see, or that a signal tells them of. They never forget it, and their routes weigh it.
/// Those who are held up also hear of it from the people beside them. Otherwise a queue would press on, and pin those at its head in the smoke.
/// </summary>
internal sealed class SmokeAwareness(CompileContext compiler, Atmosphere atmosphere, int fireSignal) : ITask, IAdjuster
{
    /// <summary>Metres over which word passes at a time.</summary>
    private const float Earshot = 1.5f;

    /// <summary>The share of their pace that somebody who is held up has lost.</summary>
    private const float HeldUp = 0.3f;

    /// <summary>What a person has been told in this tick. Others must not hear it from them until the next.</summary>
    private readonly Column<byte> _told = compiler.AddColumn<byte>("told of smoke");
    private readonly int _wordTicks =
        atmosphere.ReadingTicks * Math.Max(1, compiler.Clock.TickAt(atmosphere.Smoke.WordSeconds) / atmosphere.ReadingTicks);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ulong Concerned(Span<Person> batch, ulong people, DecisionContext context)
    {
        ulong listening = 0;
        foreach (int place in new BitSet((context.Tick + 1) % _wordTicks == 0 && !context.Changes.IsTeleporting ? people : 0))
        {
            listening |= BitSet.Of(place, batch[place].Hindrance > HeldUp && batch[place].KnownSmoke != atmosphere.Smoke.AllParts);
        }

        return listening;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Adjust(ref Person person, DecisionContext context)
    {
        float earshot = Math.Min(Earshot, context.Reach);
        byte known = person.KnownSmoke;
        foreach (ref readonly var other in context.People.Near(person.Position))
        {
            if ((other.KnownSmoke & ~known) != 0 && (other.Position - person.Position).Length < earshot
                && Math.Abs(other.Height - person.Height) < Person.SameLevel && context.Sees(person, other.Position))
            {
                known |= other.KnownSmoke;
            }
        }

        _told.Of(ref person, context) = known;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(DecisionContext context)
    {
        if (context.TickAtEnd % atmosphere.ReadingTicks != 0)
        {
            return;
        }

        byte[] seen = atmosphere.Smoke.Seen(context.Situation, context.Tick);
        var announced = Announced(context.Situation);
        foreach (ref var person in context.People.All)
        {
            if (person.Presence != Presence.Own)
            {
                continue;
            }

            byte known = (byte)(person.KnownSmoke | seen[person.Cell] | _told.Of(ref person, context));
            foreach (var (signal, parts) in announced)
            {
                known |= signal.IsHeardOn(person.Surface) ? parts : (byte)0;
            }

            if (known != person.KnownSmoke)
            {
                person.KnownSmoke = known;
                person.LookAgainIn = 0;
            }
        }
    }

    private (RaisedSignal Signal, byte Parts)[] Announced(Situation situation) =>
    [
        .. from told in situation.Zones.Select(zone => (Signal: zone.Air?.Signal ?? -1, Parts: zone.Air?.Part ?? 0))
               .Append((Signal: fireSignal, Parts: atmosphere.Smoke.FieldParts))
           where told.Signal >= 0 && situation.Signals[told.Signal] is not null
           select (situation.Signals[told.Signal]!, told.Parts),
    ];
}
