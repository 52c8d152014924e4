using CsCheck;

namespace DistCrowd.Support;

/// <summary>Property-based tests that try the same cases on every run.</summary>
internal static class Property
{
    /// <summary>CsCheck's own seed fixes only its first case, so each case gets a generator state of its own.</summary>
    public static void Holds<T>(Gen<T> cases, int count, Action<T> assert)
    {
        for (uint i = 0; i < count; i++)
        {
            cases.Sample(assert, seed: new PCG(i, 0x9E3779B97F4A7C15 * (i + 1)).ToString(), iter: 1, threads: 1);
        }
    }
}
