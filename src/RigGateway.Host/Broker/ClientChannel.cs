using System.Buffers;
using System.IO.Pipelines;
using System.Net;
using System.Net.WebSockets;
using System.Security.Cryptography.X509Certificates;
using MQTTnet.Adapter;
using MQTTnet.AspNetCore;
using MQTTnet.Formatter;
using MQTTnet.Packets;
using MQTTnet.Protocol;

namespace RigGateway.Host.Broker;

/// <summary>
/// One client's channel adapter. MQTTnet's own adapter busy-waits on a partial packet and accepts packets of any size;
/// this one closes the connection instead, as it does for a client that stops reading.
/// </summary>
internal sealed partial class ClientChannel(
    PipeReader input, MqttPacketFormatterAdapter formatter, PacketRules rules, ClientWriter writer,
    MessageRouter router, PendingConnections.PendingConnection slot, TimeProvider time, ILogger logger)
    : IMqttChannelAdapter
{
    private bool _isConnected;
    private long _bytesToSkip;
    private bool _isTooLong;

    public PendingConnections.PendingConnection PendingConnection => slot;

    public PacketRules Rules => rules;

    public MqttPacketFormatterAdapter PacketFormatterAdapter => formatter;

    public required EndPoint? RemoteEndPoint { get; init; }

    public EndPoint? LocalEndPoint => null;

    public X509Certificate2? ClientCertificate => null;

    public bool IsSecureConnection => false;

    public long BytesReceived => 0;

    public long BytesSent => 0;

    /// <summary>Null ends the connection.</summary>
    public async Task<MqttPacket?> ReceivePacketAsync(CancellationToken cancellationToken)
    {
        try
        {
            while (true)
            {
                var read = await input.ReadAsync(cancellationToken).AsTask().WaitAsync(
                    rules.IdleTimeout, time, cancellationToken);
                var isSkipping = _bytesToSkip > 0;
                var packet = ReadNextPacket(read.Buffer);
                if (isSkipping || packet is not null)
                {
                    await Task.Delay(rules.GetThrottleDelay(), time, cancellationToken);
                }

                if (packet is not null && rules.ValidatePacket(packet) is { } violation)
                {
                    return DisconnectClient(violation);
                }

                if (TryChangeSubscriptions(packet))
                {
                    // A burst of subscriptions must not hold a thread that another client's Stop needs.
                    await Task.Yield();
                }
                else if (packet is not null || read.IsCompleted || read.IsCanceled)
                {
                    return packet;
                }
            }
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            LogConnectionError(error);
            return DisconnectClient(error switch
            {
                TimeoutException => MqttDisconnectReasonCode.KeepAliveTimeout,
                InvalidDataException when _isTooLong => MqttDisconnectReasonCode.PacketTooLarge,
                InvalidDataException => MqttDisconnectReasonCode.MalformedPacket,
                _ => null,
            });
        }
    }

    public Task SendPacketAsync(MqttPacket packet, CancellationToken cancellationToken)
    {
        if (packet is MqttConnAckPacket { ReasonCode: MqttConnectReasonCode.Success } acknowledgement)
        {
            rules.SetServerLimits(acknowledgement);
            _isConnected = true;
            router.AddClient(writer);
        }

        writer.SendControlPacket(packet);
        return Task.CompletedTask;
    }

    /// <summary>Writes to the client until its outbox is completed or the connection fails.</summary>
    public async Task WritePacketsAsync(PipeWriter output)
    {
        try
        {
            await writer.WritePacketsAsync(output);
        }
        catch (Exception error)
        {
            LogConnectionError(error);
            slot.Abort();
        }
    }

    public Task ConnectAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task DisconnectAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public void ResetStatistics()
    {
    }

    public void Dispose()
    {
    }

    /// <summary>Returns false for any other packet, and before the client is accepted.</summary>
    private bool TryChangeSubscriptions(MqttPacket? packet)
    {
        switch (packet)
        {
            case MqttSubscribePacket subscribe when _isConnected:
                writer.AddSubscriptions(subscribe, router.Snapshots);
                return true;
            case MqttUnsubscribePacket unsubscribe when _isConnected:
                writer.RemoveSubscriptions(unsubscribe);
                return true;
            default:
                return false;
        }
    }

    /// <summary>Sends the disconnect reason to an MQTT 5 client, unless the connection is broken.</summary>
    private MqttPacket? DisconnectClient(MqttDisconnectReasonCode? reason)
    {
        if (reason is { } code && formatter.ProtocolVersion == MqttProtocolVersion.V500)
        {
            // Nothing but CONNACK may come first, and its codes for these reasons are the same.
            writer.SendControlPacket(rules.ClientId is null
                ? new MqttConnAckPacket { ReasonCode = (MqttConnectReasonCode)code }
                : new MqttDisconnectPacket { ReasonCode = code });
        }
        else
        {
            slot.Abort();
        }

        return null;
    }

    // Null until a complete packet is buffered.
    private MqttPacket? ReadNextPacket(ReadOnlySequence<byte> buffered)
    {
        var skipped = Math.Min(_bytesToSkip, buffered.Length);
        (_bytesToSkip, buffered) = (_bytesToSkip - skipped, buffered.Slice(skipped));
        if (PacketHeader.GetPacketLength(buffered) is not { } length
            || buffered.Length < Math.Min(length, PacketHeader.MaxPacketBytes))
        {
            input.AdvanceTo(buffered.Start, buffered.End);
            return null;
        }

        var bytes = buffered.Slice(0, Math.Min(length, PacketHeader.MaxPacketBytes));
        _isTooLong = length > bytes.Length;
        var packet = DecodePacket(bytes) ?? rules.ToStopPacket(PacketHeader.ReadPublishHeader(bytes))
            ?? throw new InvalidDataException("The packet is too long, or is not MQTT.");
        _bytesToSkip = length - bytes.Length;
        input.AdvanceTo(bytes.End);
        return packet;
    }

    private MqttPacket? DecodePacket(ReadOnlySequence<byte> bytes)
    {
        try
        {
            formatter.TryDecode(bytes, out var packet, out _, out _, out _);
            if (packet is MqttPublishPacket publish)
            {
                // It may point into the pipe's buffer.
                publish.Payload = new ReadOnlySequence<byte>(publish.Payload.ToArray());
            }

            return packet;
        }
        catch (Exception error)
        {
            // MQTTnet throws many exception types for a malformed packet.
            LogClientError(LogLevel.Debug, RemoteEndPoint, error);
            return null;
        }
    }

    private void LogConnectionError(Exception error)
    {
        var isExpected = error is IOException or TimeoutException or InvalidDataException or WebSocketException
            or OperationCanceledException or ObjectDisposedException;
        LogClientError(isExpected ? LogLevel.Debug : LogLevel.Error, RemoteEndPoint, error);
    }

    [LoggerMessage("The connection of the MQTT client at {EndPoint} failed")]
    private partial void LogClientError(LogLevel level, EndPoint? endPoint, Exception error);
}
