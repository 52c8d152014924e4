using System.Runtime.CompilerServices;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Regions;

namespace DistCrowd.Engine.Movement.Headway;

/// <summary>What can be seen of someone.</summary>
internal enum Feature
{
    X,
    Y,
    Height,
    VelocityX,
    VelocityY,
    CourseX,
    CourseY,
    Radius,
    Slim,
    Wariness,
    Urge,
    Stream,
}

/// <summary>What people see of one another, as it was when the tick began: a row for each feature, in the region's order.</summary>
internal sealed class Bodies
{
    private const int Features = (int)Feature.Stream + 1;

    [ThreadStatic]
    private static Bodies? _ofThread;

    private float[] _rows = [];
    private int _rowLength;
    private int _filled;

    /// <summary>They are needed only while a region's people are moved, so a thread has one set for all its regions.</summary>
    public static Bodies Begin(int people)
    {
        var bodies = _ofThread ??= new();
        if (bodies._rowLength < people + 2 * VectorLanes.Most)
        {
            // Rows that are a whole number of pages apart would fight over the same few places in the cache.
            bodies._rowLength = ((people + people / 8) | 1023) + 1 + 5 * VectorLanes.Most;
            bodies._rows = new float[Features * bodies._rowLength];
        }

        bodies._filled = 0;
        return bodies;
    }

    /// <summary>From one person on. There are always two vectors' worth more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Rows From(int person) => new(ref _rows.AsSpan(person, _rowLength - 2 * VectorLanes.Most - person)[0], _rowLength);

    /// <summary>Takes in people up to a place in the order. Done just ahead of the blocks, it finds them in the cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FillTo(int end, ReadOnlySpan<Person> people)
    {
        var rows = From(0);
        for (int i = _filled; i < end; i++)
        {
            ref readonly var person = ref people[i];
            Cache.ExpectAfter(person);
            (rows[Feature.X, i], rows[Feature.Y, i], rows[Feature.Height, i]) = (person.Position.X, person.Position.Y, person.Height);
            (rows[Feature.VelocityX, i], rows[Feature.VelocityY, i]) = (person.Velocity.X, person.Velocity.Y);
            (rows[Feature.CourseX, i], rows[Feature.CourseY, i]) = (person.Course.X, person.Course.Y);
            (rows[Feature.Radius, i], rows[Feature.Slim, i]) = (person.Radius, HeadwayRules.Slim(person.Radius, person.Impatience));
            (rows[Feature.Wariness, i], rows[Feature.Urge, i], rows[Feature.Stream, i]) = (person.Wariness, person.Urge, person.SeenStream);
        }

        _filled = Math.Max(_filled, end);
    }

    public bool AnyoneWalksNear(in Block block)
    {
        foreach (var (first, end) in block.Near)
        {
            if (Moves(Feature.CourseX) || Moves(Feature.CourseY))
            {
                return true;
            }

            bool Moves(Feature feature) => _rows.AsSpan((int)feature * _rowLength + first, end - first).ContainsAnyExcept(0f);
        }

        return false;
    }

    internal readonly ref struct Rows(ref float first, int length)
    {
        private readonly ref float _first = ref first;

        public ref float this[Feature feature, nint place]
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => ref Unsafe.Add(ref _first, (nint)feature * length + place);
        }

        /// <summary>One person to a lane.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Load<T>(Feature feature, int place = 0)
            where T : unmanaged, IWide<T> => T.Load(Unsafe.As<float, LaneRow>(ref this[feature, place]));
    }
}

/// <summary>One feature of two vectors' worth of people, for each lane to choose from.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Choice<T>(Bodies.Rows rows, Feature feature)
    where T : unmanaged, IWide<T>
{
    private readonly T _first = rows.Load<T>(feature), _second = rows.Load<T>(feature, T.Lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T At(T places) => T.Pick(_first, _second, places);
}
