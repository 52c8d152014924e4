using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.People;
using DistCrowd.Engine.Stages;

namespace DistCrowd.Engine.Movement.Headway;

/// <summary>What can be seen of someone. The first twelve words lie as a person's do from <see cref="Person.Impatience"/> on.</summary>
internal struct Body
{
    public float Impatience, Wariness, Urge;
    public int Stream;
    public Vec Course, Velocity, Position;

    /// <summary>It takes the place of the height, which is not needed once a neighbour has been found.</summary>
    public float Backing;
    public float Radius;
    public float Height;
}

/// <summary>The first twelve words of a <see cref="Body"/> in each lane.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct Looks<T>
    where T : unmanaged, IWide<T>
{
    public T Impatience, Wariness, Urge, Stream;
    public WideVec<T> Course, Velocity, Position;
    public T Backing, Radius;

    /// <summary>The lanes whose stream is <see cref="Person.Audience"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T IsAudience(T stream) => T.IsEmpty(stream ^ BitConverter.Int32BitsToSingle(Person.Audience));
}

/// <summary>What people see of one another, as it was when the tick began, in the region's order; and which of them are to be stepped.</summary>
internal sealed class Bodies
{
    [ThreadStatic]
    private static Bodies? _ofThread;

    private Body[] _bodies = [];
    private int[] _awake = [];
    private int _filled;
    private int _awakeCount;
    private int _heightsDiffer;
    private Column<float> _backings;
    private Dozing _dozing;
    private int _tick;

    /// <summary>All so far are at one height.</summary>
    public bool AreLevel => _heightsDiffer == 0;

    public ReadOnlySpan<Body> All
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _bodies.AsSpan(0, _filled);
    }

    /// <summary>They are needed only while a region's people are moved, so a thread has one set for all its regions.</summary>
    public static Bodies Begin(PersonTable table, Column<float> backings, Dozing dozing, int tick)
    {
        var bodies = _ofThread ??= new();
        if (bodies._bodies.Length < table.All.Length)
        {
            bodies._bodies = new Body[PersonTable.Roomy(table.All.Length)];
            bodies._awake = new int[bodies._bodies.Length];
        }

        bodies._filled = 0;
        bodies._awakeCount = 0;
        bodies._heightsDiffer = 0;
        bodies._backings = backings;
        bodies._dozing = dozing;
        bodies._tick = tick;
        return bodies;
    }

    /// <summary>The places of the region's own people who are awake: at most so many, after leaving out the first few.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> AwakeFrom(int first, int most, PersonTable table)
    {
        int people = table.Order.Length;
        while (_awakeCount - first < most && _filled < people)
        {
            FillBatch(table);
        }

        return _awake.AsSpan(first, Math.Min(most, _awakeCount - first));
    }

    /// <summary>Takes in people up to a place in the order. Done just ahead of the blocks, it finds them in the cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void FillTo(int end, PersonTable table)
    {
        while (_filled < end)
        {
            FillBatch(table);
        }
    }

    public bool AnyoneMovesNear(in Block block)
    {
        foreach (var (first, end) in block.Near)
        {
            foreach (ref readonly var body in All[first..end])
            {
                if (!body.Course.IsZero || body.Wariness > 0)
                {
                    return true;
                }
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillBatch(PersonTable table)
    {
        var people = table.All;
        var order = table.Order;
        var indexes = order.Slice(_filled, Math.Min(Batch.Size, order.Length - _filled));
        var bodies = _bodies.AsSpan(_filled, indexes.Length);
        var dozing = _dozing;
        int tick = _tick;
        int firstHeight = BitConverter.SingleToInt32Bits(people[order[0]].Height);
        int differ = 0;
        ulong own = 0, dozers = 0;
        for (int i = indexes.Length - 1; i >= 0; i--)
        {
            ref var person = ref people[indexes[i]];
            table.Prefetch(order[Math.Min(_filled + Batch.Size + i, order.Length - 1)]);
            ref var body = ref bodies[i];
            body = Unsafe.As<float, Body>(ref person.Impatience);
            body.Height = person.Height;
            body.Backing = _backings.Of(table.Row(indexes[i]));
            differ |= BitConverter.SingleToInt32Bits(person.Height) ^ firstHeight;
            own = BitSet.Push(own, person.Presence == Presence.Own);
            dozers = BitSet.Push(dozers, dozing.Skips(person, tick));
        }

        foreach (int i in new BitSet(own & dozers))
        {
            dozing.Doze(ref people[indexes[i]]);
        }

        var awake = _awake.AsSpan(_awakeCount);
        int count = 0;
        foreach (int i in new BitSet(own & ~dozers))
        {
            awake[count++] = _filled + i;
        }

        _filled += indexes.Length;
        _awakeCount += count;
        _heightsDiffer |= differ;
    }
}
