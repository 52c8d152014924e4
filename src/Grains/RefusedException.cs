namespace DistCrowd.Grains;

internal enum Refusal
{
    /// <summary>There is no such run.</summary>
    Unknown,

    /// <summary>The request is faulty in itself.</summary>
    Invalid,

    /// <summary>The request does not fit how the run stands.</summary>
    Conflict,

    /// <summary>The cluster has all the work that it takes.</summary>
    Busy,
}

/// <summary>A request was turned down and has changed nothing. The message is for the user.</summary>
[GenerateSerializer, Alias("refused")]
internal sealed class RefusedException(Refusal reason, string message) : Exception(message)
{
    [Id(0)]
    public Refusal Reason { get; } = reason;

    public static RefusedException NoRun(string run) => new(Refusal.Unknown, $"There is no run \"{run}\".");
}
