using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DistCrowd.Engine.Numerics;

/// <summary>Scratch space that starts on a cache line. In an ordinary array every 512-bit vector straddles two.</summary>
internal readonly struct AlignedBuffer<T>
    where T : unmanaged
{
    private const int CacheLine = 64;

    private readonly byte[] _bytes;
    private readonly int _offset;

    /// <summary>Inlined, its call into the runtime would have a kernel set up a frame for that at every turn.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public AlignedBuffer(int length)
    {
        Length = length;
        _bytes = GC.AllocateArray<byte>(length * Unsafe.SizeOf<T>() + CacheLine, pinned: true);
        _offset = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_bytes, 0) & (CacheLine - 1));
    }

    public int Length { get; }

    public Span<T> Span
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.CreateSpan(ref Unsafe.As<byte, T>(ref _bytes[_offset]), Length);
    }

    /// <summary>So many items of a buffer, which is replaced by an empty and larger one if it is too small or was never made.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<T> Fit(ref AlignedBuffer<T> buffer, int length)
    {
        if ((uint)buffer.Length <= (uint)length)
        {
            buffer = new(2 * length + 1);
        }

        return MemoryMarshal.CreateSpan(ref Unsafe.As<byte, T>(ref buffer._bytes[buffer._offset]), length);
    }
}
