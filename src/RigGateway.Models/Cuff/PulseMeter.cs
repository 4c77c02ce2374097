using MathNet.Numerics.Statistics;

namespace RigGateway.Models.Cuff;

/// <summary>Measures each beat of a deflation, and marks those that deviate from their neighbours.</summary>
internal static class PulseMeter
{
    // How far a beat's height or baseline may deviate from its neighbours', as a fraction of the largest pulse.
    private const double MaxDeviationFraction = 0.4;

    // A hand on the valve changes the rate of deflation by this fraction from one beat to another.
    private const double DriftToleranceFraction = 0.5;

    // A swing of this many times the largest pulse is a motion artefact, which disturbs the beats beside it too.
    private const double MovementRatio = 1.8;

    // Heartbeats resemble one another, and peaks of noise or of a movement do not.
    private const double MinCorrelation = 0.75;

    /// <param name="detrended">The trace less its baseline.</param>
    /// <param name="valveOpen">When air leaves, if it does so in steps.</param>
    public static Pulse[] MeasurePulses(CuffTrace trace, double[] detrended, BeatSpan[] beats, bool[]? valveOpen)
    {
        var mmHg = trace.MmHg;
        var rise = GetMedianRiseLength(detrended, beats);
        var peaks =
            Array.ConvertAll(beats, b => detrended.FindMaxIndex(b.Foot, Math.Min(b.End, b.Steepest + 2 * rise + 2)));
        var heights = Array.ConvertAll(peaks, peak => detrended[peak]);
        var (medianHeights, largest) = (heights.GetMovingMedian(2), heights.GetMovingMedian(4).Max());
        var tolerance = MaxDeviationFraction * largest;
        var drifts = Array.ConvertAll(beats, b => (mmHg[b.End] - mmHg[b.Foot]) / b.Length);
        var medianDrifts = valveOpen is null ? drifts.GetMovingMedian(3) : new double[beats.Length];
        var correlations = GetCorrelations(detrended, peaks, (int)beats.Select(b => (double)b.Length).Median());
        return [.. beats.Select((beat, i) =>
        {
            var (foot, end, peak) = (beat.Foot, beat.End, peaks[i]);
            var baselineUnknown = valveOpen is not null && valveOpen.AsSpan(foot..end).Contains(true)
                ? valveOpen.AsSpan(foot..Math.Min(end, beat.Steepest + rise + 2)).Contains(true)
                : Math.Abs(drifts[i] - medianDrifts[i]) > tolerance / beat.Length + DriftToleranceFraction * Math.Abs(
                    medianDrifts[i])
                    || -drifts[i] * CuffTrace.RateHz > Deflation.MaxMmHgPerS;

            // A small pulse is mostly noise, whatever its shape, and still shows that the envelope has faded.
            var misshapen = detrended[peak] > tolerance && !(correlations[i] > MinCorrelation);
            var disturbed = baselineUnknown || misshapen
                || trace.Missing.AsSpan(foot..(end + 1)).Contains(true)
                || Math.Abs(heights[i] - medianHeights[i]) > tolerance
                || heights[Math.Max(0, i - 1)..Math.Min(heights.Length, i + 2)].Max() > MovementRatio * largest;
            var baseline = mmHg[peak] - detrended[peak];
            var mean = valveOpen is null ? mmHg[foot..end].Average() : baseline + detrended[foot..end].Average();
            return new Pulse(
                trace.GetTime(peak), mean, baseline, detrended[peak], disturbed) { IsMisshapen = misshapen };
        })];
    }

    /// <summary>The correlation of each pulse with whichever of its neighbours it is more like.</summary>
    private static double[] GetCorrelations(double[] detrended, int[] peaks, int period)
    {
        var shapes = Array.ConvertAll(peaks, peak => Enumerable.Range(peak - period / 3, 3 * period / 4 + 2)
            .Select(i => detrended[Math.Clamp(i, 0, detrended.Length - 1)]));
        double[] pairs = [0, .. shapes.Zip(shapes.Skip(1), Correlation.Pearson), 0];
        return [.. pairs.Zip(pairs.Skip(1), double.MaxNumber)];
    }

    /// <summary>
    /// The samples from upstroke to peak in the larger pulses, which show where a small one's peak is.
    /// </summary>
    private static int GetMedianRiseLength(double[] detrended, BeatSpan[] beats) => (int)beats
        .Select(beat => (beat.Steepest, Peak: detrended.FindMaxIndex(beat.Steepest, beat.End)))
        .OrderByDescending(beat => detrended[beat.Peak]).Take(Math.Max(3, beats.Length / 3))
        .Select(beat => (double)beat.Peak - beat.Steepest).Median();
}
