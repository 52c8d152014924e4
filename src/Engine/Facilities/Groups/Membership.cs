using DistCrowd.Engine.Ground;
using DistCrowd.Engine.Numerics;

namespace DistCrowd.Engine.Facilities.Groups;

/// <summary>What somebody who is apart from their leader does about it.</summary>
internal enum Rejoining
{
    Undecided,

    /// <summary>There is no way to the leader.</summary>
    GoOn,
    Wait,

    /// <summary>The leader is ahead on the person's own way.</summary>
    Hurry,

    /// <summary>The person leaves their own way and goes to the leader.</summary>
    Turn,
}

/// <summary>A person's column for their group. Checkpoints hold these fields in this order, so new ones go at the end.</summary>
internal struct Membership
{
    /// <summary>0 until the person's group has been looked up; then -1 if they have none, or else 1 more than its number.</summary>
    public int Group;
    public GroupOrder Order;
    public Rejoining Rejoining;
    public Spot Leader;
    public float LeaderSpeed;

    /// <summary>Metres that the leader has walked away from this member since they parted.</summary>
    public float Drift;

    /// <summary>Since the group was last together.</summary>
    public int TicksWaited;

    /// <summary>The status and state that the coordinator knows of, as one number.</summary>
    public int Reported;

    /// <summary>Where the coordinator takes the person to be.</summary>
    public Vec ReportedAt;
    public float ReportedSpeed;

    /// <summary>The person was among walking strangers when they last looked round.</summary>
    public bool IsCarriedAlong;

    /// <summary>The group's patience; 0 until it is first needed.</summary>
    public int PatienceTicks;

    public readonly bool IsApart => Order is GroupOrder.Rejoin or GroupOrder.Fetch;
}
