using DistCrowd.Engine.Behavior;
using DistCrowd.Engine.Behavior.Sharing;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Routing;
using DistCrowd.Engine.Venues;

namespace DistCrowd.Engine.Facilities.Groups;

/// <summary>Holds back, hurries or turns the members of parties, on top of whatever their goal has them do.</summary>
internal sealed class PartyMembers
{
    /// <summary>Seconds between a moving member's reports.</summary>
    private const double Period = 0.5;

    /// <summary>Cosines between a member's own way and the way to the leader: below the first they are ahead, above the second the two ways are one.</summary>
    private const float Opposed = -0.3f, Alike = 0.7f;

    /// <summary>Somebody who waits sees that the leader is going elsewhere once the leader has walked this many metres away.</summary>
    private const float Receding = 1.5f;

    /// <summary>So many strangers who walk within so many metres are a stream.</summary>
    private const int Stream = 3;
    private const float Surrounded = 1.2f;

    private readonly int _word;
    private readonly PartyDesk _desk;

    public PartyMembers(Blueprint blueprint) => (_word, _desk) = (blueprint.Remember<Member>(), blueprint.Share(new PartyDesk(this)));

    /// <summary>What somebody who has been told to rejoin the leader makes of it.</summary>
    private enum Reply
    {
        Undecided,
        GoOn,
        Wait,
        Hurry,
        Turn,
    }

    public void Hear(ref Person person, in Claim ruling, Scene scene)
    {
        if ((Cue)ruling.Kind == Cue.Met)
        {
            Meet(ref person, scene);
            return;
        }

        ref var member = ref scene.Memory<Member>(ref person, _word);
        bool apart = (Cue)ruling.Kind is Cue.Rejoin or Cue.Fetch;
        float drift = apart && member.Cue == (Cue)ruling.Kind ? scene.Navigator.Distance(person, new Spot(ruling.At, ruling.A)) - scene.Navigator.Distance(person, member.Leader) : float.NaN;
        member.Drift = float.IsFinite(drift) ? Math.Max(0, member.Drift + Math.Clamp(drift, -1, 1)) : 0;
        member.Waited = (Cue)ruling.Kind is Cue.KeepPace or Cue.Alone ? 0 : member.Waited;
        person.LookAgainIn = apart || member.Reply == Reply.Turn ? 0 : person.LookAgainIn;
        (member.Cue, member.Reply, member.Leader, member.Speed) = ((Cue)ruling.Kind, Reply.Undecided, new(ruling.At, ruling.A), BitConverter.Int32BitsToSingle(ruling.B));
    }

    /// <param name="person">Who has been steered.</param>
    /// <param name="isEngaged">A lift has them in hand.</param>
    /// <param name="scene">Their region.</param>
    public void Adjust(ref Person person, bool isEngaged, Scene scene)
    {
        ref var member = ref scene.Memory<Member>(ref person, _word);
        if (member.Belongs == 0)
        {
            member.Belongs = scene.World.Population.Parties.Of(person.Id) is null ? -1 : 1;
        }

        if (member.Belongs < 0)
        {
            return;
        }

        bool goesOwnWay = scene.World.Behavior.ErrandOf(person.State) is { } errand && errand.IsSolitary(ref person, scene);
        var standing = goesOwnWay ? Standing.None : StandingOf(person, scene);
        if (!isEngaged && (standing & (Standing.Going | Standing.Trapped)) != 0)
        {
            Act(ref person, ref member, scene);
        }

        standing |= member.Cue is Cue.Rejoin or Cue.Fetch && member.Reply is Reply.Hurry or Reply.Turn ? Standing.Behind : 0;
        int news = 1 + (int)standing + (person.State << 8);
        if (news != member.Reported || ((standing & (Standing.Going | Standing.Trapped)) != 0 && scene.World.Clock.Strikes(scene.Tick, Period)))
        {
            member.Reported = news;
            scene.Claim(_desk, person.Id, PartyDesk.KindOf(standing, person.Speed), person.Cell, person.State, person.Position);
        }
    }

    private static Standing StandingOf(in Person person, Scene scene) => person.Intent switch
    {
        Intent.Going => person.Destination >= 0 && scene.World.Destinations[person.Destination].Precinct is null ? Standing.Going | Standing.Leaving : Standing.Going,
        Intent.Trapped => Standing.Trapped,
        _ => person.FinishedTick == Person.None ? Standing.Staying : Standing.None,
    };

