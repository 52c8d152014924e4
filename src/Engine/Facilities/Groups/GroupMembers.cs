using System.Runtime.CompilerServices;
using DistCrowd.Engine.Behavior;
using DistCrowd.Engine.Facilities.Lifts;
using DistCrowd.Engine.Ground;
using DistCrowd.Engine.Movement;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.People;
using DistCrowd.Engine.Stages;
using DistCrowd.Engine.Stages.Claims;
using DistCrowd.Engine.Stages.Elements;

namespace DistCrowd.Engine.Facilities.Groups;

/// <summary>Holds back, hurries or turns the members of groups, on top of whatever their goal has them do, and has them report to the coordinator.</summary>
internal sealed class GroupMembers : IAdjuster
{
    /// <summary>Seconds between the times at which a group's members report, if they have moved. They look round twice as often.</summary>
    private const double Period = 1.5;

    /// <summary>Metres that a member walks before that is worth reporting. Those who stand in a queue therefore cost the coordinator nothing.</summary>
    private const float WorthReporting = 0.5f;

    private readonly LiftRiders? _lifts;
    private readonly WardFetching? _fetching;
    private readonly StateMachine _behavior;
    private readonly bool _modelKeepsPace;
    private readonly int _periodTicks;
    private readonly Column<Membership> _memberships;
    private readonly GroupCoordinator _coordinator;

    private GroupMembers(CompileContext compiler)
    {
        _lifts = LiftRiders.Of(compiler);
        _fetching = WardFetching.Of(compiler);
        _behavior = compiler.Get<StateMachine>();
        _modelKeepsPace = compiler.Get<Model>().KeepsGroupsTogether;
        _periodTicks = compiler.Clock.TickAt(Period);
        _memberships = compiler.AddColumn<Membership>("group member");
        _coordinator = compiler.AddResource(new GroupCoordinator(this));
    }

