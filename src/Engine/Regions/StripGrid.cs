using System.Runtime.CompilerServices;
using DistCrowd.Engine.Numerics;

namespace DistCrowd.Engine.Regions;

/// <summary>
/// Strips across the plan, each as deep as the model's reach, and the sort key that they give: 14 bits of
/// strip, 19 of x in sixteenths of a metre, and 31 of id. Whoever is off the grid counts as on its rim.
/// </summary>
internal readonly struct StripGrid(float reach)
{
    private const int IdBits = 31, ColumnBits = 19, Strips = 1 << 14, Columns = 1 << ColumnBits, ColumnsPerMetre = 16;

    // The margin covers rounding far from the origin.
    private readonly double _stripsPerMetre = 1 / (reach * 1.001);

    /// <summary>The reach in columns, rounded up.</summary>
    public int ReachColumns { get; } = (int)(reach * ColumnsPerMetre) + 1;

    public static int Strip(ulong key) => (int)(key >> (IdBits + ColumnBits));

    public static int Column(ulong key) => (int)(key >> IdBits) & (Columns - 1);

    /// <summary>The least key in a column of a strip. Columns past the last run into the next strip.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong First(int strip, int column) =>
        strip < 0 ? 0 : strip >= Strips || (strip == Strips - 1 && column >= Columns) ? ulong.MaxValue : (((ulong)strip << ColumnBits) + (ulong)Math.Clamp(column, 0, Columns)) << IdBits;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Key(Vec position, int id) =>
        ((ulong)PlanGrid.Whole(position.Y * _stripsPerMetre + Strips / 2, Strips - 1) << (IdBits + ColumnBits))
        | ((ulong)PlanGrid.Whole((double)position.X * ColumnsPerMetre + Columns / 2, Columns - 1) << IdBits)
        | (uint)id;
}
