using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using RigGateway.Host.Settings;

namespace RigGateway.Host.Run;

/// <summary>
/// The listening sockets, taken before anything else starts, so that a port in use stops the start cleanly.
/// </summary>
internal sealed class BoundPorts : IDisposable
{
    private const int SendBufferBytes = 64 * 1024;
    private const int PortsToTry = 20;
    private const int DefaultHttpsPort = 8443, DefaultMqttsPort = 8883;

    private readonly Dictionary<int, Socket> _socketByPort = [];

    public BoundPorts(GatewaySettings settings)
    {
        Http = AddSocket(BindPort(settings.Listen, settings.HttpPort, new("http_port"), settings.OpenBrowser));
        Mqtt = AddSocket(BindPort(settings.Listen, settings.MqttPort, new("mqtt_port"), settings.OpenBrowser));
        if (settings.HasOwnCertificate)
        {
            Https = AddSocket(BindTlsPort(settings.HttpsPort, DefaultHttpsPort, new("https_port")));
            Mqtts = AddSocket(BindTlsPort(settings.MqttsPort, DefaultMqttsPort, new("mqtts_port")));
        }

        // Another broker or gateway on the default port must not keep the rig from starting.
        Socket BindTlsPort(int? configuredPort, int defaultPort, FieldMessage flag) =>
            BindPort(settings.Listen, configuredPort ?? defaultPort, flag, orNextFree: configuredPort is null);
    }

    public int Http { get; }

    public int Mqtt { get; }

    public int? Https { get; }

    public int? Mqtts { get; }

    public Socket GetSocket(EndPoint endPoint) => _socketByPort[((IPEndPoint)endPoint).Port];

    public void Dispose()
    {
        foreach (var socket in _socketByPort.Values)
        {
            socket.Dispose();
        }
    }

    private int AddSocket(Socket socket)
    {
        var port = ((IPEndPoint)socket.LocalEndPoint!).Port;
        _socketByPort.Add(port, socket);
        return port;
    }

    private static Socket BindPort(IPAddress address, int port, FieldMessage flag, bool orNextFree)
    {
        var endPoint = new IPEndPoint(address, port);
        try
        {
            return orNextFree ? ListenOnNextFreePort(address, port) : CreateListener(endPoint);
        }
        catch (SocketException error)
        {
            throw error.SocketErrorCode switch
            {
                SocketError.AddressAlreadyInUse => new LocalizedIOException(SystemMessages.PortInUse(port, flag)),
                SocketError.AddressNotAvailable => new ValidationException("not-our-address",
                    SystemMessages.NotOurAddress($"{address}")),
                _ => new LocalizedIOException(SystemMessages.CannotListen($"{endPoint}", error.Message, flag)),
            };
        }
    }

    // A browser keeps a student's work under the page's port, so the same one should come up at each start.
    private static Socket ListenOnNextFreePort(IPAddress address, int preferredPort)
    {
        foreach (var port in Enumerable.Range(preferredPort, PortsToTry).Where(port => port <= IPEndPoint.MaxPort))
        {
            try
            {
                return CreateListener(new IPEndPoint(address, port));
            }
            catch (SocketException error)
                when (error.SocketErrorCode is SocketError.AddressAlreadyInUse or SocketError.AccessDenied)
            {
                // Windows denies access to the ranges that it keeps for virtual machines.
            }
        }

        return CreateListener(new IPEndPoint(address, 0));
    }

    private static Socket CreateListener(IPEndPoint endPoint)
    {
        var socket = SocketTransportOptions.CreateDefaultBoundListenSocket(endPoint);

        // Connections inherit it. The kernel would otherwise hold megabytes, minutes of samples, for a stalled client.
        socket.SendBufferSize = SendBufferBytes;
        socket.Listen(512);
        return socket;
    }
}
