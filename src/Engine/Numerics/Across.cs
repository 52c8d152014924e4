using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace DistCrowd.Engine.Numerics;

/// <summary>
/// Moves numbers across the lanes, unchanged. Each operation has a plain form for every processor, and a quick one where
/// there are instructions for it: a vector that is written lane by lane cannot be read until all those writes are through.
/// </summary>
internal static class Across<T>
    where T : unmanaged, IWide<T>
{
    private static bool Has512 => typeof(T) == typeof(Wide512) && Avx512F.IsSupported;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Greatest(T values)
    {
        var half = typeof(T) == typeof(Wide512) ? Vector256.MaxNative(As512(values).GetLower(), As512(values).GetUpper())
            : typeof(T) == typeof(Wide256) ? Unsafe.BitCast<T, Vector256<float>>(values) : Vector256.Create(Unsafe.BitCast<T, Vector128<float>>(values));
        var four = Vector128.MaxNative(half.GetLower(), half.GetUpper());
        four = Vector128.MaxNative(four, Vector128.Shuffle(four, Vector128.Create(2, 3, 0, 1)));
        return float.MaxNative(four[0], four[1]);
    }

    /// <summary>Writes the lanes of a mask one after another. It may overwrite a whole row from that place on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Pack(T mask, T values, Span<float> list, int place)
    {
        ref float to = ref MemoryMarshal.GetReference(list.Slice(place, T.Lanes));
        if (Has512)
        {
            Avx512F.Compress(As512(values), As512(mask), As512(values)).StoreUnsafe(ref to);
            return;
        }

        Unsafe.SkipInit(out LaneRow row);
        T.Store(values, ref row);
        for (uint lanes = T.Bits(mask); lanes != 0; lanes &= lanes - 1, to = ref Unsafe.Add(ref to, 1))
        {
            to = row[LaneRow.Index(BitOperations.TrailingZeroCount(lanes))];
        }
    }

    /// <summary>For each lane, the entry of a short table whose place is in that lane's bits. The table's length is a multiple of 32.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Lookup(ReadOnlySpan<float> table, T places)
    {
        if (Has512)
        {
            var (at, found) = (As512(places).AsInt32(), Vector512<float>.Zero);
            for (int first = 0; first + 32 <= table.Length; first += 32)
            {
                var entries = Avx512F.PermuteVar16x32x2(Vector512.LoadUnsafe(in table[0], (nuint)first), at, Vector512.LoadUnsafe(in table[0], (nuint)first + 16));
                found = Vector512.ConditionalSelect(Vector512.LessThan(at, Vector512.Create(first)).AsSingle(), found, entries);
            }

            return Unsafe.BitCast<Vector512<float>, T>(found);
        }

        Unsafe.SkipInit(out LaneRow row);
        T.Store(places, ref row);
        for (int lane = 0; lane < T.Lanes; lane++)
        {
            row[lane] = table[BitConverter.SingleToInt32Bits(row[lane])];
        }

        return T.Load(row);
    }

    /// <summary>For each lane, four numbers in a row from the item at that lane's place in a list. Places outside the list count as its ends.</summary>
    /// <param name="items">Not empty.</param>
    /// <param name="places">Whole numbers.</param>
    /// <param name="field">Where the four start within an item, counted in floats.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Four<T> Gather<TItem>(ReadOnlySpan<TItem> items, T places, int field = 0)
        where TItem : unmanaged
    {
        ref float first = ref Unsafe.Add(ref Unsafe.As<TItem, float>(ref Unsafe.AsRef(in items[0])), field);
        places = T.Min(T.Max(places, 0f), items.Length - 1);
        if (Has512)
        {
            var at = Avx512F.ConvertToVector512Int32WithTruncation(As512(places)) * (Unsafe.SizeOf<TItem>() / sizeof(float));
            Unsafe.SkipInit(out LaneRow offsets);
            at.AsSingle().StoreUnsafe(ref offsets[0]);
            Vector512<float> a = Column(ref first, offsets, 0), b = Column(ref first, offsets, 1), c = Column(ref first, offsets, 2), d = Column(ref first, offsets, 3);
            Vector512<double> lowAB = Avx512F.UnpackLow(a, b).AsDouble(), highAB = Avx512F.UnpackHigh(a, b).AsDouble(), lowCD = Avx512F.UnpackLow(c, d).AsDouble(), highCD = Avx512F.UnpackHigh(c, d).AsDouble();
            return new(From512(Avx512F.UnpackLow(lowAB, lowCD)), From512(Avx512F.UnpackHigh(lowAB, lowCD)), From512(Avx512F.UnpackLow(highAB, highCD)), From512(Avx512F.UnpackHigh(highAB, highCD)));
        }

        return GatherPlainly(ref first, places, Unsafe.SizeOf<TItem>() / sizeof(float));
    }

    private static Four<T> GatherPlainly(ref float first, T places, int stride)
    {
        LaneRow at = default, a = default, b = default, c = default, d = default;
        T.Store(places, ref at);
        for (int lane = 0; lane < T.Lanes; lane++)
        {
            var four = Vector128.LoadUnsafe(ref first, (nuint)(float.ConvertToIntegerNative<int>(at[lane]) * stride));
            (a[lane], b[lane], c[lane], d[lane]) = (four[0], four[1], four[2], four[3]);
        }

        return new(T.Load(a), T.Load(b), T.Load(c), T.Load(d));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> Column(ref float first, in LaneRow offsets, int lane)
    {
        ref uint at = ref Unsafe.As<float, uint>(ref Unsafe.AsRef(in offsets[lane]));
        var low = Vector256.Create(Vector128.LoadUnsafe(ref first, at), Vector128.LoadUnsafe(ref first, Unsafe.Add(ref at, 4)));
        return Vector512.Create(low, Vector256.Create(Vector128.LoadUnsafe(ref first, Unsafe.Add(ref at, 8)), Vector128.LoadUnsafe(ref first, Unsafe.Add(ref at, 12))));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> As512(T values) => Unsafe.BitCast<T, Vector512<float>>(values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T From512(Vector512<double> values) => Unsafe.BitCast<Vector512<double>, T>(values);
}

/// <summary>Four numbers for each lane.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Four<T>(T a, T b, T c, T d)
    where T : unmanaged, IWide<T>
{
    public readonly T A = a, B = b, C = c, D = d;
}
