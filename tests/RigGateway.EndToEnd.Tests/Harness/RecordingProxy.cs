using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Threading.Channels;

namespace RigGateway.EndToEnd.Tests.Harness;

internal sealed record RecordedConnection(ConcurrentQueue<byte[]> FromClient, ConcurrentQueue<byte[]> FromServer);

/// <summary>A TCP proxy on loopback that records every byte, and can delay them as a slow network does.</summary>
internal sealed class RecordingProxy : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource _disposed = new();
    private readonly int _targetPort;

    public RecordingProxy(int targetPort)
    {
        _targetPort = targetPort;
        _listener.Start();
        _ = AcceptConnectionsAsync(_disposed.Token);
    }

    public int Port => ((IPEndPoint)_listener.LocalEndpoint).Port;

    public ConcurrentQueue<RecordedConnection> Connections { get; } = [];

    /// <summary>The delay of the bytes from the client.</summary>
    public TimeSpan UpstreamDelay { get; set; }

    public void Dispose()
    {
        _disposed.Cancel();
        _disposed.Dispose();
        _listener.Dispose();
    }

    private async Task AcceptConnectionsAsync(CancellationToken cancellationToken)
    {
        while (true)
        {
            _ = ForwardConnectionAsync(await _listener.AcceptTcpClientAsync(cancellationToken), cancellationToken);
        }
    }

    private async Task ForwardConnectionAsync(TcpClient client, CancellationToken cancellationToken)
    {
        using (client)
        using (var server = new TcpClient())
        {
            await server.ConnectAsync(IPAddress.Loopback, _targetPort, cancellationToken);
            var recorded = new RecordedConnection([], []);
            Connections.Enqueue(recorded);
            await Task.WhenAny(
                CopyBytesAsync(client.GetStream(), server.GetStream(), recorded.FromClient, () => UpstreamDelay),
                CopyBytesAsync(server.GetStream(), client.GetStream(), recorded.FromServer, () => TimeSpan.Zero),
                Task.Delay(Timeout.Infinite, cancellationToken));
        }
    }

    private static async Task CopyBytesAsync(
        Stream source, Stream destination, ConcurrentQueue<byte[]> record, Func<TimeSpan> getDelay)
    {
        var pending = System.Threading.Channels.Channel.CreateUnbounded<(byte[] Bytes, Task Due)>();
        var writing = WriteWhenDueAsync(pending.Reader, destination);
        var buffer = new byte[16 * 1024];
        while (await source.ReadAsync(buffer) is > 0 and var count)
        {
            record.Enqueue(buffer[..count]);
            pending.Writer.TryWrite((buffer[..count], Task.Delay(getDelay())));
        }

        pending.Writer.Complete();
        await writing;
    }

    private static async Task WriteWhenDueAsync(ChannelReader<(byte[] Bytes, Task Due)> pending, Stream destination)
    {
        await foreach (var (bytes, due) in pending.ReadAllAsync())
        {
            await due;
            await destination.WriteAsync(bytes);
        }
    }
}
