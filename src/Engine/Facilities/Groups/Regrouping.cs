using DistCrowd.Engine.Ground;
using DistCrowd.Engine.People;
using DistCrowd.Engine.Stages;

namespace DistCrowd.Engine.Facilities.Groups;

/// <summary>How somebody who is apart from their leader judges what to do.</summary>
internal static class Regrouping
{
    /// <summary>Somebody who waits sees that the leader is going elsewhere once the leader has walked this many metres away.</summary>
    public const float Receding = 1.5f;

    /// <summary>Cosines between a member's own way and the way to the leader: below the first they are ahead, above the second the two ways are one.</summary>
    private const float Opposed = -0.3f, Alike = 0.7f;

    /// <summary>So many strangers who walk within so many metres are a stream.</summary>
    private const int Stream = 3;
    private const float Surrounded = 1.2f;

    /// <summary>
    /// A member of a group turns only to a leader whom they can walk straight to, and otherwise goes by who is farther along their own route.
    /// So no route is made to any leader, and a group costs the same in a venue of any size.
    /// </summary>
    public static Rejoining ForMember(in Person person, in Membership member, DecisionContext context)
    {
        float agreement = (member.Leader.Position - person.Position).Unit.Dot(person.Aim);
        bool mayWait = member.Drift < Receding;
        if (context.Navigator.IsStraightWay(person, member.Leader))
        {
            return agreement < Opposed && mayWait ? Rejoining.Wait
                : agreement > Alike ? Rejoining.Hurry
                : Rejoining.Turn;
        }

        if (person.Destination < 0)
        {
            return agreement < Opposed && mayWait ? Rejoining.Wait : Rejoining.Hurry;
        }

        var destination = context.Destinations[person.Destination];
        float leadersWay = context.Navigator.Distance(person with { Position = member.Leader.Position, Cell = member.Leader.Cell }, destination);
        if (float.IsInfinity(leadersWay))
        {
            return Rejoining.GoOn;
        }

        bool isLeaderBehind = leadersWay > context.Navigator.Distance(person, destination);
        return !isLeaderBehind ? Rejoining.Hurry : mayWait ? Rejoining.Wait : Rejoining.GoOn;
    }

    /// <summary>An escort who has been parted from their ward finds the way back, wherever that is.</summary>
    public static Rejoining ForEscort(in Person person, in Membership member, DecisionContext context)
    {
        float way = context.Navigator.Distance(person, member.Leader);
        if (float.IsInfinity(way))
        {
            return Rejoining.GoOn;
        }

        var turned = person with { LookAgainIn = 0 };
        context.Navigator.SteerTo(ref turned, member.Leader);
        float agreement = person.Intent == Intent.Going ? turned.Aim.Dot(person.Aim) : 0;

        // Lifts go by people's own routes, so nobody can follow the ward into one.
        bool isOnAnotherFloor = Math.Abs(context.Venue.Ground.Height(member.Leader.Cell, member.Leader.Position) - person.Height) > Person.SameLevel;
        bool needsLift = way >= Link.LastResort || context.Population.Accesses[person.Access].StepFree;
        if (context.Venue.Lifts.Length > 0 && needsLift && isOnAnotherFloor)
        {
            return agreement < Opposed ? Rejoining.Wait : Rejoining.Hurry;
        }

        return agreement > Alike ? Rejoining.Hurry : Rejoining.Turn;
    }

    /// <summary>In a stream of strangers nobody stops or turns back; a group gathers again where there is room.</summary>
    public static bool IsCarriedAlong(in Person person, DecisionContext context)
    {
        ReadOnlySpan<int> companions = context.Population.SocialGroups.Of(person.Id)!.Members;
        float within = Math.Min(Surrounded, context.Reach);
        int strangers = 0;
        foreach (ref readonly var other in context.People.Near(person.Position))
        {
            bool isNear = ((other.Position - person.Position).LengthSquared < within * within) & (Math.Abs(other.Height - person.Height) < Person.SameLevel);
            if (isNear && !other.Course.IsZero && !companions.Contains(other.Id) && ++strangers == Stream)
            {
                return true;
            }
        }

        return false;
    }
}
