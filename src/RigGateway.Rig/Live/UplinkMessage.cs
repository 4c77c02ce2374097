using System.Text.Json.Serialization;

namespace RigGateway.Rig.Live;

internal enum UplinkState
{
    Connecting,
    Connected,
    Unreachable,
    Refused,
}

/// <param name="Commands">Whether commands from that broker are executed.</param>
internal sealed record UplinkMessage(UplinkState State, string Broker, bool Commands, Message? Detail)
    : RigMessage("uplink", retained: true)
{
    [JsonConverter(typeof(MessageReferenceConverter))]
    public Message? DetailRef => Detail;
}
