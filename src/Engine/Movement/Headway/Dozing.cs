using System.Numerics;
using System.Runtime.CompilerServices;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.People;

namespace DistCrowd.Engine.Movement.Headway;

/// <summary>
/// Calm people who have stood still for a while are stepped only now and then, and stay where they are between. Most of a stadium
/// stands in a queue, so this saves most of the model's work. The rule reads only the person and the tick, so there is still one answer.
/// </summary>
internal readonly struct Dozing
{
    /// <summary>Slower than this many metres a second, somebody stands still.</summary>
    private const float Still = 0.03f;

    /// <summary>Word of the crowd behind passes forward by one person a step, so those whose backing still grows by this much stay awake.</summary>
    private const float Settled = 0.005f;

    /// <summary>The cosine of a turn of the aim that wakes somebody.</summary>
    private const float Turned = 0.9f;

    /// <summary>After so many seconds of standing, at most so many pass between steps. Real people take about as long to start walking.</summary>
    private static readonly (float After, float Period)[] Depths = [(0.5f, 0.41f), (3, 0.81f), (10, 1.61f)];

    private readonly bool _isOn;
    private readonly float _hindranceRate;

    /// <summary>For each count of still ticks, one less than the ticks between steps. Those are a power of two, so this finds them as a mask.</summary>
    private readonly int[] _masks = new int[byte.MaxValue + 1];

    /// <param name="timeStep">Seconds.</param>
    /// <param name="isOn">False to step everybody in every tick.</param>
    public Dozing(float timeStep, bool isOn)
    {
        _isOn = isOn;
        _hindranceRate = Person.HindranceRate(timeStep);
        foreach (var (after, period) in Depths)
        {
            int stillTicks = (int)Math.Clamp(MathF.Round(after / timeStep), 1, byte.MaxValue);
            int periodTicks = 1 << BitOperations.Log2((uint)Math.Max(1, period / timeStep));
            _masks.AsSpan(stillTicks).Fill(periodTicks - 1);
        }
    }

    /// <summary>A count of still ticks stops at the most that it can hold.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static byte OneMore(byte ticks) => (byte)(ticks + (ticks < byte.MaxValue ? 1 : 0));

    /// <summary>Gives the set of those of a batch who are the region's own and are to be stepped. Its dozers stay where they are.</summary>
    /// <param name="people">The region's table.</param>
    /// <param name="batch">Indexes in it.</param>
    /// <param name="tick">The one that is being stepped.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ulong PickAwake(Span<Person> people, ReadOnlySpan<int> batch, int tick)
    {
        // Who dozes cannot be guessed, so they are picked out without a branch.
        var masks = _masks;
        ulong own = 0, betweenSteps = 0;
        foreach (int index in new ReverseEnumerator<int>(batch))
        {
            ref readonly var person = ref people[index];
            own = BitSet.Push(own, person.Presence == Presence.Own);
            betweenSteps = BitSet.Push(betweenSteps, ((person.Id + tick) & masks[person.StillTicks]) != 0);
        }

        ulong awake = own & ~betweenSteps;
        foreach (int member in new BitSet(own & betweenSteps))
        {
            ref var person = ref people[batch[member]];
            if (IsDisturbed(person))
            {
                awake |= BitSet.Of(member, true);
                continue;
            }

            // All of their pace is lost, as it would be in a step.
            person.Hindrance += person.Pace > 0 ? (1 - person.Hindrance) * _hindranceRate : -person.Hindrance;
            person.Velocity = default;
            person.StillTicks = OneMore(person.StillTicks);
        }

        return awake;
    }

    /// <summary>The set of the lanes whose step has left them calm and standing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint StillLanes<T>(in WidePerson<T> stepped, T backingGained)
        where T : unmanaged, IWide<T>
    {
        T isCalm = ~(stepped.Impatience + stepped.Wariness + stepped.Urge > 0f) & (backingGained < Settled);
        return _isOn ? T.Bits(stepped.Stepped & isCalm & (stepped.Velocity.Dot(stepped.Velocity) < Still * Still)) : 0;
    }

    /// <summary>Somebody wakes at once if they have been pushed, or want something else than at their last step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsDisturbed(in Person person)
    {
        bool wantsTheSame = person.Pace > 0 ? person.Aim.Dot(person.Course) > Turned : person.Course.IsZero;
        return !wantsTheSame || person.Stream != person.SeenStream || person.Velocity.LengthSquared >= Still * Still;
    }
}
