using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace DistCrowd.Engine.Numerics;

/// <summary>
/// Prefetches memory into the cache. In a loop with a long body the processor looks only a few items ahead by itself, and so waits for each.
/// These are hints: an address that is past an array's end, or that the collector has just moved, does no harm.
/// </summary>
internal static unsafe class Cache
{
    private const int LineBytes = 64, BytesAhead = 2048;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Prefetch<T>(in T item)
        where T : unmanaged => Prefetch((byte*)Unsafe.AsPointer(in item), sizeof(T));

    /// <summary>The index may lie outside the span.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Prefetch<T>(ReadOnlySpan<T> items, int index)
        where T : unmanaged => Prefetch((byte*)Unsafe.AsPointer(in MemoryMarshal.GetReference(items)) + (nint)index * sizeof(T), sizeof(T));

    /// <inheritdoc cref="Prefetch{T}(ReadOnlySpan{T}, int)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Prefetch<T>(T[] items, int index)
        where T : unmanaged => Prefetch((byte*)Unsafe.AsPointer(in MemoryMarshal.GetArrayDataReference(items)) + (nint)index * sizeof(T), sizeof(T));

    /// <summary>An item and the few small ones that follow it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void PrefetchFrom<T>(in T item)
        where T : unmanaged => Prefetch((byte*)Unsafe.AsPointer(in item), 3 * LineBytes);

    /// <summary>For a loop that goes through an array in order: the item a dozen or so after this one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void PrefetchAfter<T>(in T item)
        where T : unmanaged => Prefetch((byte*)Unsafe.AsPointer(in item) + BytesAhead, sizeof(T));

    /// <summary>The item so many places after this one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void PrefetchAfter<T>(in T item, int places)
        where T : unmanaged => Prefetch((byte*)Unsafe.AsPointer(in item) + places * sizeof(T), sizeof(T));

    /// <summary>One field of the item so many places after this field's own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void PrefetchAfter<T, TField>(in TField field, int places)
        where T : unmanaged
        where TField : unmanaged => Prefetch((byte*)Unsafe.AsPointer(in field) + places * sizeof(T), sizeof(TField));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Prefetch<T>(ReadOnlySpan<T> items)
        where T : unmanaged => PrefetchAll((byte*)Unsafe.AsPointer(in MemoryMarshal.GetReference(items)), items.Length * sizeof(T));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void PrefetchAll(byte* first, int size)
    {
        for (int offset = 0; Sse.IsSupported && offset < size; offset += LineBytes)
        {
            Sse.Prefetch0(first + offset);
        }
    }

    /// <summary>At most three cache lines, which is enough for a <c>Person</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Prefetch(byte* first, int size)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(first);
            if (size > LineBytes)
            {
                Sse.Prefetch0(first + LineBytes);
            }

            if (size > 2 * LineBytes)
            {
                Sse.Prefetch0(first + 2 * LineBytes);
            }
        }
    }
}
