using System.Runtime.CompilerServices;
using NetTopologySuite.Geometries;

namespace DistCrowd.Engine.Numerics;

/// <summary>Equal squares over a box. Whatever lies outside belongs to the nearest square.</summary>
internal sealed class PlanGrid(Envelope box, double size)
{
    private readonly double _left = box.MinX;
    private readonly double _bottom = box.MinY;
    private readonly double _perMetre = 1 / size;

    public double Size => size;

    public int Columns { get; } = (int)(box.Width / size) + 1;

    public int Rows { get; } = (int)(box.Height / size) + 1;

    public int Count => Columns * Rows;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Column(double x) => Whole((x - _left) * _perMetre, Columns - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Row(double y) => Whole((y - _bottom) * _perMetre, Rows - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Square(Vec position) => Row(position.Y) * Columns + Column(position.X);

    /// <summary>The lower left corner of a square.</summary>
    public Point Corner(int column, int row) => new(_left + column * size, _bottom + row * size);

    /// <summary>The whole part of a number that is not NaN, kept from 0 to a greatest. It is several times quicker than a cast, which saturates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Whole(double number, int greatest) => double.ConvertToIntegerNative<int>(double.MinNative(double.MaxNative(number, 0), greatest));
}
