using System.Buffers;
using System.Text;
using MQTTnet;
using RigGateway.Host.Settings;
using RigGateway.Rig.Commands;
using RigGateway.Rig.Live;

namespace RigGateway.Host.Broker;

internal sealed class MqttCodec(GatewaySettings settings)
{
    private readonly string _prefix = settings.TopicPrefix;

    public string CommandPrefix { get; } = $"{settings.TopicPrefix}cmd/";

    public string StopTopic { get; } = $"{settings.TopicPrefix}cmd/{CommandRequest.Stop}";

    public Publication CreateStatusMessage(bool online) =>
        new($"{_prefix}status", new(Encoding.UTF8.GetBytes(online ? "online" : "offline"))) { IsState = true };

    public Publication EncodeMessage(RigMessage message) => Publication.FromMessage(_prefix + message.Topic, message);

    /// <summary>The command that a publish holds; null if its topic is not one of this rig's commands.</summary>
    /// <param name="send">Publishes the reply for an MQTT 5 response topic.</param>
    public CommandRequest? DecodeCommand(MqttApplicationMessage message, Role role, Action<Publication> send)
    {
        if (!message.Topic.StartsWith(CommandPrefix, StringComparison.Ordinal))
        {
            return null;
        }

        var (topic, correlation) = (message.ResponseTopic, message.CorrelationData);
        var payload = message.Payload.Slice(0, Math.Min(message.Payload.Length, CommandPayload.MaxBytes + 1)).ToArray();
        return new CommandRequest(message.Topic[CommandPrefix.Length..], payload, role)
        {
            Error = message.Retain && message.Topic != StopTopic
                ? new("retained", CommandMessages.Retained)
                : null,
            OnReply = IsAllowedResponseTopic(topic) ? SendResponse : null,
        };

        void SendResponse(ReplyMessage reply) =>
            send(Publication.FromMessage(topic, reply) with { CorrelationData = correlation });
    }

    // A response topic must not be a way to put a message on a topic that carries a rig's measurements.
    private static bool IsAllowedResponseTopic(string? topic) => topic is { Length: > 0 }
        && !topic.AsSpan().ContainsAny('+', '#')
        && topic.Split('/') is (not ["rig", ..]) or ["rig", _, "reply", _, ..];
}
