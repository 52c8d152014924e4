using System.Runtime.CompilerServices;

namespace DistCrowd.Engine.Numerics;

/// <summary>The least few of many numbers in each lane, found by minima and maxima alone and held in registers. None may be negative.</summary>
internal struct Ranking<T>
    where T : unmanaged, IWide<T>
{
    public const int Held = 12;

    private T _a, _b, _c, _d, _e, _f, _g, _h, _i, _j, _k, _l;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Ranking() => _a = _b = _c = _d = _e = _f = _g = _h = _i = _j = _k = _l = float.MaxValue;

    /// <summary>How long a list must be to take so many.</summary>
    public static int Room(int wanted) => (wanted + Held - 1) / Held * Held;

    /// <summary>Fills a list with the least numbers in rising order, and then with <see cref="float.MaxValue"/>. The numbers are used up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Sift(Span<T> numbers, Span<T> least)
    {
        for (; least.Length >= Held; least = least[Held..])
        {
            var ranking = new Ranking<T>();
            foreach (ref T slot in numbers)
            {
                // What falls out is for the next pass.
                (T number, slot) = (slot, T.Greater(ranking._l, slot));
                ranking.Offer(number);
            }

            ranking.CopyTo(least);
        }
    }

    /// <summary>Each place takes the newcomer or its better, from the last up, so that none waits for another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Offer(T number)
    {
        _l = T.Lesser(_l, T.Greater(_k, number));
        _k = T.Lesser(_k, T.Greater(_j, number));
        _j = T.Lesser(_j, T.Greater(_i, number));
        _i = T.Lesser(_i, T.Greater(_h, number));
        _h = T.Lesser(_h, T.Greater(_g, number));
        _g = T.Lesser(_g, T.Greater(_f, number));
        _f = T.Lesser(_f, T.Greater(_e, number));
        _e = T.Lesser(_e, T.Greater(_d, number));
        _d = T.Lesser(_d, T.Greater(_c, number));
        _c = T.Lesser(_c, T.Greater(_b, number));
        _b = T.Lesser(_b, T.Greater(_a, number));
        _a = T.Lesser(_a, number);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void CopyTo(Span<T> least)
    {
        (least[11], least[10], least[9], least[8], least[7], least[6]) = (_l, _k, _j, _i, _h, _g);
        (least[5], least[4], least[3], least[2], least[1], least[0]) = (_f, _e, _d, _c, _b, _a);
    }
}
