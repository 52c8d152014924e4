using DistCrowd.Engine.Behavior;
using DistCrowd.Engine.Behavior.Sharing;
using DistCrowd.Engine.Crowds;
using MessagePack;

namespace DistCrowd.Engine.Facilities.Groups;

/// <summary>What a member tells the others of themselves. It is the low byte of the kind of their claims, and their speed is the rest.</summary>
[Flags]
internal enum Standing
{
    None = 0,
    Going = 1,

    /// <summary>Bound for an exit.</summary>
    Leaving = 2,

    /// <summary>Has yet to set off.</summary>
    Staying = 4,

    /// <summary>Is trying to catch up with the leader.</summary>
    Behind = 8,
    Trapped = 16,
}

/// <summary>What a member is to do. It is the kind of the desk's rulings.</summary>
internal enum Cue
{
    Alone,

    /// <summary>Go on, no faster than the leader.</summary>
    KeepPace,
    Wait,

    /// <summary>The leader is far off: wait if they are behind, else go to them.</summary>
    Rejoin,

    /// <summary>Go to the person whom you escort.</summary>
    Fetch,

    /// <summary>Wait for your escort, however long it takes.</summary>
    Await,

    /// <summary>From now on the two of you go by the same ways.</summary>
    Met,

    /// <summary>Never said: it marks those whose last cue is out of date.</summary>
    Untold,
}

[MessagePackObject(keyAsPropertyName: true)]
internal sealed class Whereabouts
{
    /// <summary>Each member's last claim: their standing and speed, cell, state and position.</summary>
    public Dictionary<int, Claim> Reports { get; set; } = [];

    public Dictionary<int, Cue> Cues { get; set; } = [];

    /// <summary>For each person whose escort has come, the tick from which they are ready to go.</summary>
    public Dictionary<int, int> ReadyAt { get; set; } = [];
}

/// <summary>Tells the members of a party of each other, wherever they are.</summary>
internal sealed class PartyDesk(PartyMembers members) : Desk<Whereabouts>
{
    /// <summary>Metres within which an escort has come.</summary>
    private const float AtHand = 1.3f;

    /// <summary>A party stops for somebody who is this many spreads behind.</summary>
    private const float LeftBehind = 1.5f;

    /// <summary>A speed is told in millimetres a second, rounded up so that the leader is not held below their own.</summary>
    public static int KindOf(Standing standing, float speed) => (int)standing | ((int)MathF.Ceiling(speed * 1000) << 8);

    public override void Hear(ref Person person, in Claim ruling, Scene scene) => members.Hear(ref person, ruling, scene);

    protected override void Settle(Whereabouts state, Sitting sitting)
    {
        var parties = sitting.World.Population.Parties;
        foreach (var claim in sitting.Claims)
        {
            if (state.Reports.TryGetValue(claim.Person, out var before) && SpeedOf(before) != SpeedOf(claim))
            {
                // The pace that the others were told may no longer hold, so they are told again.
                Array.ForEach(Array.FindAll(parties.Of(claim.Person)!.Members, state.Cues.ContainsKey), member => state.Cues[member] = Cue.Untold);
            }

            state.Reports[claim.Person] = claim;
        }

        foreach (int person in sitting.Departed)
        {
            state.Reports.Remove(person);
            state.Cues.Remove(person);
        }

        foreach (var party in sitting.Claims.Select(claim => parties.Of(claim.Person)!).Distinct())
        {
            Claim[] present = [.. party.Members.Where(state.Reports.ContainsKey).Select(member => state.Reports[member])];
            if (party.Escort is null)
            {
                Lead(party, [.. present.OrderBy(SpeedOf)], state, sitting);
            }
            else
            {
                Escort(party, present, state, sitting);
            }
        }
    }

    private static bool Is(Claim report, Standing standing) => ((Standing)report.Kind & standing) != 0;

    private static float SpeedOf(Claim report) => (report.Kind >> 8) / 1000f;

    private static float Between(Claim a, Claim b, Sitting sitting) =>
        (a.At - b.At).Length + Math.Abs(sitting.World.Venue.Ground.Height(a.A, a.At) - sitting.World.Venue.Ground.Height(b.A, b.At));

    /// <summary>Those who are under way in one state go together, led by the first, who is the slowest. Nobody makes for an exit while one of the party has yet to set off.</summary>
    private static void Lead(Party party, Claim[] present, Whereabouts state, Sitting sitting)
    {
        float spread = (float)party.Settings.Spread + 0.15f * party.Members.Length;
        foreach (var member in present)
        {
            var company = Array.FindAll(present, other => Is(other, Standing.Going) && other.B == member.B);
            bool halts = company.Length > 0 && Array.Exists(company, other => Is(other, Standing.Behind) && Between(other, company[0], sitting) > LeftBehind * spread);
            var cue = !Is(member, Standing.Going) ? Cue.Alone
                : Is(member, Standing.Leaving) && Array.Exists(present, other => Is(other, Standing.Staying) && other.B != member.B) ? Cue.Wait
                : company.Length == 1 ? Cue.Alone
                : Between(member, company[0], sitting) > spread ? Cue.Rejoin
                : halts ? Cue.Wait : Cue.KeepPace;
            Tell(member.Person, cue, company.FirstOrDefault(member), state, sitting);
        }
    }

    private static void Escort(Party party, Claim[] present, Whereabouts state, Sitting sitting)
    {
        int first = party.Members[0];
        if (present is not [var ward, var escort])
        {
            Array.ForEach(present, member => Tell(member.Person, member.Person == first && !state.ReadyAt.ContainsKey(first) ? Cue.Await : Cue.Alone, member, state, sitting));
            return;
        }

        float apart = Between(ward, escort, sitting);
        if (apart <= AtHand && Is(escort, Standing.Going | Standing.Trapped) && state.ReadyAt.TryAdd(first, sitting.Tick + sitting.World.Clock.TickAt(party.Escort!.Preparation.Draw(sitting.World.Chance.For("escorts"), first))))
        {
            Array.ForEach(party.Members, member => sitting.Rule(member, (int)Cue.Met));
        }

        bool met = state.ReadyAt.TryGetValue(first, out int readyAt), ready = met && sitting.Tick >= readyAt;
        if (met && !ready)
        {
            sitting.Expect();
        }

        Tell(ward.Person, !ready ? Cue.Await : Is(escort, Standing.Behind) && apart > LeftBehind * party.Settings.Spread ? Cue.Wait : Cue.KeepPace, ward, state, sitting);
        Tell(escort.Person, !met ? Cue.Fetch : !ready || Is(ward, Standing.Staying) ? Cue.Await : !Is(ward, Standing.Going) ? Cue.Alone : apart > party.Settings.Spread ? Cue.Fetch : Cue.KeepPace, ward, state, sitting);
    }

    /// <summary>Only what is new is said, and where the leader is to those who need to know.</summary>
    private static void Tell(int person, Cue cue, Claim leader, Whereabouts state, Sitting sitting)
    {
        if (cue is Cue.Rejoin or Cue.Fetch || cue != state.Cues.GetValueOrDefault(person))
        {
            state.Cues[person] = cue;
            sitting.Rule(person, (int)cue, leader.A, BitConverter.SingleToInt32Bits(SpeedOf(leader)), leader.At);
        }
    }
}
