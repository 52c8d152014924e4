using System.Runtime.CompilerServices;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Venues;

namespace DistCrowd.Engine.Movement;

/// <summary>The nearest walls of the person in each lane, seen from where that person stands.</summary>
internal sealed class LaneWalls<T>
    where T : unmanaged, IWide<T>
{
    private const float FarAway = 1000;

    private readonly (LaneRow FromX, LaneRow FromY, LaneRow ToX, LaneRow ToY)[] _ends = new (LaneRow, LaneRow, LaneRow, LaneRow)[NearestWalls.Count];
    private readonly AlignedBuffer<Seen> _seen = new(NearestWalls.Count);

    /// <summary>The most walls that any lane has. The other lanes are filled up with walls far away.</summary>
    public int Count { get; private set; }

    public ReadOnlySpan<Seen> All
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _seen.Span[..Count];
    }

    public void Clear() => Count = 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int lane, in Person person, Wall[] walls)
    {
        lane = LaneRow.Index(lane);
        var position = person.Position;
        for (int i = 0; i < NearestWalls.Count && person.Walls[i] >= 0; i++)
        {
            ref var ends = ref _ends[i];
            if (i == Count)
            {
                T.Store(FarAway, ref ends.FromX);
                T.Store(0f, ref ends.FromY);
                T.Store(FarAway, ref ends.ToX);
                T.Store(1f, ref ends.ToY);
                Count++;
            }

            ref readonly var wall = ref walls[person.Walls[i]];
            (ends.FromX[lane], ends.FromY[lane]) = (wall.From.X - position.X, wall.From.Y - position.Y);
            (ends.ToX[lane], ends.ToY[lane]) = (wall.To.X - position.X, wall.To.Y - position.Y);
        }
    }

    /// <summary>Works out what the kernel needs, once all lanes are set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Look()
    {
        for (int i = 0; i < Count; i++)
        {
            WideVec<T> from = WideVec<T>.Load(_ends[i].FromX, _ends[i].FromY), to = WideVec<T>.Load(_ends[i].ToX, _ends[i].ToY);
            var anticlockwise = from.Cross(to) > 0f;
            WideVec<T> right = WideVec<T>.Select(anticlockwise, from, to), left = WideVec<T>.Select(anticlockwise, to, from), along = left - right;
            var nearest = right + along * T.Min(T.Max(-right.Dot(along) / T.Max(along.Dot(along), 1e-12f), 0f), 1f);
            var distance = nearest.Length();

            // On the line itself, as under a door that has just shut, rounding hides which side is ours.
            var clear = distance > 0.001f;
            _seen.Span[i] = new(right, left, nearest * (clear & ((T)1f / T.Max(distance, 0.001f))), T.Select(clear, distance, FarAway));
        }
    }

    /// <summary>The lanes in which a wall stands between the person and a point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Hide(ReadOnlySpan<Seen> walls, WideVec<T> offset)
    {
        T hidden = 0f;
        foreach (ref readonly var wall in walls)
        {
            T fromRight = wall.Right.Cross(offset), toLeft = offset.Cross(wall.Left);
            hidden |= (T.Min(fromRight, toLeft) > 0f) & (fromRight + toLeft > wall.Span);
        }

        return hidden;
    }

    /// <summary>A wall's right and left ends, and the direction and distance of its nearest point.</summary>
    internal readonly struct Seen(WideVec<T> right, WideVec<T> left, WideVec<T> towards, T distance)
    {
        public readonly WideVec<T> Right = right;
        public readonly WideVec<T> Left = left;
        public readonly WideVec<T> Towards = towards;
        public readonly T Distance = distance;
        public readonly T Span = right.Cross(left);
    }
}
