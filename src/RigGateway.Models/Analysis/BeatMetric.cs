using RigGateway.Models.Signals;

namespace RigGateway.Models.Analysis;

/// <summary>A quantity of each beat, and the smallest difference in it that counts as a change of state.</summary>
/// <param name="Name">Its name in JSON.</param>
/// <param name="GetValue">Null for a beat that does not give it.</param>
internal sealed record BeatMetric(
    string Name, Func<BeatRow, double?> GetValue, double RelativeTolerance, double AbsoluteTolerance = 0)
{
    public const string Bpm = "bpm", Systolic = "systolic_mmhg", Diastolic = "diastolic_mmhg", Mean = "mean_mmhg",
        Pulse = "pulse_mmhg", MaxSlope = "max_slope_mmhg_s", FormFactor = "form_factor", Flow = "flow_l_min",
        MeanOverFlow = "mean_over_flow", StrokeOverPulse = "stroke_over_pulse", Drop = "drop_mmhg",
        TransitTime = "transit_ms", VentricleMean = "ventricle_mean_mmhg", DecayRate = "decay_per_s";

    public static List<BeatMetric> CreateAll(Signal pressure, AnalysisOptions options)
    {
        List<BeatMetric> metrics =
        [
            new(Bpm, beat => 60 / beat.Period, 0.05),
            new(Systolic, beat => beat.SystolicMmHg, 0.05, 5),
            new(Diastolic, beat => beat.DiastolicMmHg, 0.05, 5),
            new(Mean, beat => beat.MeanMmHg, 0.05, 4),
            new(Pulse, beat => beat.PulseMmHg, 0.08, 3),
            new(MaxSlope, beat => beat.MaxSlopeMmHgPerS, 0.2, 100),
            new(FormFactor, beat => (beat.MeanMmHg - beat.DiastolicMmHg) / beat.PulseMmHg, 0, 0.08),
            new(DecayRate, beat => GetDecayRate(pressure, beat), 0.1, 0.03),
            new(Flow, GetFlowLPerMin, 0.06),
            new(MeanOverFlow, beat => beat.StrokeMl > 0 ? beat.MeanMmHg * beat.Period / beat.StrokeMl : null, 0.06),
            new(StrokeOverPulse, beat => beat.StrokeMl / beat.PulseMmHg, 0.1),
        ];
        if (options.Distal is { } distal)
        {
            var delays = new Dictionary<double, double?>();
            metrics.Add(new(Drop, beat => GetMean(pressure, beat) - GetMean(distal, beat), 0.1, 3));
            metrics.Add(new(TransitTime, beat => options.DistalSharesClock ? 1000 * GetDelay(beat) : null, 0.1, 5));

            double? GetDelay(BeatRow beat) => delays.TryGetValue(beat.Onset, out var delay)
                ? delay
                : delays[beat.Onset] = Transit.MeasureDelay(pressure, distal, beat.Beat);
        }

        if (options.Ventricle is { } ventricle)
        {
            metrics.Add(new(VentricleMean, beat => GetMean(ventricle, beat), 0.08, 4));
        }

        return metrics;
    }

    /// <summary>The relative fall of pressure per second, from 60 to 96 % of the beat.</summary>
    private static double? GetDecayRate(Signal pressure, BeatRow beat)
    {
        var (start, length) = (beat.Onset + 0.6 * beat.Period, 0.18 * beat.Period);
        var (early, late) = (
            pressure.GetMeanBetween(start, start + length),
            pressure.GetMeanBetween(start + length, start + 2 * length));
        return late > 0 ? (early - late) / late / length : null;
    }

    private static double? GetFlowLPerMin(BeatRow beat) => 0.06 * beat.StrokeMl / beat.Period;

    private static double? GetMean(Signal signal, BeatRow beat) =>
        signal.GetMeanBetween(beat.Onset, beat.Onset + beat.Period);
}
