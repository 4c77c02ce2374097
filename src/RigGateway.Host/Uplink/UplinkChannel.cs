using System.Buffers;
using System.Net;
using System.Security.Cryptography.X509Certificates;
using MQTTnet;
using MQTTnet.Adapter;
using MQTTnet.Channel;
using MQTTnet.Diagnostics.Logger;
using MQTTnet.Formatter;
using MQTTnet.Implementations;
using RigGateway.Host.Broker;

namespace RigGateway.Host.Uplink;

/// <summary>
/// The uplink's channel, which enforces the packet size limit: an oversized stop is forwarded with an empty payload,
/// and any other oversized packet is skipped. The limit is not advertised, as the broker would then discard the stop.
/// </summary>
internal sealed class UplinkChannel(IMqttChannel socket, string stopTopic) : IMqttChannel
{
    private readonly byte[] _packet = new byte[PacketHeader.MaxPacketBytes];
    private ReadOnlyMemory<byte> _unread;
    private int _bytesToSkip;

    public X509Certificate2 ClientCertificate => socket.ClientCertificate;

    public EndPoint RemoteEndPoint => socket.RemoteEndPoint;

    public EndPoint LocalEndPoint => socket.LocalEndPoint;

    public bool IsSecureConnection => socket.IsSecureConnection;

    public Task ConnectAsync(CancellationToken cancellationToken) => socket.ConnectAsync(cancellationToken);

    public Task DisconnectAsync(CancellationToken cancellationToken) => socket.DisconnectAsync(cancellationToken);

    public Task WriteAsync(ReadOnlySequence<byte> buffer, bool isEndOfPacket, CancellationToken cancellationToken) =>
        socket.WriteAsync(buffer, isEndOfPacket, cancellationToken);

    public async Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken)
    {
        while (_unread.IsEmpty)
        {
            _unread = await ReadPacketAsync(cancellationToken);
        }

        count = Math.Min(count, _unread.Length);
        _unread[..count].CopyTo(buffer.AsMemory(offset));
        _unread = _unread[count..];
        return count;
    }

    public void Dispose() => socket.Dispose();

    // Empty for one that is skipped.
    private async Task<ReadOnlyMemory<byte>> ReadPacketAsync(CancellationToken cancellationToken)
    {
        while (_bytesToSkip > 0)
        {
            _bytesToSkip -= await ReadBytesAsync(0, Math.Min(_bytesToSkip, _packet.Length), cancellationToken);
        }

        var (read, length) = (0, (int?)null);
        while (read < Math.Min(length ?? int.MaxValue, _packet.Length))
        {
            read += await ReadBytesAsync(
                read, length is { } total ? Math.Min(total, _packet.Length) - read : 1, cancellationToken);
            length ??= PacketHeader.GetPacketLength(new(_packet, 0, read));
        }

        _bytesToSkip = length!.Value - read;
        if (_bytesToSkip == 0)
        {
            return _packet.AsMemory(0, read);
        }

        return PacketHeader.ReadPublishHeader(new(_packet)) is { } publish && publish.Topic == stopTopic
            ? CreateFormatter().Encode(publish).ToArray()
            : default;
    }

    private async Task<int> ReadBytesAsync(int offset, int maxCount, CancellationToken cancellationToken) =>
        await socket.ReadAsync(_packet, offset, maxCount, cancellationToken) is > 0 and var count
            ? count
            : throw new EndOfStreamException();

    private static MqttPacketFormatterAdapter CreateFormatter() =>
        new(MqttProtocolVersion.V500, new MqttBufferWriter(1024, PacketHeader.MaxPacketBytes));

    internal sealed class Factory(string stopTopic) : IMqttClientAdapterFactory
    {
        public IMqttChannelAdapter CreateClientAdapter(
            MqttClientOptions options, MqttPacketInspector? packetInspector, IMqttNetLogger logger) =>
            new MqttChannelAdapter(
                new UplinkChannel(new MqttTcpChannel(options), stopTopic), CreateFormatter(), logger);
    }
}
