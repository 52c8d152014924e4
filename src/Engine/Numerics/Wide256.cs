using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace DistCrowd.Engine.Numerics;

/// <summary>8 lanes: AVX2.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Wide256(Vector256<float> lanes) : IWide<Wide256>
{
    private readonly Vector256<float> _lanes = lanes;

    public static int Lanes => Vector256<float>.Count;

    private Wide128 Lower => new(_lanes.GetLower());

    private Wide128 Upper => new(_lanes.GetUpper());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator Wide256(float value) => new(Vector256.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide256 operator +(Wide256 a, Wide256 b) => new(a._lanes + b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide256 operator -(Wide256 a, Wide256 b) => new(a._lanes - b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide256 operator *(Wide256 a, Wide256 b) => new(a._lanes * b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide256 operator /(Wide256 a, Wide256 b) => new(a._lanes / b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide256 operator &(Wide256 a, Wide256 b) => new(a._lanes & b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide256 operator |(Wide256 a, Wide256 b) => new(a._lanes | b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide256 operator ^(Wide256 a, Wide256 b) => new(a._lanes ^ b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide256 operator -(Wide256 a) => new(-a._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide256 operator ~(Wide256 mask) => new(~mask._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide256 operator <(Wide256 a, Wide256 b) => new(Vector256.LessThan(a._lanes, b._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide256 operator >(Wide256 a, Wide256 b) => new(Vector256.GreaterThan(a._lanes, b._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide256 Load(in LaneRow row) => new(Vector256.LoadUnsafe(in row[0]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Wide256 value, ref LaneRow row) => value._lanes.StoreUnsafe(ref row[0]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide256 LoadFours(ref float from, ref uint offsets) =>
        Of(Wide128.LoadFours(ref from, ref offsets), Wide128.LoadFours(ref from, ref Unsafe.Add(ref offsets, 4)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void StoreFours(Wide256 value, ref float to, ref uint offsets)
    {
        Wide128.StoreFours(value.Lower, ref to, ref offsets);
        Wide128.StoreFours(value.Upper, ref to, ref Unsafe.Add(ref offsets, 4));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide256 ZipLow(Wide256 a, Wide256 b) =>
        Avx.IsSupported ? new(Avx.UnpackLow(a._lanes, b._lanes)) : Of(Wide128.ZipLow(a.Lower, b.Lower), Wide128.ZipLow(a.Upper, b.Upper));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide256 ZipHigh(Wide256 a, Wide256 b) =>
        Avx.IsSupported ? new(Avx.UnpackHigh(a._lanes, b._lanes)) : Of(Wide128.ZipHigh(a.Lower, b.Lower), Wide128.ZipHigh(a.Upper, b.Upper));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide256 Min(Wide256 a, Wide256 b) => new(Vector256.MinNative(a._lanes, b._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide256 Max(Wide256 a, Wide256 b) => new(Vector256.MaxNative(a._lanes, b._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide256 Lesser(Wide256 a, Wide256 b) => new(Vector256.Min(a._lanes.AsInt32(), b._lanes.AsInt32()).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide256 Greater(Wide256 a, Wide256 b) => new(Vector256.Max(a._lanes.AsInt32(), b._lanes.AsInt32()).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide256 Abs(Wide256 a) => new(Vector256.Abs(a._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide256 Sqrt(Wide256 a) => new(Vector256.Sqrt(a._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide256 Select(Wide256 mask, Wide256 ifSet, Wide256 ifClear) =>
        new(Avx.IsSupported && !Avx512F.IsSupported
            ? Avx.BlendVariable(ifClear._lanes, ifSet._lanes, mask._lanes)
            : Vector256.ConditionalSelect(mask._lanes, ifSet._lanes, ifClear._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide256 ToIntegers(Wide256 wholes) => new(Vector256.ConvertToInt32Native(wholes._lanes).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide256 MultiplyIntegers(Wide256 integers, int times) => new((integers._lanes.AsInt32() * times).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide256 Push(Wide256 sets, Wide256 mask) => new((sets._lanes.AsInt32() + sets._lanes.AsInt32() - mask._lanes.AsInt32()).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide256 LowestMember(Wide256 sets) => new((sets._lanes.AsInt32() & -sets._lanes.AsInt32()).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide256 OnlyMember(Wide256 sets) =>
        new(Vector256.ConvertToSingle(((Vector256.ConvertToSingle(sets._lanes.AsInt32()).AsInt32() >>> 23) + Vector256<int>.One) & Vector256.Create(31)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide256 IsEmpty(Wide256 sets) => new(Vector256.Equals(sets._lanes.AsInt32(), Vector256<int>.Zero).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide256 IsNotEmpty(Wide256 sets) => ~IsEmpty(sets);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Any(Wide256 mask) => mask._lanes.AsInt32() != Vector256<int>.Zero;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Bits(Wide256 mask) => mask._lanes.ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Wide256 Of(Wide128 lower, Wide128 upper) =>
        new(Vector256.Create(Unsafe.BitCast<Wide128, Vector128<float>>(lower), Unsafe.BitCast<Wide128, Vector128<float>>(upper)));
}
