using System.Runtime.CompilerServices;

namespace DistCrowd.Engine.Numerics;

/// <summary>
/// Fetches an item of floats for each lane, and turns them into one vector for each field. The items are read four floats at a time and
/// transposed in registers, which is quicker than the processors' own gather. It is not inlined: in a kernel it would use up the compiler's budget for that.
/// </summary>
internal static class Gathering<T>
    where T : unmanaged, IWide<T>
{
    /// <typeparam name="TItem">Floats.</typeparam>
    /// <typeparam name="TFields">A vector for each of an item's first floats, in their order: four, eight or twelve.</typeparam>
    /// <typeparam name="TRow">Begins with those fields.</typeparam>
    /// <param name="items">Not empty.</param>
    /// <param name="places">Whole numbers. Those outside the list count as its ends.</param>
    /// <param name="rows">One for each vector of places.</param>
    /// <param name="areIntegers">The places are in the lanes' bits, for a list that may be longer than the 16 million to which floats can count.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    [SkipLocalsInit]
    public static void Fetch<TItem, TFields, TRow>(ReadOnlySpan<TItem> items, ReadOnlySpan<T> places, Span<TRow> rows, bool areIntegers = false)
        where TItem : unmanaged
        where TFields : unmanaged
        where TRow : unmanaged
    {
        ref float from = ref Unsafe.As<TItem, float>(ref Unsafe.AsRef(in items[0]));
        rows = rows[..places.Length];

        // Each row holds its own offsets at first, so that no load waits for the store before it.
        for (int i = 0; i < rows.Length; i++)
        {
            Unsafe.As<TRow, T>(ref rows[i]) = OffsetsOf(items, areIntegers ? places[i] : T.ToIntegers(places[i]));
        }

        foreach (ref var row in rows)
        {
            if (Unsafe.SizeOf<TFields>() > 8 * Unsafe.SizeOf<T>())
            {
                FetchFour(ref from, ref Unsafe.As<TRow, T>(ref row), 8);
            }

            if (Unsafe.SizeOf<TFields>() > 4 * Unsafe.SizeOf<T>())
            {
                FetchFour(ref from, ref Unsafe.As<TRow, T>(ref row), 4);
            }

            FetchFour(ref from, ref Unsafe.As<TRow, T>(ref row), 0);
        }
    }

    /// <summary>Reads the first floats of the item at an index for each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    [SkipLocalsInit]
    public static void Read<TItem>(ReadOnlySpan<TItem> items, ReadOnlySpan<int> indexes, Span<T> fields)
        where TItem : unmanaged
    {
        ref float first = ref Unsafe.As<TItem, float>(ref Unsafe.AsRef(in items[0]));
        T offsets = OffsetsOf(items, indexes);
        ref uint at = ref Unsafe.As<T, uint>(ref offsets);
        for (; fields.Length >= 4; fields = fields[4..], first = ref Unsafe.Add(ref first, 4))
        {
            Transpose(
                T.LoadFours(ref first, ref at),
                T.LoadFours(ref first, ref Unsafe.Add(ref at, 1)),
                T.LoadFours(ref first, ref Unsafe.Add(ref at, 2)),
                T.LoadFours(ref first, ref Unsafe.Add(ref at, 3)),
                ref fields[0]);
        }
    }

    /// <summary>The reverse of reading: writes the fields into the items, from the float with the index <paramref name="place"/> on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    [SkipLocalsInit]
    public static void Write<TItem>(ReadOnlySpan<T> fields, Span<TItem> items, ReadOnlySpan<int> indexes, int place)
        where TItem : unmanaged
    {
        ref float first = ref Unsafe.Add(ref Unsafe.As<TItem, float>(ref items[0]), place);
        T offsets = OffsetsOf<TItem>(items, indexes);
        ref uint at = ref Unsafe.As<T, uint>(ref offsets);
        for (; fields.Length >= 4; fields = fields[4..], first = ref Unsafe.Add(ref first, 4))
        {
            T lowAC = T.ZipLow(fields[0], fields[2]);
            T highAC = T.ZipHigh(fields[0], fields[2]);
            T lowBD = T.ZipLow(fields[1], fields[3]);
            T highBD = T.ZipHigh(fields[1], fields[3]);
            T.StoreFours(T.ZipLow(lowAC, lowBD), ref first, ref at);
            T.StoreFours(T.ZipHigh(lowAC, lowBD), ref first, ref Unsafe.Add(ref at, 1));
            T.StoreFours(T.ZipLow(highAC, highBD), ref first, ref Unsafe.Add(ref at, 2));
            T.StoreFours(T.ZipHigh(highAC, highBD), ref first, ref Unsafe.Add(ref at, 3));
        }
    }

    /// <summary>In floats. Indexes outside the list count as its ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T OffsetsOf<TItem>(ReadOnlySpan<TItem> items, ReadOnlySpan<int> indexes)
        where TItem : unmanaged => OffsetsOf(items, Unsafe.ReadUnaligned<T>(in Unsafe.As<int, byte>(ref Unsafe.AsRef(in indexes[..T.Lanes][0]))));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T OffsetsOf<TItem>(ReadOnlySpan<TItem> items, T indexes)
        where TItem : unmanaged
    {
        T clamped = T.Lesser(T.Greater(indexes, 0f), BitConverter.Int32BitsToSingle(items.Length - 1));
        return T.MultiplyIntegers(clamped, times: Unsafe.SizeOf<TItem>() / sizeof(float));
    }

    /// <summary>The offsets are in the row's first vector, and each is read before it is written over.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void FetchFour(ref float items, ref T row, int first)
    {
        ref float from = ref Unsafe.Add(ref items, first);
        ref uint at = ref Unsafe.As<T, uint>(ref row);
        Transpose(
            T.LoadFours(ref from, ref at),
            T.LoadFours(ref from, ref Unsafe.Add(ref at, 1)),
            T.LoadFours(ref from, ref Unsafe.Add(ref at, 2)),
            T.LoadFours(ref from, ref Unsafe.Add(ref at, 3)),
            ref Unsafe.Add(ref row, first));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Transpose(T a, T b, T c, T d, ref T four)
    {
        T lowAC = T.ZipLow(a, c);
        T highAC = T.ZipHigh(a, c);
        T lowBD = T.ZipLow(b, d);
        T highBD = T.ZipHigh(b, d);
        four = T.ZipLow(lowAC, lowBD);
        Unsafe.Add(ref four, 1) = T.ZipHigh(lowAC, lowBD);
        Unsafe.Add(ref four, 2) = T.ZipLow(highAC, highBD);
        Unsafe.Add(ref four, 3) = T.ZipHigh(highAC, highBD);
    }
}
