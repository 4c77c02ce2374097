using MQTTnet;
using RigGateway.Rig.Live;

namespace RigGateway.Host.Broker;

/// <summary>An MQTT message from the gateway.</summary>
/// <param name="Payload">It is serialized at most once, and only if there is a subscriber.</param>
internal sealed record Publication(string Topic, Lazy<byte[]> Payload)
{
    /// <summary>Whether it is the state of its topic, which a broker retains.</summary>
    public bool IsState { get; init; }

    /// <summary>Whether it is retained state that is sent because of a new subscription.</summary>
    public bool IsSnapshot { get; init; }

    /// <summary>The samples in the payload, if it has any. An <see cref="Outbox"/> merges them.</summary>
    public SamplesMessage? Samples { get; private init; }

    public byte[]? CorrelationData { get; init; }

    public static Publication FromMessage(string topic, RigMessage message) =>
        new(topic, new(() => RigJsonContext.Codec.SerializeToUtf8Bytes(message), LazyThreadSafetyMode.PublicationOnly))
        {
            IsState = message.Retained,
            Samples = message as SamplesMessage,
        };

    public MqttApplicationMessage ToApplicationMessage() =>
        new() { Topic = Topic, Retain = IsState, PayloadSegment = Payload.Value, CorrelationData = CorrelationData };
}
