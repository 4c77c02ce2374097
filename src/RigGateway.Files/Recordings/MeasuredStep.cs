using System.Text.Json.Serialization;

namespace RigGateway.Files.Recordings;

/// <summary>What a running protocol is doing. Only the beats of <see cref="Measuring"/> go into its table.</summary>
internal enum ProtocolPhase
{
    /// <summary>Beats with no constant condition, such as a ramp's.</summary>
    Pacing,
    Settling,
    Measuring,
    Waiting,
    Paused,
}

/// <summary>A step that gives a row in the table of steps, as it is published, and so recorded.</summary>
/// <param name="Number">Counts a protocol's measured steps from 1.</param>
/// <param name="Bpm">As commanded; null if the rate is decided while the step runs.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Skip)]
internal sealed record MeasuredStep(int Number, double? Bpm, double? Duty)
{
    /// <summary>The mean pressure that is held.</summary>
    public double? TargetMmHg { get; init; }

    /// <summary>In a sweep, the name of its first list.</summary>
    public string? Swept { get; init; }

    /// <summary>Whether <c>settle=steady</c> timed out before it.</summary>
    public bool TimedOut { get; init; }

    /// <summary>Its conditions as text, such as "70 bpm, duty 0.3".</summary>
    internal Message Label => Message.Join(
        ", ",
        TargetMmHg is null ? null : StepMessages.Target(TargetMmHg),
        Bpm is null ? null : StepMessages.Rate(Bpm),
        Duty is null ? null : StepMessages.Duty(Duty));
}
