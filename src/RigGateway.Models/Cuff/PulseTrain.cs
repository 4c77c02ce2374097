using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using RigGateway.Models.Signals;

namespace RigGateway.Models.Cuff;

/// <summary>
/// A deflation decomposed, beat by beat, into the cuff's baseline pressure and the superimposed pulses.
/// </summary>
internal sealed record PulseTrain(Signal Oscillation, IReadOnlyList<Pulse> Pulses, double Bpm)
{
    // How far an even deflation may deviate from a straight line, as a fraction of the largest pulse.
    private const double MaxRampResidualFraction = 0.2;

    public static PulseTrain FromTrace(CuffTrace trace)
    {
        var valveOpen = ValveSteps.FindOpenSamples(trace.MmHg);
        if (Upstrokes.FindAll(trace.MmHg, stepwise: valveOpen is not null) is not { Beats.Length: > 2 } upstrokes)
        {
            return new PulseTrain(new Signal(Array.Empty<double>(), CuffTrace.RateHz, trace.Start), [], double.NaN);
        }

        var beats = upstrokes.Beats;
        var detrended = SubtractFootBaseline(trace.MmHg, beats, valveOpen);
        var pulses = PulseMeter.MeasurePulses(trace, detrended, beats, valveOpen);
        var wave = SubtractRamp(trace, [.. pulses.Where(pulse => !pulse.IsDisturbed)]) ?? detrended;

        // The high-pass would ring for several beats after a movement, so the undisturbed beats are filtered
        // separately.
        var oscillation = Filters.ApplyHighPass(wave, CuffTrace.RateHz);
        int[] undisturbed =
            [.. beats.Where((_, i) => !pulses[i].IsDisturbed).SelectMany(b => Enumerable.Range(b.Foot, b.Length))];
        foreach (var (index, value) in undisturbed.Zip(
            Filters.ApplyHighPass(Array.ConvertAll(undisturbed, index => wave[index]), CuffTrace.RateHz)))
        {
            oscillation[index] = value;
        }

        var signal = new Signal(oscillation, CuffTrace.RateHz, trace.Start);
        return new PulseTrain(
            signal.Slice(trace.GetTime(beats[0].Foot), trace.GetTime(beats[^1].End)),
            [.. pulses.Select(pulse => pulse with { PeakMmHg = GetSamplesNear(pulse.Time).Max() })],
            60 * CuffTrace.RateHz / upstrokes.Period);

        // The high-pass moves a peak a little earlier.
        double[] GetSamplesNear(double time) => signal.Slice(time - 0.05, time + 0.02).Values.ToArray();
    }

    /// <summary>The pressure above a line from foot to foot, which falls only while the valve is open.</summary>
    private static double[] SubtractFootBaseline(double[] mmHg, BeatSpan[] beats, bool[]? valveOpen)
    {
        var detrended = new double[mmHg.Length];
        foreach (var (foot, _, end) in beats)
        {
            var openSamples = valveOpen is null ? 0 : valveOpen.AsSpan(foot..end).Count(true);
            var progress = 0.0;
            for (var i = foot; i < end; i++)
            {
                detrended[i] = mmHg[i] - double.Lerp(mmHg[foot], mmHg[end], progress);
                progress += openSamples == 0 ? 1.0 / (end - foot) : valveOpen![i] ? 1.0 / openSamples : 0;
            }
        }

        return detrended;
    }

    /// <summary>
    /// The pressure above a straight ramp, or null if the deflation is uneven. This keeps the artery's slow swelling,
    /// which the feet hide and an oscillation channel sees, and the published readings were taken with that in.
    /// </summary>
    private static double[]? SubtractRamp(CuffTrace trace, Pulse[] pulses)
    {
        if (pulses.Length < PulseValidator.MinPulseCount)
        {
            return null;
        }

        var ramp = Fit.LineFunc([.. pulses.Select(pulse => pulse.Time)], [.. pulses.Select(pulse => pulse.CuffMmHg)]);
        var residual = pulses.Select(pulse => pulse.CuffMmHg - ramp(pulse.Time)).RootMeanSquare();
        return residual < MaxRampResidualFraction * pulses.Max(pulse => pulse.HeightMmHg)
            ? [.. trace.MmHg.Select((value, i) => value - ramp(trace.GetTime(i)))]
            : null;
    }
}
