using RigGateway.Models.Signals;
using RigGateway.Models.Windkessels;

namespace RigGateway.Models.Twin;

/// <summary>
/// Least squares on the pressure of the last beats, for an inflow that is sampled fast enough to resolve its waveform.
/// </summary>
internal sealed class FastInflowFit(RigSignals signals)
{
    private const int MaxSampleCount = 640;
    private const double MinInterval = 0.008;

    // An element must lower the residual to this fraction of the simpler model's to count as determined.
    private const double MaxResidualRatio = 0.95;

    // A model's misfit stays alike for about this long, so nearer residuals are not independent.
    private const double CorrelationSeconds = 0.05;

    private readonly double[] _pressure = new double[MaxSampleCount];
    private readonly double[] _flow = new double[MaxSampleCount];
    private Windkessel? _last;

    public double RmsMmHg { get; private set; }

    /// <returns>The model, simpler than requested if the beats do not support it, and C's relative
    /// uncertainty.</returns>
    public (Windkessel Model, double Uncertainty)? FitModel(BeatWindow beats, WindkesselKind kind, double floorMmHg)
    {
        // The drift is removed with the model's own R and C, so a first fit comes before the real one.
        var held = new HeldValues { FloorMmHg = floorMmHg };
        _last = CreateSearch(beats, held).FindFit(WindkesselKind.Wk2)?.Model;
        var search = CreateSearch(beats, held);
        if (_last is null || search.RefineFit(_last, floorMmHg) is not { } best)
        {
            return null;
        }

        foreach (var richer in (ReadOnlySpan<WindkesselKind>)[WindkesselKind.Wk3, kind])
        {
            if (kind.HasZc() && richer != best.Model.Kind && search.FindFit(richer) is { } fit
                && fit.RmsMmHg < MaxResidualRatio * best.RmsMmHg - 0.01)
            {
                best = fit;
            }
        }

        (_last, RmsMmHg) = (TwinFit.CreatePlausibleModel(best.Model.R, best.Model.C), best.RmsMmHg);
        return _last is null ? null : (best.Model, GetUncertainty(search, best, column: 1, beats));
    }

    /// <summary>The floor with its uncertainty, if a model with a free floor leaves little but the noise.</summary>
    public (double MmHg, double Uncertainty)? FitFloor(BeatWindow beats)
    {
        var search = CreateSearch(beats, new HeldValues { FloorMmHg = null });
        return search.FindFit(WindkesselKind.Wk3) is { } fit && fit.RmsMmHg < 0.3 + 1.5 * signals.Trace.NoiseMmHg
            ? (fit.FloorMmHg, GetUncertainty(search, fit, column: 4, beats))
            : null;
    }

    private static double GetUncertainty(FitSearch search, WindkesselFit fit, int column, BeatWindow beats) =>
        search.GetStandardError(fit, column) * Math.Sqrt(
            CorrelationSeconds * GetSampleCount(beats) / (beats.To - beats.From));

    private static int GetSampleCount(BeatWindow beats) =>
        Math.Min(MaxSampleCount, (int)((beats.To - beats.From) / MinInterval));

    /// <summary>
    /// The fit needs beats that repeat, but after a change they drift. So the ramp is subtracted from the pressure, and
    /// the flow that caused it from the flow.
    /// </summary>
    private FitSearch CreateSearch(BeatWindow beats, HeldValues held)
    {
        var (count, seconds) = (GetSampleCount(beats), beats.To - beats.From);
        var (from, interval) = (beats.From - Math.Max(0, beats.To - signals.Flow.End), seconds / count);
        var drift = signals.Pressure.GetMean(from + seconds - 0.06, from + seconds)
            - signals.Pressure.GetMean(from - 0.06, from);
        for (var i = 0; i < count; i++)
        {
            var (start, ramp) = (from + i * interval, drift * ((i + 0.5) / count - 0.5));
            _pressure[i] = signals.Pressure.GetMean(start, start + interval) - ramp;
            _flow[i] = signals.Flow.GetMean(start, start + interval)
                - (_last is null ? 0 : _last.C * drift / seconds + ramp / _last.R);
        }

        return new FitSearch(ToSignal(_pressure), ToSignal(_flow), held, CancellationToken.None) { Tolerance = 1e-4 };

        Signal ToSignal(double[] values) => new(values.AsMemory(0, count), 1 / interval);
    }
}
