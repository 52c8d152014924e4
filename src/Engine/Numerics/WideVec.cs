using System.Runtime.CompilerServices;

namespace DistCrowd.Engine.Numerics;

/// <summary>A <see cref="Vec"/> in each lane, so that kernels read like geometry.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct WideVec<T>(T x, T y)
    where T : unmanaged, IWide<T>
{
    public readonly T X = x;
    public readonly T Y = y;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideVec<T> operator +(WideVec<T> a, WideVec<T> b) => new(a.X + b.X, a.Y + b.Y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideVec<T> operator -(WideVec<T> a, WideVec<T> b) => new(a.X - b.X, a.Y - b.Y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideVec<T> operator *(WideVec<T> a, T factor) => new(a.X * factor, a.Y * factor);

    /// <summary>Zero outside a mask.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideVec<T> operator &(WideVec<T> a, T mask) => new(a.X & mask, a.Y & mask);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideVec<T> Load(in LaneRow x, in LaneRow y) => new(T.Load(x), T.Load(y));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideVec<T> Select(T mask, WideVec<T> ifSet, WideVec<T> ifClear) =>
        new(T.Select(mask, ifSet.X, ifClear.X), T.Select(mask, ifSet.Y, ifClear.Y));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Dot(WideVec<T> other) => X * other.X + Y * other.Y;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Cross(WideVec<T> other) => X * other.Y - Y * other.X;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Length() => T.Sqrt(X * X + Y * Y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public WideVec<T> Left() => new(-Y, X);

    /// <summary>The direction; zero stays zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public WideVec<T> Unit() => this * ((T)1f / T.Max(Length(), 1e-9f));
}
