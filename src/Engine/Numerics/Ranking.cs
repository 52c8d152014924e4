using System.Runtime.CompilerServices;

namespace DistCrowd.Engine.Numerics;

/// <summary>Finds the least few of many numbers in each lane, by minima and maxima alone. None may be negative.</summary>
internal static class Ranking<T>
    where T : unmanaged, IWide<T>
{
    /// <summary>So many are held in registers during one pass over the numbers.</summary>
    private const int Held = 12;

    /// <summary>How long a list must be to take so many.</summary>
    public static int Room(int wanted) => (wanted + Held - 1) / Held * Held;

    /// <summary>Fills a list with the least numbers in rising order, and then with <see cref="float.MaxValue"/>. The numbers are used up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Sift(Span<T> numbers, Span<T> least)
    {
        for (; least.Length >= Held; least = least[Held..])
        {
            T a = float.MaxValue, b = a, c = a, d = a, e = a, f = a, g = a, h = a, i = a, j = a, k = a, l = a;
            foreach (ref T slot in numbers)
            {
                // Each takes the newcomer or its better, from the last up, so that none waits for another. What falls out is for the next pass.
                T number = slot;
                slot = T.Greater(l, number);
                l = T.Lesser(l, T.Greater(k, number));
                k = T.Lesser(k, T.Greater(j, number));
                j = T.Lesser(j, T.Greater(i, number));
                i = T.Lesser(i, T.Greater(h, number));
                h = T.Lesser(h, T.Greater(g, number));
                g = T.Lesser(g, T.Greater(f, number));
                f = T.Lesser(f, T.Greater(e, number));
                e = T.Lesser(e, T.Greater(d, number));
                d = T.Lesser(d, T.Greater(c, number));
                c = T.Lesser(c, T.Greater(b, number));
                b = T.Lesser(b, T.Greater(a, number));
                a = T.Lesser(a, number);
            }

            (least[0], least[1], least[2], least[3], least[4], least[5]) = (a, b, c, d, e, f);
            (least[6], least[7], least[8], least[9], least[10], least[11]) = (g, h, i, j, k, l);
        }
    }
}
