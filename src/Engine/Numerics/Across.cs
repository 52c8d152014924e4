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
    private static bool Has512
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => typeof(T) == typeof(Wide512) && Avx512F.IsSupported;
    }

    private static bool Has256
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => typeof(T) == typeof(Wide256) && Avx2.IsSupported;
    }

    /// <summary>For each set of four lanes, their numbers in rising order, one to a byte.</summary>
    private static ReadOnlySpan<uint> Members => [0, 0, 0x01, 0x0100, 0x02, 0x0200, 0x0201, 0x020100, 0x03, 0x0300, 0x0301, 0x030100, 0x0302, 0x030200, 0x030201, 0x03020100];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Greatest(T values)
    {
        var half = typeof(T) == typeof(Wide512) ? Vector256.MaxNative(As512(values).GetLower(), As512(values).GetUpper())
            : typeof(T) == typeof(Wide256) ? As256(values) : Vector256.Create(Unsafe.BitCast<T, Vector128<float>>(values));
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

        if (Has256)
        {
            uint low = T.Bits(mask) & 15, high = (T.Bits(mask) >> 4) & 15;
            ulong order = Members[(int)low] | ((ulong)(Members[(int)high] + 0x04040404) << (8 * BitOperations.PopCount(low)));
            Avx2.PermuteVar8x32(As256(values), Avx2.ConvertToVector256Int32(Vector128.CreateScalarUnsafe(order).AsByte())).StoreUnsafe(ref to);
            return;
        }

        Unsafe.SkipInit(out LaneRow row);
        T.Store(values, ref row);
        for (uint lanes = T.Bits(mask); lanes != 0; lanes &= lanes - 1, to = ref Unsafe.Add(ref to, 1))
        {
            to = row[LaneRow.Index(BitOperations.TrailingZeroCount(lanes))];
        }
    }

    /// <summary>For each lane, the entry of a short table whose place is in that lane's bits. The table's length is a multiple of two vectors'.</summary>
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

        if (Has256)
        {
            var (at, found) = (As256(places).AsInt32(), Vector256<float>.Zero);
            for (int first = 0; first + 8 <= table.Length; first += 8)
            {
                found = Avx.BlendVariable(Avx2.PermuteVar8x32(Vector256.LoadUnsafe(in table[0], (nuint)first), at), found, at.AsSingle());
                at -= Vector256.Create(8);
            }

            return Unsafe.BitCast<Vector256<float>, T>(found);
        }

        Unsafe.SkipInit(out LaneRow row);
        T.Store(places, ref row);
        for (int lane = 0; lane < T.Lanes; lane++)
        {
            row[lane] = table[BitConverter.SingleToInt32Bits(row[lane])];
        }

        return T.Load(row);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> As256(T values) => Unsafe.BitCast<T, Vector256<float>>(values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> As512(T values) => Unsafe.BitCast<T, Vector512<float>>(values);
}
