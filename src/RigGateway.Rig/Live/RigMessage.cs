using System.Collections.ObjectModel;
using System.Text.Json;
using System.Text.Json.Serialization;
using RigGateway.Device.Pacing;
using RigGateway.Device.Sensors;
using RigGateway.Models.Beats;
using RigGateway.Models.Signals;

namespace RigGateway.Rig.Live;

/// <summary>
/// A message that the gateway publishes under <c>rig/&lt;id&gt;/</c>. Its public properties are the JSON payload, and a
/// <c>T</c> is seconds since the gateway started.
/// </summary>
internal abstract record RigMessage
{
    protected RigMessage(string topic, bool retained = false) => (Topic, Retained) = (topic, retained);

    internal string Topic { get; }

    internal bool Retained { get; }

    [JsonPropertyOrder(1)]
    public bool Simulated { get; init; }
}

/// <summary>A message that dashboards plot against the time of day.</summary>
internal abstract record TimestampedMessage : RigMessage
{
    protected TimestampedMessage(string topic)
        : base(topic)
    {
    }

    /// <summary>Added to a <c>T</c>, it gives Unix time. <see cref="RigBus"/> sets it.</summary>
    [JsonPropertyOrder(1)]
    public double? EpochS { get; init; }
}

internal enum RigSource
{
    Rig,
    Demo,
    Replay,
}

/// <param name="CanPace">False when there is no valve, so the gateway only monitors.</param>
/// <param name="Urls">The page's addresses, the best one for other people's phones first.</param>
internal sealed record InfoMessage(
    int Schema, string Id, string Version, RigSource Source, DateTime StartedUtc, FlowPosition FlowPosition,
    bool CanPace, bool AnyoneMayStop, IReadOnlyList<string> Urls, SafetyLimits Limits)
    : RigMessage("info", retained: true)
{
    public bool AnyoneMayTurnKnobs { get; init; } = true;

    public IReadOnlyList<NamedRhythm> Presets { get; } = NamedRhythm.All;

    public IReadOnlyList<Channel> Channels { get; init; } = [];
}

internal sealed record NamedRhythm(string Preset, double Bpm, double Duty)
{
    public static readonly NamedRhythm Rest = new("rest", 60, 0.4);

    public static IReadOnlyList<NamedRhythm> All { get; } = [Rest, new("fast", 120, 0.4), new("long-systole", 60, 0.8)];
}

internal enum PacingState
{
    Stopped,
    Running,
    Fault,
}

/// <param name="Driver">
/// What sets the beats while running: <c>steady</c>, <c>protocol</c>, <c>reflex</c> or <c>pressure</c>.
/// </param>
/// <param name="TargetMmHg">The mean pressure that is being held.</param>
/// <param name="Limited">Whether that pressure is unreachable.</param>
/// <param name="CauseRemains">Whether a reset of the fault would be rejected.</param>
internal sealed record PacingMessage(
    PacingState State, double Bpm, double Duty, Fault? Fault, string? Driver, bool CauseRemains = false,
    double? TargetMmHg = null, bool Limited = false)
    : RigMessage("pacing", retained: true);

/// <param name="Rejected">Packets or lines that could not be read since the start.</param>
/// <param name="BoardStatus">The board's last status codes, whose meaning the vendor does not document.</param>
internal sealed record SensorMessage(
    [property: JsonIgnore] string Channel, SensorState State, double? RateHz, long Rejected, Message? Detail,
    string? Port, IReadOnlyList<int>? BoardStatus)
    : RigMessage($"sensors/{Channel}", retained: true)
{
    public int? Baud { get; init; }

    [JsonConverter(typeof(MessageReferenceConverter))]
    public Message? DetailRef => Detail;
}

/// <summary>Evenly spaced samples. A gap is a jump in <c>T</c>.</summary>
internal sealed record SamplesMessage(
    [property: JsonIgnore] string Channel, long Seq, string Unit, double[] T, double[] V, bool Derived)
    : TimestampedMessage($"samples/{Channel}");

internal enum ValvePhase
{
    Systole,
    Diastole,
}

internal sealed record ValveMessage(double T, ValvePhase Phase, long LateUs, long? WakeUs = null)
    : RigMessage("valve");

/// <summary>The rise of one pulse of the trigger.</summary>
internal sealed record TriggerMessage(double T, double Phase, double WidthMs, long LateUs) : RigMessage("trigger");

/// <param name="T">The beat's onset, at the foot of the pressure wave.</param>
internal sealed record BeatMessage(
    double T, double Bpm, double SystolicMmHg, double DiastolicMmHg, double MeanMmHg, double? FlowLMin,
    double? StrokeMl)
    : TimestampedMessage("beat")
{
    public IReadOnlyDictionary<string, ChannelBeat> Channels { get; init; } =
        ReadOnlyDictionary<string, ChannelBeat>.Empty;

    public Beat ToBeat() => new(T, 60 / Bpm, SystolicMmHg, DiastolicMmHg, MeanMmHg);
}