    public static void Install(CompileContext compiler)
    {
        if (!compiler.Population.SocialGroups.IsEmpty)
        {
            compiler.AddAdjuster(new GroupMembers(compiler));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ulong Concerned(Span<Person> batch, ulong people, DecisionContext context)
    {
        ulong members = 0;
        foreach (int place in new BitSet(_fetching is null ? people & ~Queueing(batch, context.Tick) : people))
        {
            ref var member = ref _memberships.Of(ref batch[place], context);
            Cache.PrefetchAfter(member);
            ref int group = ref member.Group;
            if (group == 0)
            {
                group = context.Population.SocialGroups.Of(batch[place].Id)?.Number + 1 ?? -1;
            }

            members |= BitSet.Of(place, group > 0);
        }

        return members;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Adjust(ref Person person, DecisionContext context)
    {
        ref var member = ref _memberships.Of(ref person, context);

        // A group's members take their turn together, so that they are compared as of one moment; groups take theirs in turn.
        int phase = (context.Tick + member.Group) % _periodTicks;
        bool goesOwnWay = _behavior.ErrandOf(person.State)?.IsSolitary(ref person, context) == true;
        var status = goesOwnWay ? MemberStatus.None : StatusOf(person, context);
        bool isUnderWay = (status & (MemberStatus.Going | MemberStatus.Trapped)) != 0;
        if (isUnderWay && _lifts?.IsEngaged(ref person, context) != true)
        {
            // A stream does not thin out suddenly, and somebody who has stood in it since their last look would see the same.
            bool looksRound = member.IsCarriedAlong ? phase == 0 && person.StillTicks < _periodTicks : phase == 0 || phase == _periodTicks / 2;
            FollowOrder(ref person, ref member, looksRound, context);
        }

        if (member.IsApart && member.Rejoining is Rejoining.Hurry or Rejoining.Turn)
        {
            status |= MemberStatus.Behind;
        }

        if (_fetching?.HasGivenUp(ref person, context) == true)
        {
            status |= MemberStatus.GaveUp;
        }

        int news = 1 + (int)status + (person.State << 8);
        if (news != member.Reported || (isUnderWay && phase == 0 && HasNews(person, member)))
        {
            Report(person, ref member, status, context);
            member.Reported = news;
        }
    }

    public void Receive(ref Person person, in Claim answer, DecisionContext context)
    {
        var order = (GroupOrder)answer.Kind;
        _fetching?.Receive(ref person, order, new(answer.At, answer.A), context);
        if (order == GroupOrder.Met)
        {
            Meet(ref person, context);
            return;
        }

        ref var member = ref _memberships.Of(ref person, context);
        var leader = new Spot(answer.At, answer.A);
        member.Drift = order == GroupOrder.Rejoin && member.Order == order ? DriftAfter(person, member, leader, context) : 0;
        if (order is GroupOrder.KeepPace or GroupOrder.Alone)
        {
            member.TicksWaited = 0;
        }

        // The aim of somebody who has turned to the leader says nothing of their own way.
        if (member.Rejoining == Rejoining.Turn || order == GroupOrder.Fetch)
        {
            person.LookAgainIn = 0;
        }

        if (order != member.Order && order is GroupOrder.Wait or GroupOrder.Rejoin)
        {
            member.IsCarriedAlong = Regrouping.IsCarriedAlong(person, context);
        }

        member.Order = order;
        member.Rejoining = Rejoining.Undecided;
        member.Leader = leader;
        member.LeaderSpeed = BitConverter.Int32BitsToSingle(answer.B);
    }

    /// <summary>The set of those who stand in a queue and are passed over in this tick. No order could move them, and they have little to report.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ulong Queueing(ReadOnlySpan<Person> batch, int tick)
    {
        const int Rarer = 8;
        ulong queueing = 0;
        foreach (ref readonly var person in new ReverseEnumerator<Person>(batch))
        {
            queueing = BitSet.Push(queueing, (person.StillTicks >= Rarer) & !person.Course.IsZero & (((person.Id + tick) & (Rarer - 1)) != 0));
        }

        return queueing;
    }

    private static float DriftAfter(in Person person, in Membership member, Spot leader, DecisionContext context)
    {
        var ground = context.Venue.Ground;
        float receded = MemberReport.Distance(person.Spot, leader, ground) - MemberReport.Distance(person.Spot, member.Leader, ground);
        return Math.Max(0, member.Drift + Math.Clamp(receded, -1, 1));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static MemberStatus StatusOf(in Person person, DecisionContext context) => person.Intent switch
    {
        Intent.Going when person.Destination >= 0 && context.Destinations[person.Destination].TargetArea is null => MemberStatus.Going | MemberStatus.Leaving,
        Intent.Going => MemberStatus.Going,
        Intent.Trapped => MemberStatus.Trapped,
        _ => person.FinishedTick == Person.None ? MemberStatus.Staying : MemberStatus.None,
    };

    /// <summary>An escort and their ward always report until they set off, since the coordinator times their meeting and getting ready.</summary>
    private static bool HasNews(in Person person, in Membership member) =>
        member.Order is GroupOrder.Fetch or GroupOrder.Await
        || person.Speed != member.ReportedSpeed
        || (person.Position - member.ReportedAt).LengthSquared > WorthReporting * WorthReporting;

    /// <summary>With a chair for the stairs both may take them, at the speed of carrying; without one, neither may.</summary>
    private static void Meet(ref Person person, DecisionContext context)
    {
        var ways = context.Population.Cohorts[person.Cohort].Ways;
        var pair = context.Population.SocialGroups.Of(person.Id)!;
        double? carrying = pair.Escort!.StairSpeed;
        person.Access = (carrying is null ? ways.StepFree : ways.Walking).Number;
        person.LookAgainIn = 0;
        if (carrying is { } speed)
        {
            // The two keep to the level speed of the ward, of which the speed on stairs is then a share.
            int ward = pair.Members[0];
            float levelSpeed = Math.Min(person.Speed, context.Population.CohortOf(ward).SpeedOf(ward));
            person.UpstairsShare = (float)speed / Math.Max(1e-3f, levelSpeed);
            person.DownstairsShare = person.UpstairsShare;
        }
    }

    private static void Regroup(ref Person person, ref Membership member, bool looksRound, DecisionContext context)
    {
        bool isEscort = member.Order == GroupOrder.Fetch;
        if (member.IsApart && member.Rejoining == Rejoining.Undecided)
        {
            member.Rejoining = isEscort ? Regrouping.ForEscort(person, member, context) : Regrouping.ForMember(person, member, context);
        }

        if (!isEscort && looksRound)
        {
            member.IsCarriedAlong = Regrouping.IsCarriedAlong(person, context);
        }

        if (!isEscort && member.IsCarriedAlong && member.Drift < Regrouping.Receding)
        {
            return;
        }

        if (member.Order == GroupOrder.Wait || member.Rejoining == Rejoining.Wait)
        {
            Wait(ref person, ref member, context);
        }
        else if (member.Rejoining == Rejoining.Turn && isEscort)
        {
            // The goal has taken this tick's bearing, and has no part in the way to the ward.
            person.LookAgainIn = 0;
            context.Navigator.SteerTo(ref person, member.Leader);
        }
        else if (member.Rejoining == Rejoining.Turn)
        {
            TurnToLeader(ref person, ref member, looksRound, context);
        }
    }

    private static void TurnToLeader(ref Person person, ref Membership member, bool looksRound, DecisionContext context)
    {
        if (looksRound && !context.Navigator.IsStraightWay(person, member.Leader))
        {
            member.Rejoining = Rejoining.Hurry;
            person.LookAgainIn = 0;
            return;
        }

        person.Intent = Intent.Going;
        person.Aim = (member.Leader.Position - person.Position).Unit;
        person.Pace = person.Speed;
    }

    private static void Wait(ref Person person, ref Membership member, DecisionContext context)
    {
        if (member.PatienceTicks == 0)
        {
            member.PatienceTicks = context.Clock.TickAt(context.Population.SocialGroups.Of(person.Id)!.Settings.Patience);
        }

        if (member.TicksWaited++ < member.PatienceTicks)
        {
            person.Pace = 0;
            context.Report.IsWaitingForTime = true;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FollowOrder(ref Person person, ref Membership member, bool looksRound, DecisionContext context)
    {
        switch (member.Order)
        {
            case GroupOrder.KeepPace when !_modelKeepsPace:
                person.Pace = float.MinNative(person.Pace, member.LeaderSpeed);
                break;
            case GroupOrder.Fetch when _fetching!.IsFetching(ref person, context):
                break;
            case GroupOrder.Await:
                person.Pace = 0;
                break;
            case GroupOrder.Wait or GroupOrder.Rejoin or GroupOrder.Fetch:
                Regroup(ref person, ref member, looksRound, context);
                break;
        }
    }

    private void Report(in Person person, ref Membership member, MemberStatus status, DecisionContext context)
    {
        member.ReportedAt = person.Position;
        member.ReportedSpeed = person.Speed;
        context.Claim(_coordinator, person.Id, MemberReport.KindOf(status, person.Speed), person.Cell, person.State, person.Position);
    }
}
