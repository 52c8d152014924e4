using System.Runtime.CompilerServices;
using DistCrowd.Engine.Ground;
using DistCrowd.Engine.Numerics;

namespace DistCrowd.Engine.People;

/// <summary>A person's standing in the region whose list they are in.</summary>
internal enum Presence : byte
{
    Own,

    /// <summary>Has left by an exit and counts as out, but is still in the way of those behind for a step or two.</summary>
    Leaving,

    /// <summary>A copy, from across the border, that is seen but not stepped.</summary>
    Ghost,

    /// <summary>Has been dropped, and only takes up room.</summary>
    Gone,
}

internal enum Intent : byte
{
    Holding,
    Going,

    /// <summary>Wants to get somewhere, and has no open way.</summary>
    Trapped,
}

/// <summary>The route that a person is loath to give up.</summary>
internal enum KeptRoute : byte
{
    None,

    /// <summary>They have waited long on the shortest route, which is also the quickest.</summary>
    Shortest,

    /// <summary>They have chosen the shortest route over the quickest, and follow it until they next have second thoughts.</summary>
    ShortestByChoice,
}

/// <summary>The walls nearest to a person, as numbers in <see cref="Stages.Navigator.Walls"/>; -1 for none.</summary>
[InlineArray(Count)]
internal struct NearestWalls
{
    public const int Count = 4;

    private int _first;
}

/// <summary>
/// All of a person that lasts from tick to tick, apart from the columns that elements, models and facilities add.
/// Checkpoints store the fields by name, so a new field must do with zero in an old checkpoint. None may be a bool, whose offset they misjudge.
/// Kernels read those up to <see cref="FinishedTick"/> as a <see cref="Movement.WidePerson{T}"/>, so these keep their order.
/// </summary>
internal struct Person
{
    /// <summary>For a tick or a number: it has not happened, or there is none.</summary>
    public const int None = -1;

    /// <summary>For a tick that lies ahead: it never comes.</summary>
    public const int Never = int.MaxValue;

    /// <summary>The streams of an itinerary's later stops begin here. Those from 0 up to it are destinations, whose people share a route.</summary>
    public const int LaterStops = 1 << 29;

    /// <summary>The <see cref="Stream"/> of somebody who has something to do before their destination, and leaves by no exit meanwhile.</summary>
    public const int OnDetour = 1 << 30;

    /// <summary>The <see cref="Stream"/> of those who stand in an audience. They close up as a queue does, and let anybody else through.</summary>
    public const int Audience = int.MaxValue;

    /// <summary>The <see cref="Stream"/> of those who are incapacitated. It lies below those of all states and goals.</summary>
    public const int Fallen = -(1 << 30);

    /// <summary>Others who are this many metres higher or lower are on another floor.</summary>
    public const float SameLevel = 1.2f;

    /// <summary>Seconds over which <see cref="Hindrance"/> is averaged.</summary>
    private const float HindranceMemory = 2;

    /// <summary>At a pace below this, in m/s, a nudge would count as many times the whole pace.</summary>
    public const float Dawdling = 0.01f;

    public NearestWalls Walls;

    /// <summary>The direction in which the person would like to walk.</summary>
    public Vec Aim;

    /// <summary>The speed at which the person would like to walk here and now.</summary>
    public float Pace;
    public float TimeGap;

    /// <summary>The direction of walking.</summary>
    public Vec Heading;

    /// <summary>The share of their pace that the person has lately lost to others.</summary>
    public float Hindrance;

    /// <summary>People of one stream share a route, so when they face each other they are merging, not in counterflow.</summary>
    public int Stream;

    /// <summary>Seconds' worth of being held up, which make a person squeeze.</summary>
    public float Impatience;

    /// <summary>From 0 to 1: how plain it is, from those ahead, that another stream is coming. Above 1 the person is giving way.</summary>
    public float Wariness;

    /// <summary>From 0 to 1: how hard the person is pressing for an opening that others converge on too.</summary>
    public float Urge;

    /// <summary>The stream of the last tick, which goes with <see cref="Course"/>.</summary>
    public int SeenStream;

