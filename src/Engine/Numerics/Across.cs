using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace DistCrowd.Engine.Numerics;

/// <summary>Compares the lanes with each other, in registers.</summary>
internal static class Across<T>
    where T : unmanaged, IWide<T>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Greatest(T values)
    {
        var half = typeof(T) == typeof(Wide512) ? Vector256.MaxNative(As512(values).GetLower(), As512(values).GetUpper())
            : typeof(T) == typeof(Wide256) ? As256(values) : Vector256.Create(Unsafe.BitCast<T, Vector128<float>>(values));
        var four = Vector128.MaxNative(half.GetLower(), half.GetUpper());
        four = Vector128.MaxNative(four, Vector128.Shuffle(four, Vector128.Create(2, 3, 0, 1)));
        return float.MaxNative(four[0], four[1]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> As256(T values) => Unsafe.BitCast<T, Vector256<float>>(values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> As512(T values) => Unsafe.BitCast<T, Vector512<float>>(values);
}
