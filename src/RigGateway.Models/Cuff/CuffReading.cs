using RigGateway.Models.Beats;

namespace RigGateway.Models.Cuff;

/// <summary>What one deflation gave: a blood pressure by each method, or the reason for none.</summary>
public sealed record CuffReading
{
    internal CuffReading()
    {
    }

    /// <summary>
    /// By ratios and the model, held near the mean of the methods that agree. Null if the reading was rejected.
    /// </summary>
    public BloodPressure? Recommended { get; internal init; }

    /// <summary>Where the envelope passes fixed fractions of its maximum.</summary>
    public BloodPressure? Ratio { get; internal init; }

    /// <summary>Where the envelope rises and falls most steeply.</summary>
    public BloodPressure? Slope { get; internal init; }

    /// <summary>From a fitted artery. Null also if the fit found no plausible pressures.</summary>
    public BloodPressure? Model { get; internal init; }

    /// <summary>Why there is no reading, or null if there is one.</summary>
    public CuffError? Refusal { get; internal init; }

    /// <summary>Why the reading may be unreliable.</summary>
    public IReadOnlyList<string> Warnings => [.. LocalizedWarnings.Select(warning => warning.ToString())];

    internal IReadOnlyList<Message> LocalizedWarnings { get; init; } = [];

    /// <summary>When the deflation began, in the recording's seconds.</summary>
    public double From { get; internal init; }

    /// <summary>When it ended.</summary>
    public double To { get; internal init; }

    /// <summary>The pulse rate, or null if the reading was rejected.</summary>
    public double? Bpm { get; internal init; }

    /// <summary>More than one if the cuff was pumped up again part of the way down.</summary>
    internal IReadOnlyList<PulseTrain> Trains { get; init; } = [];

    internal IEnumerable<Pulse> Pulses => Trains.SelectMany(train => train.Pulses);

    internal Envelope? Envelope { get; init; }

    internal MethodConsensus? Consensus { get; init; }
}
