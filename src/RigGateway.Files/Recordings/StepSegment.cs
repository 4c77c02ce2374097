using System.Text.Json;
using System.Text.Json.Serialization;

namespace RigGateway.Files.Recordings;

/// <summary>A time range of a recording with one condition: a protocol's measured step, or a manual step.</summary>
internal sealed partial record StepSegment(double From, double To, MeasuredStep Step)
{
    private static readonly JsonCodec Codec = new(EventJsonContext.Default);

    private static readonly MeasuredStep Unpaced = new(0, null, null);

    /// <summary>When a protocol's step began, with its settling; null for a manual step.</summary>
    public double? SettlingStart { get; init; }

    /// <summary>
    /// The text of the protocol's latest <c>wait</c> before it, which says what was changed manually.
    /// </summary>
    public string? AfterWait { get; init; }

    /// <summary>The longest period that was commanded in it, in seconds; 0 if none is known.</summary>
    public double MaxPeriod { get; init; }

    /// <summary>Whether a protocol's step was ended early.</summary>
    public bool IsCutShort { get; init; }

    /// <summary>
    /// A running protocol defines the segments. Elsewhere every mark and change of rhythm begins one.
    /// </summary>
    public static IEnumerable<StepSegment> FindAll(IEnumerable<RigEvent> events, double seconds, bool isRecording)
    {
        var (protocol, settlingSince) = (new ProtocolData(), 0.0);
        var (pacing, waitText) = (default(PacingData), default(string));
        var open = (StepSegment?)new StepSegment(0, seconds, Unpaced);
        foreach (var rigEvent in events)
        {
            var (time, before) = (Math.Clamp(rigEvent.T, 0, seconds), protocol);
            pacing = rigEvent.Kind == "pacing" ? ReadEventData<PacingData>(rigEvent) : pacing;
            protocol = rigEvent.Kind == "protocol" ? ReadEventData<ProtocolData>(rigEvent) ?? protocol : protocol;
            settlingSince = before.Phase == ProtocolPhase.Settling ? settlingSince : time;
            var isManual = protocol.Phase is null;
            var step = isManual ? pacing?.Step ?? Unpaced : protocol.Measured;
            waitText = protocol.Wait ?? (isManual || protocol.Seconds < before.Seconds ? null : waitText);
            if (step != open?.Step || (isManual && rigEvent.Kind == RigEvent.Mark))
            {
                if (open is not null && time > open.From)
                {
                    // A clock at zero belongs to another protocol, which has replaced this one.
                    var wasEnded = protocol.State == "ended" || protocol.Seconds == 0;
                    yield return open with { To = time, IsCutShort = open.SettlingStart is not null && wasEnded };
                }

                open = step is null ? null : new(time, seconds, step)
                {
                    SettlingStart = isManual ? null : settlingSince,
                    AfterWait = Labels.NormalizeText(waitText),
                    MaxPeriod = 60 / (step.Bpm ?? pacing?.Bpm) ?? 0,
                };
            }
            else if (rigEvent.Kind == "pacing" && 60 / pacing?.Bpm is { } period && period > open?.MaxPeriod)
            {
                open = open with { MaxPeriod = period };
            }
        }

        if (open is not null && seconds > open.From)
        {
            // A step that runs to its end is closed by the protocol's next event.
            yield return open with { IsCutShort = open.SettlingStart is not null && !isRecording };
        }
    }

    private static T? ReadEventData<T>(RigEvent rigEvent)
    {
        try
        {
            return JsonSerializer.Deserialize(rigEvent.Data ?? "null", Codec.GetTypeInfo<T>());
        }
        catch (JsonException)
        {
            throw new ValidationException("damaged", RecordingMessages.DamagedEvent(rigEvent.T));
        }
    }

    /// <summary>A recording of the first release has no phase, so its protocols count as manual.</summary>
    [JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Skip)]
    private sealed record ProtocolData(
        ProtocolPhase? Phase = null, MeasuredStep? Measured = null, string? State = null, double Seconds = 0,
        string? Wait = null);

    [JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Skip)]
    private sealed record PacingData(string? Driver, double? Bpm, double? Duty, double? TargetMmHg)
    {
        /// <summary>A rate that a controller sets beat by beat is no change of condition.</summary>
        public MeasuredStep Step => Driver is null
            ? Unpaced
            : new(0, Driver is "steady" or "protocol" ? Bpm : null, Duty) { TargetMmHg = TargetMmHg };
    }

    [JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
    [JsonSerializable(typeof(ProtocolData))]
    [JsonSerializable(typeof(PacingData))]
    private sealed partial class EventJsonContext : JsonSerializerContext;
}
