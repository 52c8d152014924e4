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

    public int Column(double x) => Math.Clamp((int)((x - _left) * _perMetre), 0, Columns - 1);

    public int Row(double y) => Math.Clamp((int)((y - _bottom) * _perMetre), 0, Rows - 1);

    public int Square(Vec position) => Row(position.Y) * Columns + Column(position.X);
}
