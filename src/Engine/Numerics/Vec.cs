using System.Runtime.CompilerServices;

namespace DistCrowd.Engine.Numerics;

/// <summary>
/// A position or direction in plan, in the single precision of the tick. The framework's
/// <c>Vector2</c> may fuse or reorder its arithmetic from one processor to the next; this does not.
/// </summary>
internal readonly record struct Vec(float X, float Y)
{
    public float LengthSquared => X * X + Y * Y;

    public float Length => MathF.Sqrt(LengthSquared);

    public bool IsZero => X == 0 && Y == 0;

    /// <summary>This vector turned a quarter anticlockwise.</summary>
    public Vec Left => new(-Y, X);

    /// <summary>The direction of this vector, or zero if it has none.</summary>
    public Vec Unit => Length is > 1e-9f and var length ? this * (1 / length) : default;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec operator +(Vec a, Vec b) => new(a.X + b.X, a.Y + b.Y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec operator -(Vec a, Vec b) => new(a.X - b.X, a.Y - b.Y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec operator -(Vec a) => new(-a.X, -a.Y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec operator *(Vec a, float factor) => new(a.X * factor, a.Y * factor);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Dot(Vec other) => X * other.X + Y * other.Y;

    /// <summary>Positive when <paramref name="other"/> points to the left of this vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Cross(Vec other) => X * other.Y - Y * other.X;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vec NearestOn(Vec from, Vec to)
    {
        var along = to - from;
        float reach = (this - from).Dot(along), whole = along.LengthSquared;
        return reach <= 0 ? from : reach >= whole ? to : from + along * (reach / whole);
    }

    // The generated one would print Left, and so never end.
    public override string ToString() => FormattableString.Invariant($"({X}, {Y})");
}
