using System.Numerics;
using System.Runtime.CompilerServices;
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
    private readonly float _timeStep;

    /// <summary>For each count of still ticks, one less than the ticks between steps. Those are a power of two, so this finds them as a mask.</summary>
    private readonly int[] _masks = new int[byte.MaxValue + 1];

    /// <param name="timeStep">Seconds.</param>
    /// <param name="isOn">False to step everybody in every tick.</param>
    public Dozing(float timeStep, bool isOn)
    {
        _isOn = isOn;
        _timeStep = timeStep;
        foreach (var (after, period) in Depths)
        {
            int stillTicks = (int)Math.Clamp(MathF.Round(after / timeStep), 1, byte.MaxValue);
            int periodTicks = 1 << BitOperations.Log2((uint)Math.Max(1, period / timeStep));
            _masks.AsSpan(stillTicks).Fill(periodTicks - 1);
        }
    }

    /// <summary>Whether a person leaves this tick out. It has no branch, as none could be guessed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Skips(in Person person, int tick) => (((person.Id + tick) & _masks[person.StillTicks]) != 0) & !IsDisturbed(person);

    /// <summary>Takes a person through a tick that they leave out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Doze(ref Person person)
    {
        person.Velocity = default;
        person.NoteLoss(_timeStep);
        person.StillTicks = OneMore(person.StillTicks);
    }

    /// <summary>Counts a tick in which the model has stepped a person.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void NoteStep(ref Person person, float backingGained)
    {
        bool isCalm = (person.Impatience + person.Wariness + person.Urge <= 0) & (backingGained < Settled);
        bool staysStill = _isOn & isCalm & (person.Velocity.LengthSquared < Still * Still);
        person.StillTicks = (byte)(OneMore(person.StillTicks) * (staysStill ? 1 : 0));
    }

    /// <summary>Somebody wakes at once if they have been pushed, or want something else than at their last step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsDisturbed(in Person person)
    {
        bool walks = person.Pace > 0;
        bool wantsTheSame = (walks & (person.Aim.Dot(person.Course) > Turned)) | (!walks & person.Course.IsZero);
        return !wantsTheSame | (person.Stream != person.SeenStream) | (person.Velocity.LengthSquared >= Still * Still);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static byte OneMore(byte ticks) => (byte)(ticks + (ticks < byte.MaxValue ? 1 : 0));
}