    /// <summary>With a chair for the stairs both may take them, at the speed of carrying; without one, neither may.</summary>
    private static void Meet(ref Person person, Scene scene)
    {
        var (ways, carrying) = (scene.World.Population.Cohorts[person.Cohort].Ways, scene.World.Population.Parties.Of(person.Id)!.Escort!.StairSpeed);
        (person.Access, person.LookAgainIn) = ((carrying is null ? ways.StepFree : ways.Walking).Number, 0);
        if (carrying is { } speed)
        {
            // The two keep to the level speed of the person escorted, of which this is then the share.
            int ward = scene.World.Population.Parties.Of(person.Id)!.Members[0];
            person.UpstairsShare = person.DownstairsShare = (float)speed / Math.Max(1e-3f, Math.Min(person.Speed, scene.World.Population.CohortOf(ward).SpeedOf(ward)));
        }
    }

    private static void Act(ref Person person, ref Member member, Scene scene)
    {
        if (member.Cue is Cue.Rejoin or Cue.Fetch && member.Reply == Reply.Undecided)
        {
            member.Reply = Decide(person, member, scene);
        }

        if (member.Cue is Cue.Wait or Cue.Rejoin && member.Drift < Receding && IsCarriedAlong(person, scene))
        {
            return;
        }

        if (member.Cue == Cue.Wait || member.Reply == Reply.Wait)
        {
            if (member.Waited++ < scene.World.Clock.TickAt(scene.World.Population.Parties.Of(person.Id)!.Settings.Patience))
            {
                (person.Pace, scene.Report.Expectant) = (0, true);
            }
        }
        else if (member.Reply == Reply.Turn)
        {
            // The goal has taken this tick's look, and has no part in the way to the leader.
            person.LookAgainIn = 0;
            scene.Navigator.SteerTo(ref person, member.Leader);
        }
        else if (member.Cue == Cue.Await)
        {
            person.Pace = 0;
        }
        else if (member.Cue == Cue.KeepPace && !scene.World.Scenario.Model.KeepsGroupsTogether)
        {
            person.Pace = Math.Min(person.Pace, member.Speed);
        }
    }

    /// <summary>In a stream of strangers nobody stops or turns back; a party gathers again where there is room.</summary>
    private static bool IsCarriedAlong(in Person person, Scene scene)
    {
        var parties = scene.World.Population.Parties;
        float within = Math.Min(Surrounded, scene.World.Reach);
        int strangers = 0;
        foreach (var (first, end) in scene.People.Near(person.Position))
        {
            foreach (ref readonly var other in scene.People.All[first..end])
            {
                strangers += (other.Position - person.Position).Length < within && Math.Abs(other.Height - person.Height) < Person.SameLevel && !other.Course.IsZero && parties.Of(other.Id) != parties.Of(person.Id) ? 1 : 0;
            }
        }

        return strangers >= Stream;
    }

    private static Reply Decide(in Person person, in Member member, Scene scene)
    {
        float way = scene.Navigator.Distance(person, member.Leader);
        if (float.IsInfinity(way))
        {
            return Reply.GoOn;
        }

        var turned = person with { LookAgainIn = 0 };
        scene.Navigator.SteerTo(ref turned, member.Leader);
        float agreement = person.Intent == Intent.Going ? turned.Aim.Dot(person.Aim) : 0;

        // Lifts go by people's own routes, so nobody can follow the leader into one.
        bool byLift = scene.World.Venue.Lifts.Length > 0 && (way >= Rides.LastResort || scene.World.Population.Accesses[person.Access].StepFree)
            && Math.Abs(scene.World.Venue.Ground.Height(member.Leader.Cell, member.Leader.Position) - person.Height) > Person.SameLevel;
        return agreement < Opposed && (byLift || (member.Cue == Cue.Rejoin && member.Drift < Receding)) ? Reply.Wait
            : agreement > Alike || byLift ? Reply.Hurry
            : Reply.Turn;
    }

    private struct Member
    {
        /// <summary>1 for somebody in a party, -1 for others, 0 until that has been looked up.</summary>
        public int Belongs;
        public Cue Cue;
        public Reply Reply;
        public Spot Leader;

        /// <summary>The leader's.</summary>
        public float Speed;

        /// <summary>Metres that the leader has walked away from this member since they parted.</summary>
        public float Drift;

        /// <summary>Ticks, since the party was last together.</summary>
        public int Waited;

        /// <summary>The standing and state that the desk knows.</summary>
        public int Reported;
    }
}
