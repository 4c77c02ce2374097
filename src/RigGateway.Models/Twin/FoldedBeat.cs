using RigGateway.Models.Beats;
using RigGateway.Models.Signals;
using RigGateway.Models.Validation;

namespace RigGateway.Models.Twin;

/// <summary>Averages the twin's last beats by phase, for <see cref="FitValidator"/>.</summary>
internal static class FoldedBeat
{
    private const int PointCount = 64;

    public static FitValidationInput CreateValidationInput(
        RigSignals signals, BeatWindow beats, FlowPosition position, TwinFit fit)
    {
        var (pressure, flow) = (signals.Pressure, signals.Flow);

        // While the chamber fills or drains, not all of an inflow passes the resistance.
        var stored = fit.Model?.C * (pressure.GetMean(beats.To - 0.06, beats.To)
            - pressure.GetMean(beats.From - 0.06, beats.From)) / (beats.To - beats.From);
        return new FitValidationInput(
            FoldBeats(pressure, beats), FoldBeats(flow, beats), beats.Period, position,
            (pressure.Count - 1) / (pressure.End - pressure.GetTime(0)), 1 / signals.FlowInterval)
        {
            MeanFlow = position == FlowPosition.Inflow ? signals.GetMeanFlow(beats.From, beats.To) - stored : null,
            FloorMmHg = fit.FloorMmHg,
            Clipping = WaveformValidator.DetectClipping(GetSamples(pressure, beats), GetSamples(flow, beats)),
        };
    }

    /// <summary>Where a flow has not arrived yet, it is taken from the beat before.</summary>
    private static double[] FoldBeats(SampleHistory signal, BeatWindow beats)
    {
        var (folded, step) = (new double[PointCount], beats.Period / PointCount);
        for (var beat = 0; beat < beats.Count; beat++)
        {
            var foot = beats.GetFoot(beat);
            for (var i = 0; i < PointCount; i++)
            {
                var from = foot + i * step - (foot + (i + 1) * step > signal.End ? beats.Period : 0);
                folded[i] += signal.GetMean(from, from + step) / beats.Count;
            }
        }

        return folded;
    }

    private static double[] GetSamples(SampleHistory signal, BeatWindow beats)
    {
        var first = signal.FindIndex(beats.From);
        return [.. Enumerable.Range(first, signal.FindIndex(beats.To) - first).Select(i => signal[i])];
    }
}
