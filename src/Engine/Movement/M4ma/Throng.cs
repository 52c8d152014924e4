using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DistCrowd.Engine.Movement.Rigid;
using DistCrowd.Engine.Numerics;

namespace DistCrowd.Engine.Movement.M4ma;

/// <summary>The others of one decision, one to a lane: who of them can be seen, who is in front, and which cones they block.</summary>
internal sealed class Throng<T>
    where T : unmanaged, IWide<T>
{
    /// <summary>The distance in a cone that nobody blocks.</summary>
    public const float Unblocked = 1e9f;

    // Kernels read no static table: its check for being ready is a call, round which all their vectors would be saved and restored.
    private readonly Vec[] _axes = Cones.Axes, _borders = Cones.Borders;
    private readonly Column<T> _laneNumbers = Column<T>.Of(T.Lanes, lane => lane);
    private readonly Column<T> _nearest = new(Cones.Count * T.Lanes), _ahead = new(Cones.Count), _behind = new(Cones.Count);
    private readonly Column<T> _cosines = Column<T>.Of(Cones.Count, cone => Cones.Axes[cone].X), _sines = Column<T>.Of(Cones.Count, cone => Cones.Axes[cone].Y);
    private readonly float[] _blockedAt = new float[Cones.Count];
    private Column<T> _x = new(0), _y = new(0), _nextX = new(0), _nextY = new(0), _radius = new(0), _seen = new(0), _nextSeen = new(0);
    private Sieve<T> _inFront = new(0), _close = new(0);
    private int _count, _inFrontCount, _closeCount;

    /// <summary>Those whose bodies a move could touch.</summary>
    public ReadOnlySpan<int> Close => _close.First(_closeCount);

    /// <summary>The visible ones who are in front both now and next, in order.</summary>
    public ReadOnlySpan<int> InFront => _inFront.First(_inFrontCount);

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
        Span<float> x = _x.Each[..others.Length], y = _y.Each[..others.Length], nextX = _nextX.Each[..others.Length], nextY = _nextY.Each[..others.Length], radius = _radius.Each[..others.Length];
        bool hasGroup = false;
        for (int i = 0; i < others.Length; i++)
        {
            ref readonly var other = ref others[i];
            var (now, next) = (other.Position, other.Position + other.Step);
            (x[i], y[i], nextX[i], nextY[i], radius[i]) = (now.X, now.Y, next.X, next.Y, other.Radius);
            hasGroup |= other.InGroup;
        }

        (HasGroup, _closeCount) = (hasGroup, 0);
        float reach = outlook.Reach;
        var screens = CollectionsMarshal.AsSpan(outlook.Screens);
        for (int i = 0; i < Column<T>.VectorsFor(_count); i++)
        {
            WideVec<T> now = new(_x.Wide[i], _y.Wide[i]), next = new(_nextX.Wide[i], _nextY.Wide[i]);
            T hidden = 0f, nextHidden = 0f, limit = _radius.Wide[i] + reach;
            foreach (var screen in screens)
            {
                hidden |= Moves<T>.Meet(default, now, screen);
                nextHidden |= Moves<T>.Meet(default, next, screen);
            }

            (_seen.Wide[i], _nextSeen.Wide[i]) = (~hidden, ~nextHidden);
            _closeCount = _close.Add(_closeCount, T.Bits(now.Dot(now) < limit * limit), i * T.Lanes, _count, self: -1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Face(Outlook outlook)
    {
        LookAlongAxes(outlook);
        foreach (ref var vector in _nearest.Wide)
        {
            vector = Unblocked;
        }

        _inFrontCount = 0;
        for (int i = 0; i < Column<T>.VectorsFor(_count); i++)
        {
            Face(i, outlook.Heading);
        }

        var nearest = _nearest.Each;
        for (int cone = 0; cone < Cones.Count; cone++)
        {
            _blockedAt[cone] = Column<T>.Least(nearest.Slice(cone * T.Lanes, T.Lanes));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T InView(WideVec<T> seen, Vec rim) => seen.X * rim.Y > T.Abs(seen.Y) * rim.X;

    /// <summary>As <see cref="Cones.Sector"/>, for directions in view.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Sector(WideVec<T> seen, Vec[] borders)
    {
        T outward = 0f, aside = T.Abs(seen.Y);
        for (int i = 0; i < borders.Length - 1; i++)
        {
            outward += (aside * borders[i].X > seen.X * borders[i].Y) & 1f;
        }

        return T.Select(seen.Y > 0f, -outward, outward) + Cones.Count / 2;
    }

    /// <summary>Someone blocks the cones from that of their left shoulder to that of their right, where each axis meets the line between the two.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Face(int vector, Vec heading)
    {
        var (axes, borders, rim) = (_axes, _borders, _borders[^1]);
        WideVec<T> forwards = Moves<T>.Spread(heading), now = new(_x.Wide[vector], _y.Wide[vector]), next = new(_nextX.Wide[vector], _nextY.Wide[vector]);
        (now, next) = (new(forwards.Dot(now), forwards.Cross(now)), new(forwards.Dot(next), forwards.Cross(next)));
        _inFrontCount = _inFront.Add(_inFrontCount, T.Bits(_seen.Wide[vector] & InView(now, rim) & InView(next, rim)), vector * T.Lanes, _count, self: -1);

        T radius = _radius.Wide[vector], squared = T.Max(next.Dot(next), 1e-12f), distance = T.Sqrt(squared);
        var shoulder = next.Left() * (radius / distance);
        T leftInView = InView(next + shoulder, rim), rightInView = InView(next - shoulder, rim);
        T first = leftInView & Sector(next + shoulder, borders), last = T.Select(rightInView, Sector(next - shoulder, borders), Cones.Count - 1f), several = last - first > 0.5f;

        // Who is in one cone alone blocks it at their own distance, if they can be seen.
        T blocks = (_laneNumbers.Wide[0] < _count - vector * T.Lanes) & (leftInView | rightInView) & (several | _nextSeen.Wide[vector]);
        T chord = T.Select(several, squared * distance / T.Sqrt(squared + radius * radius), distance), least = T.Select(several, 1e-9f, 1f);
        T fromMiddle = (first + last) * 0.5f, halfSpan = blocks & ((last - first) * 0.5f + 0.5f);
        Span<T> nearest = _nearest.Wide;
        Span<float> ahead = _ahead.Each, behind = _behind.Each;
        for (int cone = 0; cone < axes.Length; cone++, fromMiddle -= 1f)
        {
            T facing = next.Dot(Moves<T>.Spread(axes[cone])), along = chord / T.Max(T.Abs(facing) & several, least);
            T inSight = T.Select((along & several) < T.Select(facing > 0f, ahead[cone], behind[cone]), along, Unblocked);
            nearest[cone] = T.Min(nearest[cone], T.Select(T.Abs(fromMiddle) < halfSpan, inSight, Unblocked));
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
        if (_x.Each.Length < count)
        {
            count *= 2;
            (_x, _y, _nextX, _nextY, _radius, _seen, _nextSeen, _inFront, _close) = (new(count), new(count), new(count), new(count), new(count), new(count), new(count), new(count), new(count));
        }
    }
}
