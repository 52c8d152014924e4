using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace DistCrowd.Engine.Numerics;

/// <summary>
/// Asks for memory before it is needed. A loop with a long body runs only a few items ahead by itself, and waits at each.
/// These are hints: an address that is past an array's end, or that the collector has just moved, does no harm.
/// </summary>
internal static unsafe class Cache
{
    private const int Line = 64, Ahead = 2048;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Expect<T>(in T item)
        where T : unmanaged => Expect((byte*)Unsafe.AsPointer(in item), sizeof(T));

    /// <summary>An item and the few small ones that follow it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ExpectFrom<T>(in T item)
        where T : unmanaged => Expect((byte*)Unsafe.AsPointer(in item), 3 * Line);

    /// <summary>For a loop that goes through an array in order: the item a dozen or so after this one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ExpectAfter<T>(in T item)
        where T : unmanaged => Expect((byte*)Unsafe.AsPointer(in item) + Ahead, sizeof(T));

    /// <summary>The item so many places after this one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ExpectAfter<T>(in T item, int places)
        where T : unmanaged => Expect((byte*)Unsafe.AsPointer(in item) + places * sizeof(T), sizeof(T));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Expect<T>(ReadOnlySpan<T> items)
        where T : unmanaged
    {
        byte* first = (byte*)Unsafe.AsPointer(in MemoryMarshal.GetReference(items));
        for (int offset = 0; Sse.IsSupported && offset < items.Length * sizeof(T); offset += Line)
        {
            Sse.Prefetch0(first + offset);
        }
    }

    /// <summary>Up to three lines, which is a person.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Expect(byte* first, int size)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(first);
            if (size > Line)
            {
                Sse.Prefetch0(first + Line);
                Sse.Prefetch0(first + 2 * Line);
            }
        }
    }
}
