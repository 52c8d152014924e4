using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DistCrowd.Engine.Numerics;

namespace DistCrowd.Engine.Movement.Rigid;

/// <summary>
/// Directions that fan out from one person, one to a lane, and how far a rigid body can go along each. Someone
/// who overlaps another or a wall already may go any way that leads no deeper in.
/// </summary>
internal sealed class Fan<T>
    where T : unmanaged, IWide<T>
{
    /// <summary>Metres left to spare, so that the rounding of positions makes no overlap.</summary>
    public const float Spare = 0.001f;

    private const float Endless = 1000;

    private readonly Vec[] _turns;
    private readonly AlignedBuffer<T> _cosines, _sines, _free;
    private Vec _aim;

    /// <param name="degrees">Each direction's turn to the left of the aim.</param>
    public Fan(IEnumerable<double> degrees)
    {
        _turns = [.. degrees.Select(Turning.By)];
        int vectors = (_turns.Length + T.Lanes - 1) / T.Lanes;
        (_cosines, _sines, _free) = (new(vectors), new(vectors), new(vectors));
        foreach (var (lane, turn) in _turns.Index())
        {
            (MemoryMarshal.Cast<T, float>(_cosines.Span)[lane], MemoryMarshal.Cast<T, float>(_sines.Span)[lane]) = turn;
        }
    }

    /// <summary>In metres, for each direction.</summary>
    public ReadOnlySpan<float> Free
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.Cast<T, float>(_free.Span)[.._turns.Length];
    }

    public ReadOnlySpan<Vec> Turns => _turns;

    /// <summary>One bit for each of the first 64 directions that is free for so many metres. Bits past the last direction mean nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong FreeFor(float metres)
    {
        var free = _free.Span;
        ulong stopped = 0;
        for (int i = 0; i < free.Length; i++)
        {
            stopped |= (ulong)T.Bits(free[i] < metres) << (i * T.Lanes);
        }

        return ~stopped;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Open(Vec aim)
    {
        _aim = aim;
        foreach (ref var free in _free.Span)
        {
            free = Endless;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void StopAt(Discs<T> bodies, int self, ReadOnlySpan<int> others)
    {
        var (position, radius, aim) = (bodies.Center(self), bodies.Radius(self), _aim);
        for (int i = 0; i < _free.Length; i++)
        {
            T cosine = _cosines.Span[i], sine = _sines.Span[i], free = _free.Span[i];
            foreach (int other in others)
            {
                free = Before(bodies.Center(other) - position, radius + bodies.Radius(other), aim, cosine, sine, free);
            }

            _free.Span[i] = free;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void StopAt(ReadOnlySpan<Edge> walls, float radius)
    {
        Span<T> cosines = _cosines.Span, sines = _sines.Span, free = _free.Span;
        foreach (var (from, to) in walls)
        {
            Vec along = (to - from).Unit, towards = along.Cross(from) > 0 ? along.Left : -along.Left;
            float gap = float.MaxNative(towards.Dot(from) - radius - Spare, 0), start = along.Dot(from), end = along.Dot(to);
            for (int i = 0; i < free.Length; i++)
            {
                T closing = cosines[i] * _aim.Dot(towards) + sines[i] * _aim.Cross(towards), reach = (T)gap / T.Max(closing, 1e-4f);
                T place = (cosines[i] * _aim.Dot(along) + sines[i] * _aim.Cross(along)) * reach;
                T toEnds = Before(to, radius, _aim, cosines[i], sines[i], Before(from, radius, _aim, cosines[i], sines[i], free[i]));
                free[i] = T.Select((closing > 1e-4f) & (place > start) & (place < end), T.Min(toEnds, reach), toEnds);
            }
        }
    }

    /// <summary>Cuts each direction's free way short before the centre comes within a distance of a point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Before(Vec point, float contact, Vec aim, T cosine, T sine, T free)
    {
        T along = cosine * aim.Dot(point) + sine * aim.Cross(point), depth = along * along + float.MinNative((contact + Spare) * (contact + Spare) - point.LengthSquared, 0);
        return T.Select(T.Min(along, depth) > 0f, T.Min(free, T.Max(along - T.Sqrt(T.Abs(depth)), 0f)), free);
    }
}
