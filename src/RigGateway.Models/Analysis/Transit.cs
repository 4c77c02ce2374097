using System.Text.Json.Serialization;
using RigGateway.Models.Beats;
using RigGateway.Models.Signals;

namespace RigGateway.Models.Analysis;

/// <summary>The results of a distal pressure, as medians over the usable beats.</summary>
internal sealed record Transit
{
    // Below this the two feet cannot be distinguished, and a speed would be mostly error.
    private const double MinSeconds = 0.001;

    public double? DropMmHg { get; init; }

    /// <summary>From foot to foot.</summary>
    public double? TransitMs { get; init; }

    [JsonPropertyName("pwv_m_s")]
    public double? PwvMPerS => DistanceM / TransitMs * 1000;

    public double? DistanceM { get; init; }

    /// <summary>The number of beats in which both feet were found.</summary>
    public int Beats { get; init; }

    /// <summary>Why a value is null, or null if none is.</summary>
    public Message? Reason { get; init; }

    /// <summary>The distal pressure at each step of the averaged beat.</summary>
    public IReadOnlyList<double>? DistalMmHg { get; init; }

    public static Transit Measure(Signal pressure, Signal distal, IReadOnlyList<Beat> usable, AnalysisOptions options)
    {
        var distanceM = options.DistanceM;
        double[] delays = [.. usable.Select(beat => MeasureDelay(pressure, distal, beat)).OfType<double>().Order()];
        var delay = delays.GetMedian(item => item);
        var reason = delay switch
        {
            _ when !options.DistalSharesClock => AnalysisMessages.SeparateClocks,
            _ when usable.Count == 0 => AnalysisMessages.NoUsableBeat,
            _ when 2 * delays.Length < usable.Count => AnalysisMessages.NoDistalUpstroke,
            _ when delays[^(1 + delays.Length / 4)] - delays[delays.Length / 4] > 0.05 * usable[0].Period =>
                AnalysisMessages.UnsteadyTransit,
            < -MinSeconds => AnalysisMessages.DistalFirst(-1000 * delay),
            < MinSeconds => AnalysisMessages.TransitTooShort,
            _ => null,
        };
        return new Transit
        {
            DropMmHg = usable.GetMedian(beat =>
                pressure.GetMeanBetween(beat.Onset, beat.End) - distal.GetMeanBetween(beat.Onset, beat.End)),
            TransitMs = reason is null ? 1000 * delay : null,
            DistanceM = distanceM,
            Beats = delays.Length,
            Reason = reason ?? (distanceM is null ? AnalysisMessages.VelocityNeedsDistance : null),
        };
    }

    public static double? MeasureDelay(Signal pressure, Signal distal, Beat beat) =>
        TangentFoot.FindFoot(distal, beat.Onset - 0.2 * beat.Period, beat.Period)
        - TangentFoot.FindFoot(pressure, beat.Onset - 0.2 * beat.Period, beat.Period);
}
