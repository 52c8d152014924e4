using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.People;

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
    private int _filled;
    private int _heightsDiffer;
    private HeadwayColumns _columns;
    private Dozing _dozing;
    private int _tick;

    /// <summary>All so far are at one height.</summary>
    public bool AreLevel => _heightsDiffer == 0;

    public ReadOnlySpan<Body> All
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _bodies.AsSpan(0, _filled);
    }

    /// <summary>Of those so far.</summary>
    public AwakePeople Awake { get; } = new();

    /// <summary>They are needed only while a region's people are moved, so a thread has one set for all its regions.</summary>
    public static Bodies Begin(PersonTable table, HeadwayColumns columns, Dozing dozing, int tick)
    {
        var bodies = _ofThread ??= new();
        if (bodies._bodies.Length < table.Order.Length)
        {
            bodies._bodies = new Body[PersonTable.Roomy(table.Order.Length)];
        }

        bodies.Awake.Begin(table.Order.Length);
        bodies._filled = 0;
        bodies._heightsDiffer = 0;
        bodies._columns = columns;
        bodies._dozing = dozing;
        bodies._tick = tick;
        return bodies;
    }

    /// <summary>The places of the region's own people who are awake: at most so many, after leaving out the first few.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> AwakeFrom(int first, int most, PersonTable table)
    {
        while (Awake.Count - first < most && _filled < table.Order.Length)
        {
            FillBatch(table);
        }

        return Awake.Places.Slice(first, Math.Min(most, Awake.Count - first));
    }

    /// <summary>Takes in people up to a place in the order. Done just ahead of the blocks, it leaves them in the cache for those.</summary>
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
        var rest = table.Order[_filled..];
        var batch = rest[..Math.Min(Batch.Size, rest.Length)];
        var later = rest.Slice(Math.Min(Batch.Size, rest.Length - batch.Length), batch.Length);
        CopyLooks(table, batch, later);
        Awake.Add(_dozing.PickAwake(table.All, batch, _tick), _filled, table, _columns);
        _filled += batch.Length;
    }

    /// <summary>Meanwhile it asks for as many who come later in the order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CopyLooks(PersonTable table, ReadOnlySpan<int> batch, ReadOnlySpan<int> later)
    {
        var people = table.All;
        var bodies = _bodies.AsSpan(_filled, batch.Length);
        var backings = _columns.Backings.In(table);
        int firstHeight = BitConverter.SingleToInt32Bits(people[table.Order[0]].Height);
        int differ = 0;
        for (int i = 0; i < batch.Length; i++)
        {
            Cache.Prefetch<Person>(people, later[i]);
            backings.Prefetch(later[i]);
            ref var person = ref people[batch[i]];
            float backing = backings[batch[i]];
            float height = person.Height;
            differ |= BitConverter.SingleToInt32Bits(height) ^ firstHeight;
            bodies[i] = Unsafe.As<float, Body>(ref person.Impatience);
            bodies[i].Height = height;
            bodies[i].Backing = backing;
        }

        _heightsDiffer |= differ;
    }
}
