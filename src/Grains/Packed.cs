using DistCrowd.Formats.Storage;

namespace DistCrowd.Grains;

/// <summary>An engine value as MessagePack, for a grain call. Within a silo the bytes are passed without a copy.</summary>
[GenerateSerializer, Immutable, Alias("packed`1")]
internal readonly record struct Packed<T>([property: Id(0)] byte[] Bytes)
{
    public static implicit operator Packed<T>(T value) => new(Packing.Pack(value));

    public T Unpack() => Packing.Unpack<T>(Bytes);
}
