using System.Net;
using System.Net.Sockets;
using DistCrowd.Engine.Scenarios;

namespace DistCrowd.Silo.Clustering;

/// <summary>Finds the address on which a silo listens for the others, and makes sure that it can.</summary>
internal static class SiloEndpoint
{
    public static IPEndPoint Of(ClusterSettings settings)
    {
        var address = Resolve(settings.Advertise ?? "127.0.0.1");
        bool isLoopback = IPAddress.IsLoopback(address);
        if (address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any))
        {
            throw new BadInputException(default, $"--advertise must be the one address at which other silos reach this one, not {address}.");
        }

        if (!isLoopback && settings.Tls is null)
        {
            throw new BadInputException(default, $"a silo on {address} needs --silo-tls: without certificates, anybody who reaches its port could join the cluster.");
        }

        var wanted = new IPEndPoint(address, settings.Port ?? ClusterSettings.UsualPort);
        try
        {
            return Probe(wanted);
        }
        catch (SocketException e)
        {
            return isLoopback && settings.Port is null
                ? Probe(new(address, 0))
                : throw new IOException($"this silo cannot listen on {wanted} (--advertise, --silo-port): {e.Message}.", e);
        }
    }

    private static IPAddress Resolve(string name)
    {
        try
        {
            return IPAddress.TryParse(name, out var address) ? address : Dns.GetHostAddresses(name).OrderBy(found => found.AddressFamily).First();
        }
        catch (Exception e) when (e is SocketException or ArgumentException or InvalidOperationException)
        {
            throw new BadInputException(default, $"--advertise: \"{name}\" is neither an IP address nor the name of one.");
        }
    }

    private static IPEndPoint Probe(IPEndPoint endpoint)
    {
        using var socket = new Socket(endpoint.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        socket.Bind(endpoint);
        socket.Listen();
        return (IPEndPoint)socket.LocalEndPoint!;
    }
}
