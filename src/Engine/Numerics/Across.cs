using System.Runtime.CompilerServices;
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Greatest(T values)
    {
        var half = typeof(T) == typeof(Wide512) ? Vector256.MaxNative(As512(values).GetLower(), As512(values).GetUpper())
            : typeof(T) == typeof(Wide256) ? As256(values) : Vector256.Create(Unsafe.BitCast<T, Vector128<float>>(values));
        var four = Vector128.MaxNative(half.GetLower(), half.GetUpper());
        four = Vector128.MaxNative(four, Vector128.Shuffle(four, Vector128.Create(2, 3, 0, 1)));
        return float.MaxNative(four[0], four[1]);
    }

    /// <summary>For each lane, the entry of a short table whose place is in that lane's bits. The table's length is a multiple of two vectors', and all places lie in it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe T Lookup(ReadOnlySpan<float> table, T places)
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
            fixed (float* first = table)
            {
                return Unsafe.BitCast<Vector256<float>, T>(Avx2.GatherVector256(first, As256(places).AsInt32(), sizeof(float)));
            }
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
