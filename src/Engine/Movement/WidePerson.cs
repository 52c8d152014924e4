using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.People;

namespace DistCrowd.Engine.Movement;

/// <summary>The first fields of a <see cref="Person"/> in each lane. Integers are in the lanes' bits.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct WidePerson<T>
    where T : unmanaged, IWide<T>
{
    private const int Fields = 28, FirstMoved = 8, Moved = 12;

    public WallNumbers Walls;
    public WideVec<T> Aim;
    public T Pace, TimeGap;

    // From here to the velocity, they are a model's to change, in the lanes that are stepped.
    public WideVec<T> Heading;
    public T Hindrance, Stream, Impatience, Wariness, Urge, SeenStream;
    public WideVec<T> Course, Velocity;

    public WideVec<T> Position;
    public T Height, Radius, PresenceIntentAndState, Speed, Id, FinishedTick;

    /// <summary>The mask of the lanes that hold one of the block's people who is the region's own. What the others hold means nothing.</summary>
    public T Stepped;

    /// <summary>Takes the person at an index for each lane, of whom so many are the block's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Take(ReadOnlySpan<Person> people, ReadOnlySpan<int> indexes, int count)
    {
        Gathering<T>.Read(people, indexes, MemoryMarshal.CreateSpan(ref Walls[0], Fields));
        Stepped = (T.Load(LaneRow.Numbers) < count) & T.IsEmpty(PresenceIntentAndState & BitConverter.Int32BitsToSingle(byte.MaxValue));
    }

    /// <summary>Writes what a model may change back to the people that it was taken from, in all lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Give(Span<Person> people, ReadOnlySpan<int> indexes) =>
        Gathering<T>.Write(MemoryMarshal.CreateSpan(ref Unsafe.Add(ref Walls[0], FirstMoved), Moved), people, indexes, FirstMoved);

    /// <summary>Changes a field in the lanes that are stepped.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Set(ref T field, T value) => field = T.Select(Stepped, value, field);

    /// <inheritdoc cref="Set(ref T, T)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Set(ref WideVec<T> field, WideVec<T> value) => field = WideVec<T>.Select(Stepped, value, field);

    /// <summary>The hindrance after a tick in which a share of the pace was lost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly T HindranceAfter(T lost, float timeStep) => Hindrance + (lost - Hindrance) * Person.HindranceRate(timeStep);

    [InlineArray(NearestWalls.Count)]
    internal struct WallNumbers
    {
        private T _first;
    }
}