internal enum TwinMode
{
    Fitted,
    Manual,
}

/// <param name="Timing">What times the twin's inflow: <c>valve</c>, <c>beats</c> or <c>probe</c>.</param>
/// <param name="Reason">Why a value that the model has is null.</param>
internal sealed record TwinMessage(
    string Model, TwinMode Mode, double? R, double? C, double? Zc, double? L, double? FloorMmHg, double? RmsMmHg,
    double? CUncertainty, string? Timing, Message? Reason, IReadOnlyList<TwinDiagnostic>? Findings = null)
    : RigMessage("twin", retained: true)
{
    /// <summary>The floor as a rest showed it, never an estimated or typed one.</summary>
    public double? RestingFloorMmHg { get; init; }

    [JsonConverter(typeof(MessageReferenceConverter))]
    public Message? ReasonRef => Reason;
}

internal sealed record TwinDiagnostic(string Code, IReadOnlyDictionary<string, double> Values);

/// <summary>Calibrated pressure is <c>Gain</c> times the board's reading, plus <c>OffsetMmHg</c>.</summary>
/// <param name="Method"><c>none</c>, <c>zero</c> or <c>two-point</c>.</param>
/// <param name="FirstPointMmHg">Set while a two-point calibration waits for its second point.</param>
internal sealed record CalibrationMessage(
    double OffsetMmHg, double Gain, string Method, DateTime? DateUtc, double? FirstPointMmHg,
    string Channel = RigGateway.Channel.Pressure)
    : RigMessage(Channel == RigGateway.Channel.Pressure ? "calibration" : $"calibration/{Channel}", retained: true);

/// <param name="Air">The air pressure, as a fraction of normal.</param>
/// <param name="Manual">The timing switch: when true the rig's own timer beats, at the manual rate and duty.</param>
/// <param name="Distal">Whether the second transducer, at the end of a tube, is switched on.</param>
internal sealed record DemoMessage(
    double Air, double R, double C, bool Manual, double ManualBpm, double ManualDuty, FlowPosition Probe, bool Distal)
    : RigMessage("demo", retained: true);

internal sealed record Lateness(long Edges, long? P50, long? P99, long? Max);

/// <summary>Sent every second, so it also shows that the gateway is alive.</summary>
/// <param name="Drops">What each bounded queue has dropped since the start.</param>
internal sealed record HealthMessage(
    double T, Lateness EdgeLatenessUs, bool Realtime, IReadOnlyDictionary<string, long> Drops, long? FreeDiskMb,
    double? CpuTemperatureC, IReadOnlyList<Warning> Warnings)
    : RigMessage("health", retained: true)
{
    /// <summary>The warning, if any, that the rig does not follow the valve, so that Stop may have no effect.</summary>
    public Warning? FindUncontrolledPulseWarning() =>
        Warnings.FirstOrDefault(warning => warning.Code is "manual-timing" or "wrong-rate" or "close-the-air");
}

/// <param name="Id">The command's own <c>id</c>, a string or a number, as it was sent.</param>
internal sealed record ReplyMessage(
    JsonElement? Id, string Command, [property: JsonIgnore] ValidationError? Refusal = null)
    : RigMessage("reply")
{
    public bool Ok => Refusal is null;

    public Message? Error => Refusal?.Message;

    [JsonConverter(typeof(MessageReferenceConverter))]
    public Message? ErrorRef => Error;

    public string? Code => Refusal?.Code;

    public MessageValues? Values => Refusal?.Values;

    public string? Field => Refusal?.Field;

    public int? Line => Refusal?.Line;

    /// <summary>For a stop: why the rig may go on pulsing although the valve is low.</summary>
    public Warning? Warning { get; init; }

    /// <summary>The JSON of a command that was executed, for the recorder.</summary>
    internal string? Request { get; init; }
}

/// <summary>The whole rig in one small message a second, for an overview of many.</summary>
/// <param name="Beat">The latest, unless it is over five seconds old.</param>
/// <param name="Warning">The most severe.</param>
/// <param name="Trace">The last four seconds of pressure in whole mmHg, 25 to the second; null in a gap.</param>
internal sealed record SummaryMessage(
    double T,
    string Url,
    PacingMessage Pacing,
    BeatMessage? Beat,
    Warning? Warning,
    double?[] Trace)
    : RigMessage("summary", retained: true);

internal sealed record RevisionsMessage(int Recordings, int Protocols, int Practice)
    : RigMessage("stored", retained: true);
