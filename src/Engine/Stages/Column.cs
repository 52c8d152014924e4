using System.Runtime.CompilerServices;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.People;

namespace DistCrowd.Engine.Stages;

/// <summary>A value that its owner keeps for every person, zero at first. <see cref="CompileContext.AddColumn"/> makes one.</summary>
internal readonly struct Column<T>(int firstWord)
    where T : unmanaged
{
    /// <summary>The person must be one of the region's, not a copy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref T Of(ref Person person, StageContext context) => ref In(context.People)[context.People.IndexOf(ref person)];

    /// <summary>From a person's row of columns, as a checkpoint has it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref T Of(Span<int> row) => ref Unsafe.As<int, T>(ref row[firstWord]);

    /// <summary>For a loop over many people. It holds until somebody is added to the table, or that is arranged.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ColumnValues<T> In(PersonTable table) => new(table.Rows, table.RowWords, firstWord);
}

/// <summary>A column's values in one region, by each person's index in its table.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct ColumnValues<T>(int[] rows, int rowWords, int firstWord)
    where T : unmanaged
{
    public ref T this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Unsafe.As<int, T>(ref rows[index * rowWords + firstWord]);
    }

    /// <summary>The index may lie outside the table.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(int index) => Cache.Prefetch(rows, index * rowWords + firstWord);
}
