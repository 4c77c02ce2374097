using RigGateway.Models.Validation;
using RigGateway.Models.Windkessels;

namespace RigGateway.Models.Twin;

/// <summary>
/// The twin's current state. A value that the data cannot determine, or that the kind lacks, is null.
/// </summary>
internal sealed record TwinState(WindkesselKind Kind, bool Manual)
{
    public double? R { get; init; }

    public double? C { get; init; }

    public double? Zc { get; init; }

    public double? L { get; init; }

    /// <summary>The pressure at zero flow.</summary>
    public double? FloorMmHg { get; init; }

    /// <summary>The floor as a rest of the rig showed it, in either mode. It is never estimated or typed.</summary>
    public double? RestingFloorMmHg { get; init; }

    /// <summary>Measured less modelled pressure, over the last few seconds.</summary>
    public double? RmsMmHg { get; init; }

    /// <summary>The standard uncertainty of a fitted <see cref="C"/>, in mL/mmHg.</summary>
    public double? CUncertainty { get; init; }

    /// <summary>That of a fitted <see cref="R"/>, in mmHg·s/mL, where the probe is at the outflow.</summary>
    public double? RUncertainty { get; init; }

    /// <summary>Why values are null or unreliable. It includes the diagnostics below.</summary>
    public Message? Reason { get; init; }

    public FitDiagnostic? Rejection { get; init; }

    /// <summary>What may make the values misleading, or omits one of them.</summary>
    public IReadOnlyList<FitDiagnostic> Warnings { get; init; } = [];

    /// <summary>Whether the valve's edges time the twin's ejections, and not the detected beats or the flow.</summary>
    public bool TimedByEdges { get; init; }

    public TwinState WithWarning(FitDiagnostic? warning) =>
        warning is null ? this
            : this with { Warnings = [.. Warnings, warning], Reason = JoinReasons(Reason, warning.LocalizedMessage) };

    public static Message? JoinReasons(Message? first, Message? second) =>
        first is null ? second : Message.Join(" ", first, second);
}

/// <summary>The twin at the time of one pressure sample.</summary>
/// <param name="PressureMmHg">The modelled pressure.</param>
/// <param name="InflowMlPerS">Derived as outflow + C·dP/dt from the measured pressure, unless it is measured.</param>
/// <param name="VolumeMl">Derived from the measured pressure: how much more the chamber holds than at rest.</param>
internal readonly record struct TwinSample(double Time, double PressureMmHg, double InflowMlPerS, double VolumeMl);

/// <summary>A beat's mean flow, and the volume that passed the probe in one period.</summary>
internal readonly record struct BeatFlow(double FlowLMin, double StrokeMl);
