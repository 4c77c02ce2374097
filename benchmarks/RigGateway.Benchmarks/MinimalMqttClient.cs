using System.Net;
using System.Net.Sockets;
using System.Net.WebSockets;
using System.Text;
using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.Benchmarks;

internal delegate void PublishHandler(ReadOnlySpan<byte> topic, ReadOnlySpan<byte> payload, double seconds);

/// <summary>
/// The least of an MQTT 3.1.1 client, so that hundreds of them measure the broker and not themselves.
/// </summary>
internal sealed class MinimalMqttClient(Stream stream) : IDisposable
{
    public static async Task<MinimalMqttClient> ConnectAsync(int port, bool webSocket = false, string? user = null)
    {
        var stream = webSocket ? await OpenWebSocketAsync(port) : await OpenTcpAsync(port);
        byte[] login = user is null ? [] : [.. EncodeString(user), .. EncodeString(Mosquitto.Password)];
        await stream.WriteAsync(
            EncodePacket(
                0x10,
                [
                    .. EncodeString("MQTT"), 4, (byte)(user is null ? 0x02 : 0xC2), 0, 0,
                    .. EncodeString($"{Guid.NewGuid():N}"),
                    .. login,
                ]));
        var response = new byte[4];
        await stream.ReadExactlyAsync(response);
        return response[3] == 0
            ? new MinimalMqttClient(stream)
            : throw new IOException($"The broker refused with code {response[3]}.");
    }

    public async Task SubscribeAsync(string filter, PublishHandler onPublish)
    {
        await stream.WriteAsync(EncodePacket(0x82, [0, 1, .. EncodeString(filter), 0]));
        _ = ReceiveLoopAsync(onPublish);
    }

    public void PublishMessage(string topic, byte[] payload) =>
        stream.Write(EncodePacket(0x30, [.. EncodeString(topic), .. payload]));

    public void Dispose() => stream.Dispose();

    private static async Task<Stream> OpenTcpAsync(int port)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        await socket.ConnectAsync(IPAddress.Loopback, port);
        return new NetworkStream(socket, ownsSocket: true);
    }

    private static async Task<Stream> OpenWebSocketAsync(int port)
    {
        var socket = new ClientWebSocket { Options = { Proxy = null } };
        socket.Options.AddSubProtocol("mqtt");
        await socket.ConnectAsync(new Uri($"ws://127.0.0.1:{port}/mqtt"), CancellationToken.None);
        return WebSocketStream.Create(socket, WebSocketMessageType.Binary, closeTimeout: TimeSpan.Zero);
    }

    private static byte[] EncodeString(string text) => [0, (byte)text.Length, .. Encoding.ASCII.GetBytes(text)];

    // Every packet here is under 16 KiB, so its length takes two bytes at most.
    private static byte[] EncodePacket(byte kind, byte[] body) =>
        body.Length < 128
            ? [kind, (byte)body.Length, .. body]
            : [kind, (byte)(body.Length | 0x80), (byte)(body.Length >> 7), .. body];

    // Gives the number of bytes that were whole packets.
    private static int DispatchPackets(ReadOnlySpan<byte> bytes, PublishHandler onPublish)
    {
        var (rest, now) = (bytes.Length, Posix.Now);
        while (bytes.Length > 2)
        {
            var (start, length) = bytes[1] < 128 ? (2, bytes[1]) : (3, bytes[1] - 128 + (bytes[2] << 7));
            if (start + length > bytes.Length)
            {
                break;
            }

            if (bytes[0] >> 4 == 3)
            {
                var body = bytes.Slice(start, length);
                onPublish(body.Slice(2, body[1]), body[(2 + body[1])..], now);
            }

            bytes = bytes[(start + length)..];
        }

        return rest - bytes.Length;
    }

    private async Task ReceiveLoopAsync(PublishHandler onPublish)
    {
        var (buffer, held) = (new byte[32 * 1024], 0);
        while (await stream.ReadAsync(buffer.AsMemory(held)) is > 0 and var read)
        {
            var used = DispatchPackets(buffer.AsSpan(0, held + read), onPublish);
            held += read - used;
            Array.Copy(buffer, used, buffer, 0, held);
        }
    }
}
