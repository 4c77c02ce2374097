using MQTTnet;
using MQTTnet.Packets;
using MQTTnet.Protocol;

namespace RigGateway.Host.Broker;

/// <summary>One client's topic filters. One thread may change it while others read it.</summary>
internal sealed class SubscriptionTable
{
    public const int Capacity = 64;

    private volatile Subscription[] _subscriptions = [];

    public bool Contains(string filter) => Array.Exists(_subscriptions, other => other.Filter == filter);

    /// <summary>
    /// Adds or replaces a subscription, or returns the reason why it is rejected. It grants only QoS 0, because a
    /// stalled subscriber at a higher level would need an unbounded queue.
    /// </summary>
    /// <param name="identifier">The subscription identifier, or 0 for none.</param>
    public MqttSubscribeReasonCode Add(string filter, uint identifier = 0, bool retainAsPublished = false)
    {
        if (!IsValidFilter(filter))
        {
            return MqttSubscribeReasonCode.TopicFilterInvalid;
        }

        var others = Array.FindAll(_subscriptions, other => other.Filter != filter);
        if (others.Length == Capacity)
        {
            return MqttSubscribeReasonCode.QuotaExceeded;
        }

        _subscriptions = [.. others, new(filter, identifier, retainAsPublished)];
        return MqttSubscribeReasonCode.GrantedQoS0;
    }

    public MqttUnsubscribeReasonCode Remove(string filter)
    {
        if (!Contains(filter))
        {
            return MqttUnsubscribeReasonCode.NoSubscriptionExisted;
        }

        _subscriptions = Array.FindAll(_subscriptions, other => other.Filter != filter);
        return MqttUnsubscribeReasonCode.Success;
    }

    public bool IsSubscribed(string topic)
    {
        foreach (var subscription in _subscriptions)
        {
            if (subscription.Matches(topic))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Creates one packet for all the matching subscriptions. Returns null if there is none.</summary>
    public MqttPublishPacket? CreatePacket(Publication message)
    {
        MqttPublishPacket? packet = null;
        foreach (var subscription in _subscriptions.AsSpan())
        {
            if (!subscription.Matches(message.Topic))
            {
                continue;
            }

            packet ??= new MqttPublishPacket
            {
                Topic = message.Topic,
                PayloadSegment = message.Payload.Value,
                CorrelationData = message.CorrelationData,
            };
            packet.Retain |= message.IsSnapshot || (message.IsState && subscription.RetainAsPublished);
            if (subscription.Identifier != 0)
            {
                (packet.SubscriptionIdentifiers ??= []).Add(subscription.Identifier);
            }
        }

        return packet;
    }

    /// <summary>A wildcard must be a whole level, and <c>#</c> must be the last (MQTT 5, section 4.7.1).</summary>
    private static bool IsValidFilter(string filter)
    {
        if (filter.Length is 0 or > PacketRules.MaxTopicLength || filter.Contains('\0'))
        {
            return false;
        }

        var levels = filter.Split('/');
        return !levels.SkipLast(1).Contains("#")
            && levels.All(level => level is "+" or "#" || !level.AsSpan().ContainsAny('+', '#'));
    }

    private sealed record Subscription(string Filter, uint Identifier, bool RetainAsPublished)
    {
        public bool Matches(string topic) =>
            MqttTopicFilterComparer.Compare(topic, Filter) == MqttTopicFilterCompareResult.IsMatch;
    }
}
