using RigGateway.Models.Beats;
using RigGateway.Models.Validation;
using RigGateway.Models.Windkessels;

namespace RigGateway.Models.Twin;

/// <summary>
/// A probe after the resistance. Its flow gives R and the stroke volume, the decay gives C, and the twin is driven by
/// a fitted ejection at each of the valve's edges, or at each foot if the pulse does not follow the valve.
/// </summary>
internal sealed class OutflowProbe(RigSignals signals, RestingPoint rest) : IProbe
{
    // R and C are excluded beyond these relative uncertainties.
    private const double MaxFloorUncertainty = 0.08;
    private const double MaxComplianceUncertainty = 0.2;

    // A C is retained if its uncertainty is below this, from this many beats.
    private const double MaxRetainedUncertainty = 0.08;
    private const int MinBeatCount = 3;

    // R has no ± on the page, so a flow that leaves it this uncertain is warned of.
    private const double MaxNoise = 0.04;

    // What the means of a few beats leave uncertain in R, whatever the floor.
    private const double MinUncertainty = 0.003;

    // One beat's R differs from the last few beats' by this part only when the tap has been turned.
    private const double ResistanceChangeFraction = 0.1;

    private readonly OutflowLine _line = new(signals);
    private readonly DiastolicDecay _decay = new(signals);
    private readonly TwinPump _pump = new(signals);
    private (double C, double Uncertainty)? _retained;

    public double KnownFrom => double.NegativeInfinity;

    public double KnownUntil => _pump.KnownUntil;

    public void ObserveSignals() => _line.ObserveSignals();

    public InflowSample GetInflow(double from, double to) => _pump.GetInflow(from, to);

    public TwinFit FitModel(BeatWindow beats, WindkesselKind kind)
    {
        var (pressure, flow) = GetMatchedMeans(beats.From, beats.To);
        if (!(flow > 0.5 + (rest.Last?.MlPerS ?? 0)))
        {
            _pump.Stop();
            return TwinFit.CreateEmpty(TwinMessages.NoForwardFlow);
        }

        var (floor, floorError, estimated) = EstimateFloor(pressure, flow);
        var (lastPressure, lastFlow) = GetMatchedMeans(beats.Last.Onset, beats.To);
        var (meanR, lastR) = ((pressure - floor) / flow, (lastPressure - floor) / lastFlow);
        var noise = EstimateFlowNoise(beats, meanR, flow);
        var hasChanged = signals.FlowInterval < beats.Period / 2
            && Math.Abs(lastR / meanR - 1) > Math.Max(ResistanceChangeFraction, 3 * noise * Math.Sqrt(beats.Count));
        var r = hasChanged && lastR is > 0 and < 10_000 ? lastR : meanR;
        var (hasFloor, floorFraction) =
            (floorError < MaxFloorUncertainty * (pressure - floor), floorError / (pressure - floor));
        var reported = new TwinState(kind, false)
        {
            R = hasFloor ? r : null,
            RUncertainty = hasFloor ? r * double.Hypot(double.Hypot(MinUncertainty, noise), floorFraction) : null,
            FloorMmHg = hasFloor ? floor : null,
            TimedByEdges = beats.EdgeToFoot is not null,
            Reason = TwinState.JoinReasons(
                hasFloor ? null : TwinMessages.NoFloor, kind.HasZc() ? TwinMessages.ProbeAtOutflow : null),
        }.WithWarning(hasFloor && estimated ? FitDiagnostic.CreateEstimatedFloor(floor) : null)
            .WithWarning(noise > MaxNoise ? FitDiagnostic.CreateNoisyFlow(noise) : null);
        if (_decay.FitDecay(beats, floor) is not { } decay
            || TwinFit.CreatePlausibleModel(r, decay.Tau / meanR) is not { } model)
        {
            _pump.Stop();
            return new TwinFit(null, floor, WithRetainedCompliance(reported));
        }

        _pump.UpdateStroke(
            beats, decay.Stroke with { StrokeMl = EstimateStroke(beats, model.C) ?? flow * beats.Period },
            model.TimeConstant);
        var uncertainty = model.C * double.Hypot(decay.Uncertainty, noise);
        if (decay is { HasDiastole: true, Uncertainty: < MaxComplianceUncertainty })
        {
            _retained = decay.Uncertainty < MaxRetainedUncertainty && beats.Count >= MinBeatCount
                ? (model.C, uncertainty) : _retained;
            return new TwinFit(model, floor, reported with { C = model.C, CUncertainty = uncertainty });
        }

        // A stroke that runs on makes C seem larger, never smaller, so a smaller one means that the chamber changed.
        _retained = beats.Count >= MinBeatCount && 1.1 * model.C + 3 * uncertainty < _retained?.C ? null : _retained;
        return new TwinFit(model, floor, WithRetainedCompliance(reported));
    }

