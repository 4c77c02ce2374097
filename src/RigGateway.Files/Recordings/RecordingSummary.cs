using System.Text.Json.Serialization;
using RigGateway.Models.Signals;

namespace RigGateway.Files.Recordings;

internal enum RecordingState
{
    Recording,
    Complete,

    /// <summary>It was interrupted. Its contents are valid.</summary>
    Interrupted,

    /// <summary>The file is damaged, or is from a later version.</summary>
    Unreadable,
}

/// <summary>
/// A recording as it is listed. Of an unreadable one only the id, the size and the problem are known.
/// </summary>
internal sealed record RecordingSummary(string Id, [property: JsonIgnore] string Name, RecordingState State)
{
    /// <summary>The name as it is shown. A default name is translated.</summary>
    [JsonPropertyName("name")]
    public Message DisplayName
    {
        get
        {
            Message defaultName = RecordingMessages.DefaultName(RecordingStore.GetNumber(Id));
            return defaultName.ToString() == Name ? defaultName : new VerbatimMessage(Name);
        }
    }

    /// <summary>The wall clock at the start. It is only a label: no time in the recording depends on it.</summary>
    public DateTime? StartedUtc { get; init; }

    public double? Seconds { get; init; }

    public bool Interrupted => State == RecordingState.Interrupted;

    /// <summary>Why it is interrupted or unreadable.</summary>
    public Message? Problem { get; init; }

    public bool? Simulated { get; init; }

    /// <summary>Whether the gateway was replaying a file, so that it measured nothing itself.</summary>
    public bool? Replayed { get; init; }

    public FlowPosition? FlowPosition { get; init; }

    /// <summary>Free text, such as what was set by hand.</summary>
    public string? Notes { get; init; }

    public long Bytes { get; init; }

    /// <summary>False if the gateway drove no valve, so that the valve's phase is unknown.</summary>
    [JsonIgnore]
    public bool HasValve { get; init; }
}
