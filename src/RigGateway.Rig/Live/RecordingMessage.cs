using System.Text.Json.Serialization;

namespace RigGateway.Rig.Live;

/// <summary>The recording that is running or, once it is safely on the disk, the last one.</summary>
/// <param name="Recording">Its id.</param>
/// <param name="StartT">The gateway's <c>t</c> at the recording's time zero.</param>
/// <param name="PlannedSeconds">The length at which it ends automatically, if it was given one.</param>
/// <param name="Problem">Why it was interrupted.</param>
internal sealed record RecordingMessage(
    bool Active, string? Recording, Message? Name, double? StartT, double Seconds, double? PlannedSeconds, int Marks,
    Message? Problem)
    : RigMessage("recording", retained: true)
{
    public static RecordingMessage None { get; } = new(false, null, null, null, 0, null, 0, null);

    [JsonConverter(typeof(MessageReferenceConverter))]
    public Message? NameRef => Name;

    [JsonConverter(typeof(MessageReferenceConverter))]
    public Message? ProblemRef => Problem;
}