    private TwinState WithRetainedCompliance(TwinState reported) => _retained is var (c, uncertainty)
        ? (reported with { C = c, CUncertainty = uncertainty }).WithWarning(FitDiagnostic.RetainedCompliance)
        : reported.WithWarning(FitDiagnostic.ShortDiastole);

    /// <summary>The flow readings and the pressures behind them, whose ratio holds even in a transient.</summary>
    private (double Pressure, double Flow) GetMatchedMeans(double from, double to)
    {
        var (first, end) = (signals.Flow.FindIndex(from), signals.Flow.FindIndex(to));
        if (signals.FlowInterval is < 0.02 or > 0.25 || end - first < 2)
        {
            return (signals.Pressure.GetMean(from, to), signals.GetMeanFlow(from, to) ?? 0);
        }

        var (pressure, flow) = (0.0, 0.0);
        for (var i = first; i < end; i++)
        {
            pressure += _line.Meter.GetMean(signals.Pressure, signals.Flow.GetTime(i));
            flow += signals.Flow[i];
        }

        return (pressure / (end - first), flow / (end - first));
    }

    /// <summary>The mean flow's relative error, from those of its steps that the pressure does not explain.</summary>
    private double EstimateFlowNoise(BeatWindow beats, double r, double meanFlow)
    {
        var (flow, first, end) = (signals.Flow, signals.Flow.FindIndex(beats.From), signals.Flow.FindIndex(beats.To));
        if (end - first < 6 || signals.FlowInterval > beats.Period / 4 || !(r > 0))
        {
            return 0;
        }

        var steps =
            Enumerable.Range(first + 1, end - first - 1).Average(i => Math.Abs(GetResidual(i) - GetResidual(i - 1)));
        return steps * Math.Sqrt(Math.PI) / 2 / Math.Sqrt(end - first) / meanFlow;

        double GetResidual(int i) => flow[i] - _line.Meter.GetMean(signals.Pressure, flow.GetTime(i)) / r;
    }

    private (double MmHg, double Uncertainty, bool Estimated) EstimateFloor(double pressure, double flow)
    {
        // A rest is more reliable. A turbulent tap or a slow meter pulls the line's floor down, never up, so
        // only a clearly higher one shows that the reservoir has been moved.
        if (rest.Last is not { } atRest || (_line.ExplainedFraction > 0.98
            && _line.FloorMmHg - atRest.MmHg > 0.2 * (pressure - atRest.MmHg) + 4 * _line.Uncertainty))
        {
            return (_line.FloorMmHg, _line.Uncertainty, true);
        }

        return (atRest.MmHg - atRest.MlPerS * (pressure - atRest.MmHg) / (flow - atRest.MlPerS), 0, false);
    }

    /// <summary>What left through the tap in the last beat, and what stayed in the chamber.</summary>
    private double? EstimateStroke(BeatWindow beats, double compliance)
    {
        var (from, to) = (beats.GetFoot(beats.Count - 1), beats.GetFoot(beats.Count - 1) + beats.Period);
        var stored =
            compliance * (GetPressureBeforeFoot(signals.Pressure, to) - GetPressureBeforeFoot(signals.Pressure, from));
        return signals.GetMeanFlow(from + _line.Meter.Delay, to + _line.Meter.Delay) * (to - from) + stored
            is > 0 and var stroke ? stroke : null;

        static double GetPressureBeforeFoot(SampleHistory pressure, double foot) => pressure.GetMean(foot - 0.1, foot);
    }
}
