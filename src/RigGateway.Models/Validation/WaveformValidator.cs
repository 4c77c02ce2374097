using RigGateway.Models.Signals;

namespace RigGateway.Models.Validation;

/// <summary>Checks of a signal's waveform, before any fit.</summary>
internal static class WaveformValidator
{
    /// <summary>The categories are for humans. These limits are wide enough for any patient.</summary>
    public static FitDiagnostic? ValidateHumanRange(double systolicMmHg, double diastolicMmHg, double bpm) =>
        systolicMmHg is >= 40 and <= 300 && diastolicMmHg is >= 20 and <= 200 && diastolicMmHg >= 0.2 * systolicMmHg
        && bpm is >= 19.5 and <= 250
            ? null
            : FitDiagnostic.CreateNotHuman(systolicMmHg, diastolicMmHg, bpm);

    /// <summary>An artery drains slowly. A ventricle drops to near zero at once, and waits there.</summary>
    public static FitDiagnostic? ValidateArterialShape(IReadOnlyList<double> beat)
    {
        var (high, low) = (beat.Max(), beat.Min());
        var (lowFraction, middleFraction) = (GetFractionBetween(0, 0.15), GetFractionBetween(0.15, 0.5));
        return low < 0.35 * high && lowFraction > 0.3 && middleFraction < 0.45 * lowFraction
            ? FitDiagnostic.CreateNotArterial(high, low) : null;

        double GetFractionBetween(double from, double to) =>
            beat.Average(mmHg => (mmHg - low) / (high - low) is var level && level >= from && level < to ? 1.0 : 0);
    }

    /// <summary>Whether a flow never stops, pulses as little as the pressure, and copies it at some delay.</summary>
    public static bool IsFollowingPressure(IReadOnlyList<double> flow, IReadOnlyList<double> pressure)
    {
        if (flow.Min() < 0.05 * flow.Max() || GetRelativeRange(flow) > 3.5 * GetRelativeRange(pressure))
        {
            return false;
        }

        var (p, q) = (StandardizeValues(pressure), StandardizeValues(flow));
        return Enumerable.Range(0, p.Length)
            .Any(shift => Enumerable.Range(0, p.Length).Average(i => p[i] * q[(i + shift) % q.Length]) > 0.95);
    }

    /// <summary>
    /// A sensor at the end of its range gives one value more often than all those near it, which no rounded peak does.
    /// </summary>
    /// <param name="sign">+1 to look at the highest value, and −1 at the lowest.</param>
    /// <returns>The value at which the samples are cut off, if they are.</returns>
    public static double? FindClippingLevel(ReadOnlySpan<double> samples, int sign)
    {
        var (top, next, bottom) = (double.NegativeInfinity, double.NegativeInfinity, double.PositiveInfinity);
        foreach (var sample in samples)
        {
            var value = sign * sample;
            (top, next) = value > top ? (value, top) : value < top && value > next ? (top, value) : (top, next);
            bottom = value < bottom ? value : bottom;
        }

        var (atTopCount, nearTopCount, range) = (0, 0, top - bottom);
        var band = Math.Max(0.1 * range, Math.Min(4 * (top - next), 0.5 * range));
        foreach (var sample in samples)
        {
            atTopCount += sign * sample == top ? 1 : 0;
            nearTopCount += sign * sample < top && sign * sample >= top - band ? 1 : 0;
        }

        // A simulated square wave has a flat top too, but only one other value.
        return next > bottom && atTopCount > Math.Max(nearTopCount, 4) && atTopCount > 0.04 * samples.Length
            ? sign * top : null;
    }

    /// <summary>The first sign of clipping. A flow's lowest value is not one: a valve makes it flat.</summary>
    public static FitDiagnostic? DetectClipping(ReadOnlySpan<double> pressure, ReadOnlySpan<double> flow) =>
        (FindClippingLevel(pressure, +1) ?? FindClippingLevel(pressure, -1)) is { } mmHg
            ? FitDiagnostic.CreateClipped(pressure: true, mmHg)
        : FindClippingLevel(flow, +1) is { } mlPerS ? FitDiagnostic.CreateClipped(pressure: false, mlPerS)
        : null;

    private static double GetRelativeRange(IReadOnlyList<double> values) => values.GetRange() / values.Average();

    private static double[] StandardizeValues(IReadOnlyList<double> values)
    {
        var mean = values.Average();
        var sd = Math.Sqrt(values.Average(value => (value - mean) * (value - mean)));
        return [.. values.Select(value => (value - mean) / sd)];
    }
}
