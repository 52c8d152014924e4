using Orleans.Storage;

namespace DistCrowd.Grains.Storage;

/// <summary>The only kind of grain state that is stored.</summary>
internal sealed class Blob
{
    public byte[] Bytes { get; init; } = [];
}

/// <summary>Stores a blob's bytes as they are; the default would write them as base64 in JSON.</summary>
internal sealed class BlobSerializer : IGrainStorageSerializer
{
    public BinaryData Serialize<T>(T? input) => new(((Blob)(object)input!).Bytes);

    public T Deserialize<T>(BinaryData input) => (T)(object)new Blob { Bytes = input.ToArray() };
}
