using RigGateway.Models.Beats;
using RigGateway.Models.Signals;

namespace RigGateway.Models.Cuff;

/// <summary>Reads blood pressure from a cuff's pressure. For teaching: it is not a medical device.</summary>
public sealed record Oscillometer
{
    internal const double MinRateHz = 10;

    // Within the published ranges: docs/cuff.md has the source, and docs/validation.md how they were chosen.
    private const double RecommendedSystolicRatio = 0.45;
    private const double RecommendedDiastolicRatio = 0.7;

    // Three beats of a usual deflation.
    private const double MaxConsensusDistanceMmHg = 7.5;

    /// <summary>Takes each pulse's height from trough to peak, and not above zero, in the envelope.</summary>
    public bool PeakToTrough { get; init; }

    /// <summary>
    /// The envelope's fraction of its maximum at systolic: 0.65 unless set, or 0.55 from trough to peak.
    /// </summary>
    public double? SystolicRatio { get; init => field = ValidateRatio(value); }

    /// <summary>
    /// The envelope's fraction of its maximum at diastolic: 0.61 unless set, or 0.82 from trough to peak.
    /// </summary>
    public double? DiastolicRatio { get; init => field = ValidateRatio(value); }

    /// <summary>Reads each deflation in a recording in mmHg. There is always at least one result.</summary>
    public IReadOnlyList<CuffReading> Read(Signal cuff)
    {
        CuffReading CreateFailedReading(CuffError error) =>
            new() { Refusal = error, From = cuff.Start, To = cuff.GetTime(cuff.Count) };
        if (cuff.RateHz < 0.99 * MinRateHz)
        {
            return [CreateFailedReading(CuffError.CreateSampledTooSlowly(cuff.RateHz))];
        }

        var readings = new List<CuffReading>();
        var (resolution, unfinished) = (GetResolution(cuff.Values), false);
        var trace = CuffTrace.FromSignal(cuff);
        foreach (var deflation in trace is null ? [] : Deflation.FindAll(trace))
        {
            var (train, end) =
                (PulseTrain.FromTrace(deflation.Trace), deflation.Trace.GetTime(deflation.Trace.MmHg.Length));
            var reading = Read([train], resolution) with { From = deflation.Trace.Start, To = end };
            if (unfinished)
            {
                // Pumping up again continues the same measurement, which may need the pulses from before.
                var before = readings[^1];
                readings[^1] = reading.Refusal is null
                    ? reading
                    : Read([.. before.Trains, train], resolution) with { From = before.From, To = end };
            }
            else
            {
                readings.Add(reading);
            }

            unfinished = readings[^1].Refusal is not null && !deflation.IsReleased;
        }

        return readings.Count > 0
            ? readings.ConvertAll(reading => reading with
            {
                LocalizedWarnings = [.. reading.LocalizedWarnings, .. PulseValidator.GetZeroWarnings(trace!)],
            })
            : [CreateFailedReading(CuffError.NoDeflation)];
    }

    internal double GetPulseSize(Pulse pulse) => PeakToTrough ? pulse.HeightMmHg : pulse.PeakMmHg;

    private CuffReading Read(IReadOnlyList<PulseTrain> trains, double resolutionMmHg)
    {
        var reading = new CuffReading { Trains = trains };
        var validator = new PulseValidator([.. reading.Pulses], resolutionMmHg);
        if (validator.ValidatePulses() is { } pulseError)
        {
            return reading with { Refusal = pulseError };
        }

        var peaks = new Envelope(validator.Undisturbed.Select(pulse => (pulse.CuffMmHg, pulse.PeakMmHg)));
        var heights = new Envelope(validator.Undisturbed.Select(pulse => (pulse.CuffMmHg, pulse.HeightMmHg)));
        var envelope = PeakToTrough ? heights : peaks;
        var ratio = new BloodPressure(
            envelope.FindSystolic(SystolicRatio ?? (PeakToTrough ? 0.55 : 0.65)),
            envelope.FindDiastolic(DiastolicRatio ?? (PeakToTrough ? 0.82 : 0.61)),
            envelope.CuffAtMaximumMmHg);
        if (validator.ValidateEnvelope(heights, ratio.SystolicMmHg, ratio.DiastolicMmHg) is { } envelopeError)
        {
            return reading with { Envelope = envelope, Refusal = envelopeError };
        }

        var (slope, model) =
            (envelope.ReadAtSteepestSlopes(), EnvelopeModel.ReadPressure(validator.Undisturbed, heights));
        BloodPressure[] methods = model is null ? [ratio, slope] : [ratio, slope, model];
        if (PulseValidator.ValidateAgreement(methods) is { } disagreement)
        {
            return reading with { Envelope = envelope, Refusal = disagreement };
        }

        var consensus = new MethodConsensus(methods);
        var agreeing = model is null || consensus.IsOutlier(model, m => m.DiastolicMmHg) ? null : model;
        var recommended = GetRecommendedPressure(peaks, heights, agreeing, consensus.Pressure);
        return reading with
        {
            Recommended = recommended,
            Consensus = consensus,
            Ratio = ratio,
            Slope = slope,
            Model = model,
            Bpm = trains.MaxBy(train => train.Pulses.Count)!.Bpm,
            Envelope = envelope,
            LocalizedWarnings = [.. validator.GetWarnings(heights, recommended, methods)],
        };
    }

    /// <summary>
    /// Reads each flank on the heights that suit it: the high-pass that leaves the peaks above zero distorts the
    /// diastolic one. Stiffness biases a diastolic ratio most and the model least, so those two are averaged. The
    /// reading is held near the blend, and is the blend's where the envelope never falls to the ratio or the user
    /// chose another.
    /// </summary>
    private BloodPressure GetRecommendedPressure(
        Envelope peaks, Envelope heights, BloodPressure? model, BloodPressure consensus)
    {
        var systolic = SystolicRatio is null ? peaks.FindSystolic(RecommendedSystolicRatio) : double.NaN;
        var diastolic = DiastolicRatio is null ? heights.FindDiastolic(RecommendedDiastolicRatio) : double.NaN;
        return new BloodPressure(
            ClampToConsensus(consensus.SystolicMmHg, systolic),
            ClampToConsensus(consensus.DiastolicMmHg, (diastolic + (model?.DiastolicMmHg ?? diastolic)) / 2),
            consensus.MeanMmHg);

        static double ClampToConsensus(double blended, double read) =>
            double.IsNaN(read) ? blended
                : Math.Clamp(read, blended - MaxConsensusDistanceMmHg, blended + MaxConsensusDistanceMmHg);
    }

    /// <summary>The smallest change from one sample to the next.</summary>
    private static double GetResolution(ReadOnlySpan<double> values)
    {
        var smallest = double.PositiveInfinity;
        for (var i = 1; i < values.Length; i++)
        {
            var change = Math.Abs(values[i] - values[i - 1]);
            smallest = change > 0 ? Math.Min(smallest, change) : smallest;
        }

        return smallest;
    }

    private static double? ValidateRatio(double? ratio) => ratio is null or (> 0 and < 1)
        ? ratio
        : throw new ArgumentOutOfRangeException(nameof(ratio), ratio, "A ratio lies between 0 and 1.");
}
