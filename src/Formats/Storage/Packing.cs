using System.Buffers;
using System.Buffers.Binary;
using System.IO.Compression;
using System.Numerics;
using System.Runtime.InteropServices;
using MessagePack;
using MessagePack.Resolvers;

namespace DistCrowd.Formats.Storage;

/// <summary>MessagePack for messages, and for what is stored the same behind a version and a checksum.</summary>
internal static class Packing
{
    private const byte Version = 1;
    private const int Header = 1 + sizeof(uint);
    private const int Large = 100_000, LargestBuffer = 4 << 20;

    [ThreadStatic]
    private static ArrayBufferWriter<byte>? _buffer;

    private static readonly MessagePackSerializerOptions Options = StandardResolverAllowPrivate.Options;

    /// <summary>Keeps those of a region's size. The shared pool would also hold on to those of a whole crowd, which are needed once.</summary>
    public static ArrayPool<byte> Buffers { get; } = ArrayPool<byte>.Create(LargestBuffer, maxArraysPerBucket: Environment.ProcessorCount);

    public static byte[] Pack<T>(T value) => MessagePackSerializer.Serialize(value, Options);

    public static T Unpack<T>(ReadOnlyMemory<byte> bytes) => MessagePackSerializer.Deserialize<T>(bytes, Options);

    public static byte[] Seal<T>(T value)
    {
        // A thread packs in one buffer, as a large crowd's checkpoint would otherwise leave as much garbage as it stores.
        var buffer = _buffer ??= new();
        buffer.ResetWrittenCount();
        MessagePackSerializer.Serialize(buffer, value, Options);

        // A large value waits for the store while the run goes on, and each collection would copy it meanwhile.
        byte[] sealedUp = GC.AllocateUninitializedArray<byte>(Header + buffer.WrittenCount, pinned: buffer.WrittenCount > Large);
        sealedUp[0] = Version;
        buffer.WrittenSpan.CopyTo(sealedUp.AsSpan(Header));
        _buffer = buffer.Capacity > LargestBuffer ? null : buffer;
        BinaryPrimitives.WriteUInt32LittleEndian(sealedUp.AsSpan(1), Checksum(sealedUp.AsSpan(Header)));
        return sealedUp;
    }

    /// <summary>Throws <see cref="InvalidDataException"/> if the bytes are damaged or from a later release.</summary>
    public static T Unseal<T>(byte[] bytes, string what)
    {
        if (bytes.Length < Header || BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(1)) != Checksum(bytes.AsSpan(Header)))
        {
            throw new InvalidDataException($"{what} is damaged: its checksum does not match.");
        }

        if (bytes[0] > Version)
        {
            throw new InvalidDataException($"{what} has format version {bytes[0]}, and this DistCrowd reads up to {Version}.");
        }

        var value = Unpack<T>(bytes.AsMemory(Header));
        (value as IUpgradable)?.Upgrade(bytes.AsMemory(Header));
        return value;
    }

    /// <summary>CRC-32C.</summary>
    public static uint Checksum(ReadOnlySpan<byte> bytes)
    {
        uint sum = uint.MaxValue;
        foreach (ulong word in MemoryMarshal.Cast<byte, ulong>(bytes))
        {
            sum = BitOperations.Crc32C(sum, word);
        }

        foreach (byte last in bytes[(bytes.Length & ~7)..])
        {
            sum = BitOperations.Crc32C(sum, last);
        }

        return ~sum;
    }

    /// <summary>Brotli, at a quality that costs the run little.</summary>
    public static byte[] Compress(ReadOnlySpan<byte> bytes)
    {
        var buffer = Buffers.Rent(BrotliEncoder.GetMaxCompressedLength(bytes.Length) + bytes.Length / 8 + 64);
        byte[] compressed = BrotliEncoder.TryCompress(bytes, buffer, out int length, quality: 1, window: 20)
            ? buffer[..length]
            : throw new InvalidOperationException("Compression failed.");
        Buffers.Return(buffer);
        return compressed;
    }

    public static byte[] Expand(ReadOnlySpan<byte> compressed, int length)
    {
        var bytes = new byte[length];
        Expand(compressed, bytes);
        return bytes;
    }

    public static void Expand(ReadOnlySpan<byte> compressed, Span<byte> bytes)
    {
        if (!BrotliDecoder.TryDecompress(compressed, bytes, out int written) || written != bytes.Length)
        {
            throw new InvalidDataException("Compressed data is damaged.");
        }
    }
}
