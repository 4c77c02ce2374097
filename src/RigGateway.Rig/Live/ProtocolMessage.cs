using System.Text.Json.Serialization;
using RigGateway.Files.Recordings;

namespace RigGateway.Rig.Live;

internal enum ProtocolState
{
    Idle,
    Running,
    Finished,

    /// <summary>Interrupted by a command or a fault.</summary>
    Ended,
}

/// <param name="Protocol">Its id; null for one that was sent as text.</param>
/// <param name="Seconds">From its start to that of the current beat.</param>
/// <param name="Reason">What ended it early.</param>
/// <param name="Warning">An ambiguous number, or a rejected <c>record</c>.</param>
/// <param name="Changed">Whether the stored protocol has been changed or deleted since this run began.</param>
internal sealed record ProtocolMessage(
    ProtocolState State, string? Protocol = null, Message? Name = null, double Seconds = 0, double? TotalSeconds = null,
    int? Line = null, string? Step = null, Message? Prompt = null, Message? Reason = null,
    Message? Warning = null, bool Changed = false)
    : RigMessage("protocol", retained: true)
{
    /// <summary>Null unless it is running. The table of steps is read from this, as it is recorded.</summary>
    public ProtocolPhase? Phase { get; init; }

    public MeasuredStep? Measured { get; init; }

    /// <summary>The id of the latest recording that ran during it, which holds its table of steps.</summary>
    public string? Recording { get; init; }

    /// <summary>The text of a <c>wait</c>, which may be empty, for as long as <c>continue</c> is awaited.</summary>
    public string? Wait { get; init; }

    /// <summary>During a pause, the whole seconds until the pump beats again.</summary>
    public double? NextBeatSeconds { get; init; }

    [JsonConverter(typeof(MessageReferenceConverter))]
    public Message? NameRef => Name;

    [JsonConverter(typeof(MessageReferenceConverter))]
    public Message? PromptRef => Prompt;

    [JsonConverter(typeof(MessageReferenceConverter))]
    public Message? ReasonRef => Reason;

    [JsonConverter(typeof(MessageReferenceConverter))]
    public Message? WarningRef => Warning;
}
