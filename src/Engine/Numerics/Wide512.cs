using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace DistCrowd.Engine.Numerics;

/// <summary>16 lanes: AVX-512.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Wide512(Vector512<float> lanes) : IWide<Wide512>
{
    private readonly Vector512<float> _lanes = lanes;

    public static int Lanes => Vector512<float>.Count;

    private Wide256 Lower => new(_lanes.GetLower());

    private Wide256 Upper => new(_lanes.GetUpper());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator Wide512(float value) => new(Vector512.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide512 operator +(Wide512 a, Wide512 b) => new(a._lanes + b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide512 operator -(Wide512 a, Wide512 b) => new(a._lanes - b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide512 operator *(Wide512 a, Wide512 b) => new(a._lanes * b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide512 operator /(Wide512 a, Wide512 b) => new(a._lanes / b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide512 operator &(Wide512 a, Wide512 b) => new(a._lanes & b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide512 operator |(Wide512 a, Wide512 b) => new(a._lanes | b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide512 operator ^(Wide512 a, Wide512 b) => new(a._lanes ^ b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide512 operator -(Wide512 a) => new(-a._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide512 operator ~(Wide512 mask) => new(~mask._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide512 operator <(Wide512 a, Wide512 b) => new(Vector512.LessThan(a._lanes, b._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide512 operator >(Wide512 a, Wide512 b) => new(Vector512.GreaterThan(a._lanes, b._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide512 Load(in LaneRow row) => new(Vector512.LoadUnsafe(in row[0]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Wide512 value, ref LaneRow row) => value._lanes.StoreUnsafe(ref row[0]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide512 LoadFours(ref float from, ref uint offsets) =>
        Of(Wide256.LoadFours(ref from, ref offsets), Wide256.LoadFours(ref from, ref Unsafe.Add(ref offsets, 8)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void StoreFours(Wide512 value, ref float to, ref uint offsets)
    {
        Wide256.StoreFours(value.Lower, ref to, ref offsets);
        Wide256.StoreFours(value.Upper, ref to, ref Unsafe.Add(ref offsets, 8));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide512 ZipLow(Wide512 a, Wide512 b) =>
        Avx512F.IsSupported ? new(Avx512F.UnpackLow(a._lanes, b._lanes)) : Of(Wide256.ZipLow(a.Lower, b.Lower), Wide256.ZipLow(a.Upper, b.Upper));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide512 ZipHigh(Wide512 a, Wide512 b) =>
        Avx512F.IsSupported ? new(Avx512F.UnpackHigh(a._lanes, b._lanes)) : Of(Wide256.ZipHigh(a.Lower, b.Lower), Wide256.ZipHigh(a.Upper, b.Upper));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide512 Min(Wide512 a, Wide512 b) => new(Vector512.MinNative(a._lanes, b._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide512 Max(Wide512 a, Wide512 b) => new(Vector512.MaxNative(a._lanes, b._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide512 Lesser(Wide512 a, Wide512 b) => new(Vector512.Min(a._lanes.AsInt32(), b._lanes.AsInt32()).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide512 Greater(Wide512 a, Wide512 b) => new(Vector512.Max(a._lanes.AsInt32(), b._lanes.AsInt32()).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide512 Abs(Wide512 a) => new(Vector512.Abs(a._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide512 Sqrt(Wide512 a) => new(Vector512.Sqrt(a._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide512 Select(Wide512 mask, Wide512 ifSet, Wide512 ifClear) => new(Vector512.ConditionalSelect(mask._lanes, ifSet._lanes, ifClear._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide512 ToIntegers(Wide512 wholes) => new(Vector512.ConvertToInt32Native(wholes._lanes).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide512 MultiplyIntegers(Wide512 integers, int times) => new((integers._lanes.AsInt32() * times).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide512 Push(Wide512 sets, Wide512 mask) => new((sets._lanes.AsInt32() + sets._lanes.AsInt32() - mask._lanes.AsInt32()).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide512 LowestMember(Wide512 sets) => new((sets._lanes.AsInt32() & -sets._lanes.AsInt32()).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide512 OnlyMember(Wide512 sets) =>
        new(Vector512.ConvertToSingle(((Vector512.ConvertToSingle(sets._lanes.AsInt32()).AsInt32() >>> 23) + Vector512<int>.One) & Vector512.Create(31)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide512 IsEmpty(Wide512 sets) => new(Vector512.Equals(sets._lanes.AsInt32(), Vector512<int>.Zero).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide512 IsNotEmpty(Wide512 sets) => ~IsEmpty(sets);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Any(Wide512 mask) => mask._lanes.AsInt32() != Vector512<int>.Zero;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Bits(Wide512 mask) => (uint)mask._lanes.ExtractMostSignificantBits();

    /// <summary><c>Vector512.Create</c> would insert both halves into a variable that it keeps on the stack from one turn of a loop to the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Wide512 Of(Wide256 lower, Wide256 upper) =>
        new(Unsafe.BitCast<Wide256, Vector256<float>>(lower).ToVector512Unsafe().WithUpper(Unsafe.BitCast<Wide256, Vector256<float>>(upper)));
}
