using System.Text.Json.Serialization;

namespace RigGateway;

internal enum WarningLevel
{
    Notice,
    Warning,

    /// <summary>Somebody must act at the rig now.</summary>
    Alarm,
}

/// <summary>A condition that people should know of. Unlike a fault, it stops nothing and ends with its cause.</summary>
internal sealed record Warning(string Code, WarningLevel Level, Message Message)
{
    public MessageValues? Values => Message.Values;

    [JsonConverter(typeof(MessageReferenceConverter))]
    public Message MessageRef => Message;
}
