using RigGateway.Models.Validation;
using RigGateway.Models.Windkessels;

namespace RigGateway.Models.Twin;

/// <summary>A probe before the arteries, whose flow drives the twin directly.</summary>
internal sealed class InflowProbe(RigSignals signals, RestingPoint rest) : IProbe
{
    private const double SlowFlowInterval = 1 / FitValidator.MinInflowHz;
    private const double ForgettingFactor = 0.95;

    private readonly FastInflowFit _fast = new(signals);
    private readonly SlowInflowFit _slow = new(signals);
    private readonly DiastolicDecay _decay = new(signals);
    private (double Weight, double Sum) _floor;

    public double KnownFrom => signals.Flow.GetTime(0) - Delay;

    public double KnownUntil => signals.Flow.End - Delay - SlopeRadius;

    private bool IsSlow => signals.FlowInterval > SlowFlowInterval;

    // A fast probe is taken to be in step with the pressure: its delay could not be distinguished from Zc.
    private double Delay => IsSlow ? _slow.Meter.Delay : 0;

    private double SlopeRadius => Math.Clamp(signals.FlowInterval, 0.005, 0.02);

    public void ObserveSignals()
    {
    }

    public InflowSample GetInflow(double from, double to)
    {
        var (flow, time) = (signals.Flow, to + Delay);
        return new InflowSample(
            from < to ? flow.GetMean(from + Delay, time) : flow.GetValueAt(time),
            flow.GetValueAt(time),
            (flow.GetValueAt(time + SlopeRadius) - flow.GetValueAt(time - SlopeRadius)) / (2 * SlopeRadius));
    }

    public TwinFit FitModel(BeatWindow beats, WindkesselKind kind)
    {
        if (!(signals.GetMeanFlow(beats.From, beats.To) > 0))
        {
            return TwinFit.CreateEmpty(TwinMessages.NoForwardFlow);
        }

        var floor = rest.Last?.MmHg ?? UpdateFittedFloor(beats);
        if ((IsSlow
                ? _slow.FitModel(beats, floor ?? 0)
                : _fast.FitModel(beats, kind, floor ?? 0)) is not var (model, uncertainty))
        {
            return TwinFit.CreateEmpty(TwinMessages.NoFit);
        }

        // Slow readings cannot separate Zc from C, but Zc has no part in the decay.
        if (IsSlow && _decay.FitDecay(beats, floor ?? 0) is { HasDiastole: true } decay)
        {
            uncertainty = double.Hypot(uncertainty, decay.Tau / model.TimeConstant - 1);
        }

        var simpler = model.Kind == kind ? null : IsSlow ? TwinMessages.SlowFlow : model.Kind.HasZc() ? TwinMessages.NoL
            : TwinMessages.NoZc;
        var estimate = TwinFit.FromModel(model, floor ?? 0);
        var warning = rest.Last is null && floor is { } fitted ? FitDiagnostic.CreateEstimatedFloor(fitted) : null;
        return estimate with
        {
            RmsMmHg = IsSlow ? null : _fast.RmsMmHg,
            Reported = (estimate.Reported with
            {
                FloorMmHg = floor,
                CUncertainty = model.C * uncertainty,
                Reason = TwinState.JoinReasons(simpler, floor is null ? TwinMessages.FloorTakenAsZero : null),
            }).WithWarning(warning),
        };
    }

    /// <summary>
    /// An inflow shows the floor only in how the decay bends, which any flaw of the model imitates. So a fitted floor
    /// is used only once many beats of a fast probe agree that it is far from zero.
    /// </summary>
    private double? UpdateFittedFloor(BeatWindow beats)
    {
        _floor = (ForgettingFactor * _floor.Weight, ForgettingFactor * _floor.Sum);
        if (!IsSlow && _fast.FitFloor(beats) is var (mmHg, uncertainty))
        {
            // Each beat is seen once in every window that holds it.
            var weight = 1 / (uncertainty * uncertainty + 0.01) / beats.Count;
            _floor = (_floor.Weight + weight, _floor.Sum + weight * mmHg);
        }

        var (floor, floorError) = (_floor.Sum / _floor.Weight, 1 / Math.Sqrt(_floor.Weight));
        return floor > 20 + 3 * floorError && floor < beats.Last.DiastolicMmHg + 3 ? floor : null;
    }
}
