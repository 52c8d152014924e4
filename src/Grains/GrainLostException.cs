namespace DistCrowd.Grains;

/// <summary>A grain was called that does not hold the tick asked of it: Orleans brings a lost grain back empty, and without an error.</summary>
[GenerateSerializer, Alias("grain-lost")]
internal sealed class GrainLostException(string message) : Exception(message);
