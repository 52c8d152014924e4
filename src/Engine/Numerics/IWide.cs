using System.Runtime.Intrinsics;

namespace DistCrowd.Engine.Numerics;

/// <summary>
/// One float for each of several people. Every operation is exact or correctly rounded and lanes
/// never mix, so all widths give the same bits. Comparisons give masks of all ones or all zeros.
/// </summary>
internal interface IWide<TSelf>
    where TSelf : unmanaged, IWide<TSelf>
{
    static abstract int Lanes { get; }

    static abstract implicit operator TSelf(float value);

    static abstract TSelf operator +(TSelf a, TSelf b);

    static abstract TSelf operator -(TSelf a, TSelf b);

    static abstract TSelf operator -(TSelf a);

    static abstract TSelf operator *(TSelf a, TSelf b);

    static abstract TSelf operator /(TSelf a, TSelf b);

    static abstract TSelf operator <(TSelf a, TSelf b);

    static abstract TSelf operator >(TSelf a, TSelf b);

    static abstract TSelf operator &(TSelf a, TSelf b);

    static abstract TSelf operator |(TSelf a, TSelf b);

    static abstract TSelf operator ^(TSelf a, TSelf b);

    static abstract TSelf operator ~(TSelf mask);

    static abstract TSelf Load(in LaneRow row);

    static abstract void Store(TSelf value, ref LaneRow row);

    /// <summary>
    /// Loads each group of four lanes from a place of its own. The first group's offset is at <paramref name="offsets"/>,
    /// the second's four entries after that, and so on.
    /// </summary>
    static abstract TSelf LoadFours(ref float from, ref uint offsets);

    static abstract void StoreFours(TSelf value, ref float to, ref uint offsets);

    /// <summary>Interleaves the first two lanes of each group of four. It is for <see cref="Gathering{T}"/> alone, as it mixes lanes.</summary>
    static abstract TSelf ZipLow(TSelf a, TSelf b);

    /// <summary>Interleaves the last two lanes of each group of four.</summary>
    static abstract TSelf ZipHigh(TSelf a, TSelf b);

    /// <summary>Neither operand may be NaN, on which processors disagree.</summary>
    static abstract TSelf Min(TSelf a, TSelf b);

    /// <inheritdoc cref="Min"/>
    static abstract TSelf Max(TSelf a, TSelf b);

    /// <summary>The minimum of the lanes' bits, read as integers. That also orders floats that are not negative, twice as fast as <see cref="Min"/>.</summary>
    static abstract TSelf Lesser(TSelf a, TSelf b);

    /// <summary>The maximum of the lanes' bits, read as integers.</summary>
    static abstract TSelf Greater(TSelf a, TSelf b);

    static abstract TSelf Abs(TSelf a);

    static abstract TSelf Sqrt(TSelf a);

    static abstract TSelf Select(TSelf mask, TSelf ifSet, TSelf ifClear);

    /// <summary>Converts floats that are whole numbers to integers, which are kept in the lanes' bits.</summary>
    static abstract TSelf ToIntegers(TSelf wholes);

    /// <summary>Multiplies the integers in the lanes' bits.</summary>
    static abstract TSelf MultiplyIntegers(TSelf integers, int times);

    /// <summary>Shifts each lane's <see cref="LaneSets{T}">set</see> up by one, and adds 0 to those in a mask.</summary>
    static abstract TSelf Push(TSelf sets, TSelf mask);

    /// <summary>Keeps only the lowest member of each lane's set.</summary>
    static abstract TSelf LowestMember(TSelf sets);

    /// <summary>The member of each set that has only one. As a float the set is a power of two, whose stored exponent is the member plus 127.</summary>
    static abstract TSelf OnlyMember(TSelf sets);

    static abstract TSelf IsEmpty(TSelf sets);

    static abstract TSelf IsNotEmpty(TSelf sets);

    /// <summary>For skipping work that would change no lane; a result must never depend on it.</summary>
    static abstract bool Any(TSelf mask);

    /// <summary>One bit for each lane of a mask, the first lane's lowest.</summary>
    static abstract uint Bits(TSelf mask);
}

/// <summary>The numbers of lanes that kernels are built for.</summary>
internal static class VectorLanes
{
    public const int Most = 16;

    public static int Widest => (Vector512.IsHardwareAccelerated, Vector256.IsHardwareAccelerated) switch
    {
        (true, _) => 16,
        (_, true) => 8,
        _ => 4,
    };
}
