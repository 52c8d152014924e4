using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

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
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    [SkipLocalsInit]
    public static void Fetch<TItem, TFields, TRow>(ReadOnlySpan<TItem> items, ReadOnlySpan<T> places, Span<TRow> rows)
        where TItem : unmanaged
        where TFields : unmanaged
        where TRow : unmanaged
    {
        ref float from = ref Unsafe.As<TItem, float>(ref Unsafe.AsRef(in items[0]));
        T last = items.Length - 1;
        rows = rows[..places.Length];

        // Each row holds its own offsets at first, so that no load waits for the store before it.
        for (int i = 0; i < rows.Length; i++)
        {
            Unsafe.As<TRow, T>(ref rows[i]) = T.Integers(T.Min(T.Max(places[i], 0f), last), times: Unsafe.SizeOf<TItem>() / sizeof(float));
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

    /// <summary>The offsets are in the row's first vector, and each is read before it is written over.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void FetchFour(ref float items, ref T row, int first)
    {
        ref float from = ref Unsafe.Add(ref items, first);
        ref T to = ref Unsafe.Add(ref row, first);
        if (typeof(T) == typeof(Wide512) && Avx512F.IsSupported)
        {
            Transpose(ref from, ref Unsafe.As<T, uint>(ref row), ref Unsafe.As<T, Vector512<double>>(ref to));
        }
        else if (typeof(T) == typeof(Wide256) && Avx.IsSupported)
        {
            Transpose(ref from, ref Unsafe.As<T, uint>(ref row), ref Unsafe.As<T, Vector256<double>>(ref to));
        }
        else
        {
            Copy(ref from, MemoryMarshal.CreateReadOnlySpan(ref Unsafe.As<T, uint>(ref row), T.Lanes), MemoryMarshal.CreateSpan(ref Unsafe.As<T, float>(ref to), 4 * T.Lanes));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Transpose(ref float from, ref uint at, ref Vector512<double> to)
    {
        Vector512<float> a = Vector512.Create(Pair(ref from, ref at, 0), Pair(ref from, ref at, 8)), b = Vector512.Create(Pair(ref from, ref at, 1), Pair(ref from, ref at, 9));
        Vector512<float> c = Vector512.Create(Pair(ref from, ref at, 2), Pair(ref from, ref at, 10)), d = Vector512.Create(Pair(ref from, ref at, 3), Pair(ref from, ref at, 11));
        Vector512<double> lowAB = Avx512F.UnpackLow(a, b).AsDouble(), highAB = Avx512F.UnpackHigh(a, b).AsDouble(), lowCD = Avx512F.UnpackLow(c, d).AsDouble(), highCD = Avx512F.UnpackHigh(c, d).AsDouble();
        to = Avx512F.UnpackLow(lowAB, lowCD);
        Unsafe.Add(ref to, 1) = Avx512F.UnpackHigh(lowAB, lowCD);
        Unsafe.Add(ref to, 2) = Avx512F.UnpackLow(highAB, highCD);
        Unsafe.Add(ref to, 3) = Avx512F.UnpackHigh(highAB, highCD);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Transpose(ref float from, ref uint at, ref Vector256<double> to)
    {
        Vector256<float> a = Pair(ref from, ref at, 0), b = Pair(ref from, ref at, 1), c = Pair(ref from, ref at, 2), d = Pair(ref from, ref at, 3);
        Vector256<double> lowAB = Avx.UnpackLow(a, b).AsDouble(), highAB = Avx.UnpackHigh(a, b).AsDouble(), lowCD = Avx.UnpackLow(c, d).AsDouble(), highCD = Avx.UnpackHigh(c, d).AsDouble();
        to = Avx.UnpackLow(lowAB, lowCD);
        Unsafe.Add(ref to, 1) = Avx.UnpackHigh(lowAB, lowCD);
        Unsafe.Add(ref to, 2) = Avx.UnpackLow(highAB, highCD);
        Unsafe.Add(ref to, 3) = Avx.UnpackHigh(highAB, highCD);
    }

    /// <summary>Four floats of a lane's item, and four of the item four lanes on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Pair(ref float from, ref uint at, int lane) =>
        Vector256.Create(Vector128.LoadUnsafe(ref from, Unsafe.Add(ref at, lane)), Vector128.LoadUnsafe(ref from, Unsafe.Add(ref at, lane + 4)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Copy(ref float from, ReadOnlySpan<uint> at, Span<float> to)
    {
        for (int lane = 0; lane < at.Length; lane++)
        {
            var four = Vector128.LoadUnsafe(ref from, at[lane]);
            (to[lane], to[lane + T.Lanes], to[lane + 2 * T.Lanes], to[lane + 3 * T.Lanes]) = (four[0], four[1], four[2], four[3]);
        }
    }
}