    /// <summary>The aim of the last tick, which is what others can see of it; zero for someone who stands by choice.</summary>
    public Vec Course;
    public Vec Velocity;
    public Vec Position;
    public float Height;
    public float Radius;
    public Presence Presence;
    public Intent Intent;
    public short State;

    /// <summary>The free speed on the level.</summary>
    public float Speed;
    public int Id;
    public int FinishedTick;

    /// <summary>Where the person was when they last counted as getting on, or when they left by an exit.</summary>
    public Vec Milestone;

    /// <summary>Seconds for which the person has been queueing, as of the last survey. It wears off as they walk freely.</summary>
    public byte Waited;

    /// <summary>As of their last bearing.</summary>
    public KeptRoute KeptRoute;

    /// <summary>The parts of the smoke that the person knows of, as bits of <see cref="Fire.SmokeMaps"/>.</summary>
    public byte KnownSmoke;

    /// <summary>The ticks for which the person has stood still and calm, up to 255, under a model that lets such people doze.</summary>
    public byte StillTicks;

    /// <summary>Metres walked.</summary>
    public float Distance;

    /// <summary>Metres to walk before the route and the walls are looked up again.</summary>
    public float LookAgainIn;
    public int Cell;
    public int Surface;
    public int StartedTick;
    public int Destination;
    public float UpstairsShare;
    public float DownstairsShare;

    /// <summary>The tick at which the person next has to decide; until then they carry on as they were.</summary>
    public int WakeTick;
    public int Cohort;

    /// <summary>The number of the <see cref="Routing.Access"/> that says which ways are for this person.</summary>
    public int Access;
    public int EnteredTick;

    /// <summary>Whether this region carries the person on to the next tick.</summary>
    public readonly bool IsKept => Presence <= Presence.Leaving;

    /// <summary>Wants to get somewhere, whether or not they can, and has not finished.</summary>
    public readonly bool WantsToMove => Intent != Intent.Holding && FinishedTick == None;

    /// <summary>Has a way to follow: to their goal, or to the shut door before it.</summary>
    public readonly bool IsUnderWay => (Intent == Intent.Going) | ((Intent == Intent.Trapped) & !Aim.IsZero);

    public readonly bool IsIncapacitated => Stream == Fallen;

    public readonly Spot Spot => new(Position, Cell);

    /// <summary>The share of their level speed that the person makes good on a surface, going where they aim.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly float SpeedShareOn(in Terrain terrain) => terrain.Share(Aim, UpstairsShare, DownstairsShare);

    /// <summary>In two parts, each short enough for the compiler to copy without a call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void CopyTo(ref Person place)
    {
        const int Part = 96;
        ref byte from = ref Unsafe.As<Person, byte>(ref Unsafe.AsRef(in this));
        ref byte to = ref Unsafe.As<Person, byte>(ref place);
        Unsafe.CopyBlockUnaligned(ref to, ref from, Part);
        Unsafe.CopyBlockUnaligned(ref Unsafe.Add(ref to, Part), ref Unsafe.Add(ref from, Part), (uint)Unsafe.SizeOf<Person>() - Part);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void NoteStart(int tick)
    {
        if (StartedTick == None && Intent != Intent.Holding)
        {
            StartedTick = tick;
        }
    }

    /// <summary>Puts the person at the end of a step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void WalkTo(Vec position, float metres)
    {
        Position = position;
        Distance += metres;
        LookAgainIn -= metres;
    }

    /// <summary>The share of the way that <see cref="Hindrance"/> goes, in one tick, to what was lost in that tick.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float HindranceRate(float timeStep) => float.MinNative(timeStep * (1 / HindranceMemory), 1);

    /// <summary>Brings <see cref="Hindrance"/> up to date, for a model in which all that the velocity falls short of the pace is lost to others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void NoteLoss(float timeStep) => Hindrance = Pace > Dawdling ? Hindrance + (1 - Velocity.Dot(Aim) / Pace - Hindrance) * HindranceRate(timeStep) : 0;
}
