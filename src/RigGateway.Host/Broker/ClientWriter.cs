using System.Buffers;
using System.Collections.Concurrent;
using System.IO.Pipelines;
using MQTTnet.Formatter;
using MQTTnet.Packets;
using MQTTnet.Protocol;

namespace RigGateway.Host.Broker;

/// <summary>The sending side of one client: its subscriptions, its queues and the loop that writes them.</summary>
/// <param name="abort">Closes the connection.</param>
internal sealed class ClientWriter(
    MqttPacketFormatterAdapter formatter, PacketRules rules, Outbox outbox, Action abort, TimeProvider time)
{
    private const int MaxBytesPerWrite = 16 * 1024;
    private static readonly TimeSpan WriteTimeout = TimeSpan.FromSeconds(10);

    // It orders a subscription's snapshots with the router's messages.
    private readonly Lock _lock = new();
    private readonly SubscriptionTable _subscriptions = new();
    private readonly ConcurrentQueue<MqttPacket> _controlPackets = [];
    private bool _needsFlush;

    /// <summary>A control packet is sent before the queued messages, and is never dropped.</summary>
    public void SendControlPacket(MqttPacket packet)
    {
        _controlPackets.Enqueue(packet);
        outbox.Flush();
        if (_controlPackets.Count > Outbox.Capacity)
        {
            abort();
        }
    }

    /// <summary>Returns false if the client is not subscribed. Only the router calls it.</summary>
    public bool TryEnqueueMessage(Publication message)
    {
        lock (_lock)
        {
            if (!_subscriptions.IsSubscribed(message.Topic))
            {
                return false;
            }

            outbox.Add(message);
            _needsFlush = true;
            return true;
        }
    }

    /// <summary>Writes the messages that the router has enqueued, unless the client is behind.</summary>
    public void FlushMessages()
    {
        if (_needsFlush)
        {
            _needsFlush = false;
            outbox.Flush();
        }
    }

    /// <param name="snapshots">The retained messages. It is enumerated after the filters have been added.</param>
    public void AddSubscriptions(MqttSubscribePacket packet, IEnumerable<Publication> snapshots)
    {
        var acknowledgement = new MqttSubAckPacket { PacketIdentifier = packet.PacketIdentifier, ReasonCodes = [] };
        var snapshotFilters = new SubscriptionTable();
        foreach (var filter in packet.TopicFilters)
        {
            var needsSnapshots = filter.RetainHandling == MqttRetainHandling.SendAtSubscribe
                || (filter.RetainHandling == MqttRetainHandling.SendAtSubscribeIfNewSubscriptionOnly
                    && !_subscriptions.Contains(filter.Topic));
            var reasonCode = _subscriptions.Add(filter.Topic, packet.SubscriptionIdentifier, filter.RetainAsPublished);
            acknowledgement.ReasonCodes.Add(reasonCode);
            if (needsSnapshots && reasonCode == MqttSubscribeReasonCode.GrantedQoS0)
            {
                snapshotFilters.Add(filter.Topic);
            }
        }

        SendControlPacket(acknowledgement);
        lock (_lock)
        {
            foreach (var snapshot in snapshots.Where(snapshot => snapshotFilters.IsSubscribed(snapshot.Topic)))
            {
                outbox.Add(snapshot);
            }
        }

        outbox.Flush();
    }

    public void RemoveSubscriptions(MqttUnsubscribePacket packet) => SendControlPacket(new MqttUnsubAckPacket
    {
        PacketIdentifier = packet.PacketIdentifier,
        ReasonCodes = packet.TopicFilters.ConvertAll(_subscriptions.Remove),
    });

    /// <summary>Writes the queued packets at each flush, until the outbox is completed.</summary>
    /// <exception cref="TimeoutException">The client has stopped reading.</exception>
    public async Task WritePacketsAsync(PipeWriter output)
    {
        while (await outbox.WaitForFlushAsync().ConfigureAwait(false))
        {
            while (EncodePackets(output) > 0)
            {
                var flush = output.FlushAsync();
                _ = flush.IsCompleted ? await flush : await flush.AsTask().WaitAsync(WriteTimeout, time);
            }
        }
    }

    /// <summary>Returns the number of bytes written.</summary>
    private int EncodePackets(PipeWriter output)
    {
        var byteCount = 0;
        while (byteCount < MaxBytesPerWrite && DequeuePacket() is { } packet)
        {
            var bytes = formatter.Encode(packet);
            if (bytes.Length <= rules.MaxOutgoingBytes)
            {
                byteCount += bytes.Length;
                output.Write(bytes.Packet);
                foreach (var part in bytes.Payload)
                {
                    output.Write(part.Span);
                }
            }

            formatter.Cleanup();
        }

        return byteCount;
    }

    private MqttPacket? DequeuePacket()
    {
        if (_controlPackets.TryDequeue(out var control))
        {
            return control;
        }

        while (outbox.DequeueMessage() is { } message)
        {
            if (_subscriptions.CreatePacket(message) is { } packet)
            {
                return packet;
            }
        }

        return null;
    }
}
