using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace DistCrowd.Engine.Numerics;

/// <summary>4 lanes: SSE and Arm NEON.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Wide128(Vector128<float> lanes) : IWide<Wide128>
{
    private readonly Vector128<float> _lanes = lanes;

    public static int Lanes => Vector128<float>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator Wide128(float value) => new(Vector128.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide128 operator +(Wide128 a, Wide128 b) => new(a._lanes + b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide128 operator -(Wide128 a, Wide128 b) => new(a._lanes - b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide128 operator *(Wide128 a, Wide128 b) => new(a._lanes * b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide128 operator /(Wide128 a, Wide128 b) => new(a._lanes / b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide128 operator &(Wide128 a, Wide128 b) => new(a._lanes & b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide128 operator |(Wide128 a, Wide128 b) => new(a._lanes | b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide128 operator ^(Wide128 a, Wide128 b) => new(a._lanes ^ b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide128 operator -(Wide128 a) => new(-a._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide128 operator ~(Wide128 mask) => new(~mask._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide128 operator <(Wide128 a, Wide128 b) => new(Vector128.LessThan(a._lanes, b._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide128 operator >(Wide128 a, Wide128 b) => new(Vector128.GreaterThan(a._lanes, b._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide128 Load(in LaneRow row) => new(Vector128.LoadUnsafe(in row[0]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Wide128 value, ref LaneRow row) => value._lanes.StoreUnsafe(ref row[0]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide128 LoadFours(ref float from, ref uint offsets) => new(Vector128.LoadUnsafe(ref from, offsets));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void StoreFours(Wide128 value, ref float to, ref uint offsets) => value._lanes.StoreUnsafe(ref to, offsets);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide128 ZipLow(Wide128 a, Wide128 b) =>
        new(Sse.IsSupported ? Sse.UnpackLow(a._lanes, b._lanes) : Vector128.Create(a._lanes[0], b._lanes[0], a._lanes[1], b._lanes[1]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide128 ZipHigh(Wide128 a, Wide128 b) =>
        new(Sse.IsSupported ? Sse.UnpackHigh(a._lanes, b._lanes) : Vector128.Create(a._lanes[2], b._lanes[2], a._lanes[3], b._lanes[3]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide128 Min(Wide128 a, Wide128 b) => new(Vector128.MinNative(a._lanes, b._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide128 Max(Wide128 a, Wide128 b) => new(Vector128.MaxNative(a._lanes, b._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide128 Lesser(Wide128 a, Wide128 b) => new(Vector128.Min(a._lanes.AsInt32(), b._lanes.AsInt32()).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide128 Greater(Wide128 a, Wide128 b) => new(Vector128.Max(a._lanes.AsInt32(), b._lanes.AsInt32()).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide128 Abs(Wide128 a) => new(Vector128.Abs(a._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide128 Sqrt(Wide128 a) => new(Vector128.Sqrt(a._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide128 Select(Wide128 mask, Wide128 ifSet, Wide128 ifClear) => new(Vector128.ConditionalSelect(mask._lanes, ifSet._lanes, ifClear._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide128 ToIntegers(Wide128 wholes) => new(Vector128.ConvertToInt32Native(wholes._lanes).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide128 MultiplyIntegers(Wide128 integers, int times) => new((integers._lanes.AsInt32() * times).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide128 Push(Wide128 sets, Wide128 mask) => new((sets._lanes.AsInt32() + sets._lanes.AsInt32() - mask._lanes.AsInt32()).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide128 LowestMember(Wide128 sets) => new((sets._lanes.AsInt32() & -sets._lanes.AsInt32()).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide128 OnlyMember(Wide128 sets) =>
        new(Vector128.ConvertToSingle(((Vector128.ConvertToSingle(sets._lanes.AsInt32()).AsInt32() >>> 23) + Vector128<int>.One) & Vector128.Create(31)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide128 IsEmpty(Wide128 sets) => new(Vector128.Equals(sets._lanes.AsInt32(), Vector128<int>.Zero).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide128 IsNotEmpty(Wide128 sets) => ~IsEmpty(sets);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Any(Wide128 mask) => mask._lanes.AsInt32() != Vector128<int>.Zero;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Bits(Wide128 mask) => mask._lanes.ExtractMostSignificantBits();
}
