namespace RigGateway.Models.Patient;

/// <summary>What a <see cref="PatientExperiment"/> found. Every value is simulated.</summary>
public sealed record PatientRun
{
    internal PatientRun(
        PatientWindow? before, PatientWindow after, IReadOnlyList<PatientBeat> beats,
        IReadOnlyList<Message> warnings) =>
        (Before, After, Beats, LocalizedWarnings) = (before, after, beats, warnings);

    /// <summary>The minute before the interventions, or null if there were none.</summary>
    public PatientWindow? Before { get; }

    /// <summary>The last minute, or the whole of a shorter run.</summary>
    public PatientWindow After { get; }

    /// <summary>Every whole beat of the run.</summary>
    public IReadOnlyList<PatientBeat> Beats { get; }

    /// <summary>Where the run left what the model is known to describe.</summary>
    public IReadOnlyList<string> Warnings => [.. LocalizedWarnings.Select(warning => warning.ToString())];

    internal IReadOnlyList<Message> LocalizedWarnings { get; }

    /// <summary>How far the blood in the body plus the blood removed ever deviated from their starting total.</summary>
    internal double VolumeErrorMl { get; init; }
}

/// <summary>One beat of a run, for following a trend.</summary>
public readonly record struct PatientBeat
{
    /// <summary>Its onset, in seconds.</summary>
    public double Time { get; internal init; }

    /// <summary>The rate that its length gives.</summary>
    public double Bpm { get; internal init; }

    /// <summary>The highest pressure in the aorta.</summary>
    public double SystolicMmHg { get; internal init; }

    /// <summary>The lowest pressure in the aorta.</summary>
    public double DiastolicMmHg { get; internal init; }

    /// <summary>The mean pressure in the aorta.</summary>
    public double MeanMmHg { get; internal init; }

    /// <summary>The mean flow through the tissues.</summary>
    public double CardiacOutputLPerMin { get; internal init; }

    /// <summary>The arterial pressure of oxygen at its end.</summary>
    public double PaO2MmHg { get; internal init; }

    /// <summary>The arterial pressure of carbon dioxide at its end.</summary>
    public double PaCO2MmHg { get; internal init; }
}
