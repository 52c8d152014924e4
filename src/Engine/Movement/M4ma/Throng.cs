using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DistCrowd.Engine.Numerics;

namespace DistCrowd.Engine.Movement.M4ma;

/// <summary>The others of one decision, one to a lane: who of them can be seen, who is in front, and which cones they block.</summary>
internal sealed class Throng<T>
    where T : unmanaged, IWide<T>
{
    /// <summary>The distance in a cone that nobody blocks.</summary>
    public const float Unblocked = 1e9f;

    private static readonly Vec Rim = Cones.Borders[^1];
    private static readonly Column<T> LaneNumbers = Column<T>.Of(T.Lanes, lane => lane);

    private readonly Column<T> _nearest = new(Cones.Count * T.Lanes), _ahead = new(Cones.Count), _behind = new(Cones.Count);
    private readonly Column<T> _cosines = Column<T>.Of(Cones.Count, cone => Cones.Axes[cone].X), _sines = Column<T>.Of(Cones.Count, cone => Cones.Axes[cone].Y);
    private readonly float[] _blockedAt = new float[Cones.Count];
    private readonly List<Other> _close = [];
    private Column<T> _x = new(0), _y = new(0), _nextX = new(0), _nextY = new(0), _radius = new(0), _seen = new(0), _nextSeen = new(0);
    private int[] _inFront = [];
    private int _count, _inFrontCount;

    /// <summary>Those whose bodies a move could touch.</summary>
    public ReadOnlySpan<Other> Close => CollectionsMarshal.AsSpan(_close);

    /// <summary>The visible ones who are in front both now and next, in order.</summary>
    public ReadOnlySpan<int> InFront => _inFront.AsSpan(0, _inFrontCount);

    /// <summary>For each cone, the distance at which it is first blocked.</summary>
    public ReadOnlySpan<float> BlockedAt => _blockedAt;

    /// <summary>Whether any of them is of the deciding person's group.</summary>
    public bool HasGroup { get; private set; }

    public bool IsVisible(int other) => BitConverter.SingleToInt32Bits(_seen.Each[other]) != 0;

    /// <summary>The part that does not depend on which way the person faces.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Survey(Outlook outlook)
    {
        var others = CollectionsMarshal.AsSpan(outlook.Others);
        Reserve(_count = others.Length);
        Span<float> x = _x.Each, y = _y.Each, nextX = _nextX.Each, nextY = _nextY.Each, radius = _radius.Each;
        (float reach, bool hasGroup) = (Cones.Gain(0) * outlook.Speed * Cones.TimeStep + outlook.Radius + 0.01f, false);
        _close.Clear();
        for (int i = 0; i < others.Length; i++)
        {
            ref readonly var other = ref others[i];
            (x[i], y[i], nextX[i], nextY[i], radius[i]) = (other.Position.X, other.Position.Y, other.Position.X + other.Step.X, other.Position.Y + other.Step.Y, other.Radius);
            hasGroup |= other.InGroup;
            if (other.Position.LengthSquared < (reach + other.Radius) * (reach + other.Radius))
            {
                _close.Add(other);
            }
        }

        HasGroup = hasGroup;
        for (int i = 0; i < Column<T>.VectorsFor(_count); i++)
        {
            WideVec<T> now = new(_x.Wide[i], _y.Wide[i]), next = new(_nextX.Wide[i], _nextY.Wide[i]);
            T hidden = 0f, nextHidden = 0f;
            foreach (var screen in CollectionsMarshal.AsSpan(outlook.Screens))
            {
                hidden |= Moves<T>.Meet(default, now, screen);
                nextHidden |= Moves<T>.Meet(default, next, screen);
            }

            (_seen.Wide[i], _nextSeen.Wide[i]) = (~hidden, ~nextHidden);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Face(Outlook outlook)
    {
        LookAlongAxes(outlook);
        var heading = Moves<T>.Spread(outlook.Heading);
        _nearest.Each.Fill(Unblocked);
        _inFrontCount = 0;
        for (int i = 0; i < Column<T>.VectorsFor(_count); i++)
        {
            WideVec<T> now = new(_x.Wide[i], _y.Wide[i]), next = new(_nextX.Wide[i], _nextY.Wide[i]);
            (now, next) = (new(heading.Dot(now), heading.Cross(now)), new(heading.Dot(next), heading.Cross(next)));
            int lanes = Math.Min(_count - i * T.Lanes, T.Lanes);
            for (uint rest = T.Bits(_seen.Wide[i] & InView(now) & InView(next)) & ((1u << lanes) - 1); rest != 0; rest &= rest - 1)
            {
                _inFront[_inFrontCount++] = i * T.Lanes + BitOperations.TrailingZeroCount(rest);
            }

            Block(next, _radius.Wide[i], _nextSeen.Wide[i], LaneNumbers.Wide[0] < lanes);
        }

        var nearest = _nearest.Each;
        for (int cone = 0; cone < Cones.Count; cone++)
        {
            _blockedAt[cone] = Column<T>.Least(nearest.Slice(cone * T.Lanes, T.Lanes));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T InView(WideVec<T> seen) => seen.X * Rim.Y > T.Abs(seen.Y) * Rim.X;

    /// <summary>As <see cref="Cones.Sector"/>, for directions in view.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Sector(WideVec<T> seen)
    {
        T outward = 0f, aside = T.Abs(seen.Y);
        foreach (var border in Cones.Borders.AsSpan(..^1))
        {
            outward += (aside * border.X > seen.X * border.Y) & 1f;
        }

        return T.Select(seen.Y > 0f, -outward, outward) + Cones.Count / 2;
    }

    /// <summary>Someone blocks the cones from that of their left shoulder to that of their right, where each axis meets the line between the two.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Block(WideVec<T> next, T radius, T seen, T present)
    {
        T squared = T.Max(next.Dot(next), 1e-12f), distance = T.Sqrt(squared);
        var shoulder = next.Left() * (radius / distance);
        T leftInView = InView(next + shoulder), rightInView = InView(next - shoulder), blocks = present & (leftInView | rightInView);
        T first = leftInView & Sector(next + shoulder), last = T.Select(rightInView, Sector(next - shoulder), Cones.Count - 1f), single = last - first < 0.5f;
        T chord = squared * distance / T.Sqrt(squared + radius * radius);
        Span<T> nearest = _nearest.Wide;
        Span<float> ahead = _ahead.Each, behind = _behind.Each;
        for (int cone = 0; cone < Cones.Count && T.Any(blocks); cone++)
        {
            T facing = next.Dot(Moves<T>.Spread(Cones.Axes[cone])), along = chord / T.Max(T.Abs(facing), 1e-9f);
            T clear = T.Select(single, seen, along < T.Select(facing > 0f, ahead[cone], behind[cone]));
            T holds = blocks & clear & (first < cone + 0.5f) & (last > cone - 0.5f);
            nearest[cone] = T.Select(holds, T.Min(nearest[cone], T.Select(single, distance, along)), nearest[cone]);
        }
    }

    /// <summary>How far one can see along each cone's axis, forwards and backwards.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LookAlongAxes(Outlook outlook)
    {
        for (int i = 0; i < _ahead.Wide.Length; i++)
        {
            var axis = Moves<T>.Spread(outlook.Heading) * _cosines.Wide[i] + Moves<T>.Spread(outlook.Heading.Left) * _sines.Wide[i];
            T ahead = Unblocked, behind = Unblocked;
            foreach (var (from, to) in CollectionsMarshal.AsSpan(outlook.Screens))
            {
                T first = axis.Cross(Moves<T>.Spread(from)), second = axis.Cross(Moves<T>.Spread(to)), meets = first * second < 0f;
                T along = (T)from.Cross(to) / T.Select(meets, second - first, 1f);
                ahead = T.Select(meets & (along > 0f), T.Min(ahead, along), ahead);
                behind = T.Select(meets & (along < 0f), T.Min(behind, -along), behind);
            }

            (_ahead.Wide[i], _behind.Wide[i]) = (ahead, behind);
        }
    }

    private void Reserve(int count)
    {
        if (_inFront.Length < count)
        {
            count *= 2;
            (_x, _y, _nextX, _nextY, _radius, _seen, _nextSeen, _inFront) = (new(count), new(count), new(count), new(count), new(count), new(count), new(count), new int[count]);
        }
    }
}
