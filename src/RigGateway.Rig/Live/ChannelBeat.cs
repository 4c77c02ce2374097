using System.Text.Json.Serialization;

namespace RigGateway.Rig.Live;

/// <summary>One channel over one beat, in its own unit. Its values are null if it had a gap.</summary>
[JsonDerivedType(typeof(DownstreamBeat))]
internal record ChannelBeat(double? Max, double? Min, double? Mean);

/// <summary>A second pressure over one beat, beside the main one.</summary>
internal sealed record DownstreamBeat : ChannelBeat
{
    /// <param name="reasonCode">Why there is no transit time, as a code.</param>
    public DownstreamBeat(ChannelBeat beat, double? dropMmHg, double? transitMs, double? pwvMS, string? reasonCode)
        : base(beat) => (DropMmHg, TransitMs, PwvMS, ReasonCode) = (dropMmHg, transitMs, pwvMS, reasonCode);

    public double? DropMmHg { get; }

    /// <summary>From the main pressure's foot to this one's.</summary>
    public double? TransitMs { get; }

    [JsonPropertyName("pwv_m_s")]
    public double? PwvMS { get; }

    public string? ReasonCode { get; }

    public Message? Reason => ReasonCode switch
    {
        null => null,
        "other-clock" => SensorMessages.TransitOtherClock,
        "upstream" => SensorMessages.TransitUpstream,
        _ => SensorMessages.TransitNoFoot,
    };

    [JsonConverter(typeof(MessageReferenceConverter))]
    public Message? ReasonRef => Reason;
}
