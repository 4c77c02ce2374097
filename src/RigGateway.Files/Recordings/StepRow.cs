using MathNet.Numerics.Statistics;

namespace RigGateway.Files.Recordings;

/// <summary>A mean and the sample's standard deviation. Each is null without enough values.</summary>
internal sealed record MeanAndSd(double? Mean, double? Sd)
{
    /// <param name="decimals">The fewest to keep.</param>
    public static MeanAndSd FromValues(IEnumerable<double?> values, int decimals)
    {
        var (mean, sd) = values.OfType<double>().MeanStandardDeviation();
        decimals = Numbers.GetDecimalCount(mean, decimals);
        return new(RoundIfFinite(mean), RoundIfFinite(sd));

        double? RoundIfFinite(double value) => double.IsFinite(value) ? value.RoundToDecimals(decimals) : null;
    }
}

/// <summary>One row of the table of steps. Its times are seconds from the recording's start.</summary>
/// <param name="Bpm">As commanded, like the duty and the target.</param>
/// <param name="Settled">
/// False if its mean pressure drifts or dips, its rhythm was not the commanded one, or it has too few beats to tell.
/// </param>
/// <param name="Channels">Each further channel's mean over a beat, in its own unit.</param>
internal sealed record StepRow(
    Message Label, double From, double To, double? Bpm, double? Duty, double? TargetMmHg, int Beats, bool Settled,
    MeanAndSd SystolicMmHg, MeanAndSd DiastolicMmHg, MeanAndSd MeanMmHg, MeanAndSd PulseMmHg, MeanAndSd FlowLMin,
    MeanAndSd StrokeMl,
    MeanAndSd R, MeanAndSd C, IReadOnlyDictionary<string, MeanAndSd> Channels)
{
    /// <summary>The rate of the pulse in the pressure.</summary>
    public double? MeasuredBpm { get; init; }

    public IReadOnlyList<StepFlag> Flags { get; init; } = [];

    /// <inheritdoc cref="StepSegment.AfterWait"/>
    public string? AfterWait { get; init; }

    /// <summary>Whether a figure marks it with a cross.</summary>
    internal bool IsSuspect => !Settled || Flags.Count > 0;

    /// <inheritdoc cref="MeasuredStep.Swept"/>
    internal string? Swept { get; init; }
}
