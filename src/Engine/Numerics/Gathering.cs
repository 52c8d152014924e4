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
    /// <param name="items">Not empty.</param>
    /// <param name="places">Whole numbers. Those outside the list count as its ends.</param>
    /// <param name="fields">A vector for each of an item's first floats, in their order: four, eight or more.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    [SkipLocalsInit]
    public static void Fetch<TItem, TFields>(ReadOnlySpan<TItem> items, in T places, out TFields fields)
        where TItem : unmanaged
        where TFields : unmanaged
    {
        Unsafe.SkipInit(out fields);
        Unsafe.SkipInit(out LaneRow row);
        T.Store(T.Integers(T.Min(T.Max(places, 0f), items.Length - 1), times: Unsafe.SizeOf<TItem>() / sizeof(float)), ref row);
        ref uint at = ref Unsafe.As<LaneRow, uint>(ref row);
        ref float from = ref Unsafe.As<TItem, float>(ref Unsafe.AsRef(in items[0]));
        ref T to = ref Unsafe.As<TFields, T>(ref fields);
        for (int left = Unsafe.SizeOf<TFields>() / Unsafe.SizeOf<T>(); left >= 4; left -= 4, from = ref Unsafe.Add(ref from, 4), to = ref Unsafe.Add(ref to, 4))
        {
            if (typeof(T) == typeof(Wide512) && Avx512F.IsSupported)
            {
                Transpose(ref from, ref at, ref Unsafe.As<T, Vector512<double>>(ref to));
            }
            else if (typeof(T) == typeof(Wide256) && Avx.IsSupported)
            {
                Transpose(ref from, ref at, ref Unsafe.As<T, Vector256<double>>(ref to));
            }
            else
            {
                Copy(ref from, MemoryMarshal.CreateReadOnlySpan(ref at, T.Lanes), MemoryMarshal.CreateSpan(ref Unsafe.As<T, float>(ref to), 4 * T.Lanes));
            }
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
