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

    /// <summary>The place need not be in the list.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Expect<T>(ReadOnlySpan<T> items, int place)
        where T : unmanaged => Expect((byte*)Unsafe.AsPointer(in MemoryMarshal.GetReference(items)) + (nint)place * sizeof(T), sizeof(T));

    /// <inheritdoc cref="Expect{T}(ReadOnlySpan{T}, int)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Expect<T>(T[] items, int place)
        where T : unmanaged => Expect((byte*)Unsafe.AsPointer(in MemoryMarshal.GetArrayDataReference(items)) + (nint)place * sizeof(T), sizeof(T));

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

    /// <summary>Of that item, only the same field.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ExpectAfter<T, TField>(in TField field, int places)
        where T : unmanaged
        where TField : unmanaged => Expect((byte*)Unsafe.AsPointer(in field) + places * sizeof(T), sizeof(TField));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Expect<T>(ReadOnlySpan<T> items)
        where T : unmanaged => ExpectAll((byte*)Unsafe.AsPointer(in MemoryMarshal.GetReference(items)), items.Length * sizeof(T));

    /// <summary>As many items again, after these.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ExpectNext<T>(ReadOnlySpan<T> items)
        where T : unmanaged => ExpectAll((byte*)Unsafe.AsPointer(in MemoryMarshal.GetReference(items)) + items.Length * sizeof(T), items.Length * sizeof(T));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void ExpectAll(byte* first, int size)
    {
        for (int offset = 0; Sse.IsSupported && offset < size; offset += Line)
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
            }

            if (size > 2 * Line)
            {
                Sse.Prefetch0(first + 2 * Line);
            }
        }
    }
}
