using MQTTnet.Packets;
using MQTTnet.Protocol;
using RigGateway.Host.Access;
using RigGateway.Rig.Commands;

namespace RigGateway.Host.Broker;

/// <summary>Limits the memory and work that one client can cause, before the broker receives its packets.</summary>
internal sealed class PacketRules(string stopTopic, TimeProvider time)
{
    public const int MaxTopicLength = 256;
    private const int MaxTopicAlias = 16;

    private readonly HashSet<ushort> _aliases = [];
    private readonly TokenBucket _packets = new(perSecond: 500, burst: 1000, time);
    private bool _stopHasAlias;
    private string? _assignedId;

    /// <summary>The client id, as sent or assigned; null before its CONNECT.</summary>
    public string? ClientId { get; private set; }

    public long MaxOutgoingBytes { get; private set; } = long.MaxValue;

    public TimeSpan IdleTimeout { get; private set; } = Timeout.InfiniteTimeSpan;

    public TimeSpan GetThrottleDelay() => _packets.AcquireToken();

    /// <summary>Returns the undecodable publish if it may be a stop; otherwise null.</summary>
    public MqttPublishPacket? ToStopPacket(MqttPublishPacket? publish)
    {
        if (publish is { Topic: "" } && _stopHasAlias)
        {
            publish.Topic = stopTopic;
        }

        return publish?.Topic == stopTopic ? publish : null;
    }

    /// <summary>Advertises this broker's limits to an MQTT 5 client, instead of the library's.</summary>
    public void SetServerLimits(MqttConnAckPacket acknowledgement) =>
        (acknowledgement.AssignedClientIdentifier, acknowledgement.TopicAliasMaximum,
            acknowledgement.MaximumPacketSize) =
        (_assignedId, MaxTopicAlias, PacketHeader.MaxPacketBytes);

    /// <summary>Rewrites the packet as needed. Returns the reason if the client must be disconnected.</summary>
    public MqttDisconnectReasonCode? ValidatePacket(MqttPacket packet)
    {
        switch (packet)
        {
            case MqttConnectPacket when ClientId is not null:
                return MqttDisconnectReasonCode.ProtocolError;
            case MqttConnectPacket connect:
                NormalizeConnect(connect);
                return null;
            case MqttSubscribePacket subscribe:
                return subscribe.TopicFilters.Count > 2 * SubscriptionTable.Capacity
                    ? MqttDisconnectReasonCode.QuotaExceeded
                    : null;
            case MqttPublishPacket stop when stop.Topic == stopTopic || (stop.Topic is "" or null && _stopHasAlias):
                if (ValidatePublish(stop) is not null)
                {
                    (stop.Topic, stop.TopicAlias) = (stopTopic, 0);
                    (stop.ResponseTopic, stop.CorrelationData) = (null, null);
                    stop.QualityOfServiceLevel =
                        (MqttQualityOfServiceLevel)Math.Min((int)stop.QualityOfServiceLevel, 2);
                }

                _stopHasAlias |= stop.TopicAlias > 0;
                return null;
            case MqttPublishPacket publish:
                return ValidatePublish(publish);
            default:
                return null;
        }
    }

    private void NormalizeConnect(MqttConnectPacket connect)
    {
        if (connect.AuthenticationMethod == ScramExchange.Mechanism)
        {
            connect.Username = ScramExchange.ReadUserName(connect.AuthenticationData);
        }

        // An id is the client's own within its user name, so a viewer cannot take over the instructor's session.
        // MQTTnet refuses an empty one from MQTT 3.1.1, which is what mosquitto_sub sends.
        _assignedId = string.IsNullOrEmpty(connect.ClientId) ? Guid.NewGuid().ToString("N") : null;
        ClientId = _assignedId ?? connect.ClientId;
        connect.ClientId =
            $"{(connect.Username == Role.Instructor.ToKebabCase() ? "instructor" : "viewer")}/{ClientId}";
        (connect.CleanSession, connect.SessionExpiryInterval) = (true, 0);
        connect.WillFlag &= connect.WillTopic == stopTopic;
        MaxOutgoingBytes = connect.MaximumPacketSize == 0 ? long.MaxValue : connect.MaximumPacketSize;

        // MQTTnet times this by the wall clock, and would drop every client when that steps forward.
        IdleTimeout = connect.KeepAlivePeriod == 0
            ? Timeout.InfiniteTimeSpan
            : TimeSpan.FromSeconds(1.5 * connect.KeepAlivePeriod);
        connect.KeepAlivePeriod = 0;
    }

    /// <summary>Returns the limit that a publish violates, if any. A valid publish may define an alias.</summary>
    private MqttDisconnectReasonCode? ValidatePublish(MqttPublishPacket publish)
    {
        MqttDisconnectReasonCode? violation = publish switch
        {
            { QualityOfServiceLevel: > MqttQualityOfServiceLevel.ExactlyOnce } =>
                MqttDisconnectReasonCode.MalformedPacket,
            { TopicAlias: > MaxTopicAlias } => MqttDisconnectReasonCode.TopicAliasInvalid,
            { Topic: "" or null } when !_aliases.Contains(publish.TopicAlias) => MqttDisconnectReasonCode.ProtocolError,
            { Topic.Length: > MaxTopicLength } => MqttDisconnectReasonCode.TopicNameInvalid,
            { ResponseTopic.Length: > MaxTopicLength } or { CorrelationData.Length: > MaxTopicLength } =>
                MqttDisconnectReasonCode.ImplementationSpecificError,
            _ => null,
        };
        if (violation is null && publish.TopicAlias > 0)
        {
            _aliases.Add(publish.TopicAlias);
        }

        return violation;
    }
}
