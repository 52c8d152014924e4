using System.Net;

namespace DistCrowd.Client;

/// <summary>The server turned a request down. The message is the server's own explanation.</summary>
/// <param name="status">The HTTP status.</param>
/// <param name="message">The explanation.</param>
public sealed class DistCrowdException(HttpStatusCode status, string message) : Exception(message)
{
    /// <summary>400 for faulty input, 404 for an unknown run, 409 for what is too late, and so on.</summary>
    public HttpStatusCode Status { get; } = status;
}
