using RigGateway.Models.Beats;
using RigGateway.Models.Signals;
using RigGateway.Models.Validation;
using RigGateway.Models.Windkessels;

namespace RigGateway.Models.Twin;

/// <summary>
/// A Windkessel that runs beside the rig, beat for beat. Call it from one thread, with all times in seconds on one
/// clock. A NaN, or a jump in time, is a gap.
/// </summary>
internal sealed class LiveTwin(FlowPosition position)
{
    private const double ObserveEverySeconds = 0.25;
    private const double TransientSeconds = 8;

    private TwinComponents _components = new(position);
    private TwinFit _fitted = TwinFit.CreateEmpty(TwinMessages.NoBeats);
    private WindkesselKind _kind;
    private (Windkessel Model, double? FloorMmHg)? _manual;
    private (double MmHg, double MlPerS)? _fittedRest;
    private double _observedAt = double.NegativeInfinity;
    private double _publishedAt = double.NegativeInfinity;

    /// <summary>A new object after each beat and each command, and once a second while no beat comes.</summary>
    public TwinState State { get; private set; } = TwinFit.CreateEmpty(TwinMessages.NoBeats).Reported;

    /// <summary>The rig's last known rest. Set it to pass on a rest that this twin has not seen itself.</summary>
    public (double MmHg, double MlPerS)? Rest
    {
        get => _components.Rest.Last;
        set => _components.Rest.Last = value;
    }

    public void AddPressure(double time, double mmHg)
    {
        if (_components.Signals.AddPressure(time, mmHg))
        {
            _components.Simulator.Stop();
        }

        if (Math.Abs(time - _observedAt) >= ObserveEverySeconds)
        {
            _observedAt = time;
            _components.Rest.ObserveSignals();
            _components.Probe.ObserveSignals();
        }

        AdvanceSimulation();
        UpdateStateIfStale(time);
    }

    public void AddFlow(double time, double mlPerS)
    {
        _components.Signals.AddFlow(time, mlPerS);
        AdvanceSimulation();
        UpdateStateIfStale(time);
    }

    public void AddEdge(double time, bool systole) => _components.Signals.AddEdge(time, systole);

    /// <summary>Refits to a beat that was found in the pressure given so far.</summary>
    /// <returns>The beat's flow, or null if there was no flow signal.</returns>
    public BeatFlow? AddBeat(Beat beat)
    {
        if (beat.Usable)
        {
            _components.Rest.ValidateAgainstBeat(beat);
            _components.Beats.Add(beat);
            RefitModel();
        }

        UpdateState(beat.End);
        return _components.Signals.GetMeanFlow(beat.Onset, beat.End) is { } flow
            ? new BeatFlow(flow * 60 / 1000, flow * beat.Period)
            : null;
    }

    /// <summary>Clears all measurements, but not the user's choice of model.</summary>
    public void Reset()
    {
        (_components, _fitted) = (new TwinComponents(position), TwinFit.CreateEmpty(TwinMessages.NoBeats));
        UpdateState(_publishedAt);
    }

    public void UseModel(WindkesselKind kind) => SelectModel(kind, null);

    /// <summary>Runs the user's own model. Without a floor, it takes the rig's.</summary>
    public void UseModel(Windkessel model, double? floorMmHg) => SelectModel(model.Kind, (model, floorMmHg));

    /// <summary>Dequeues the oldest sample. Only the latest few thousand are buffered.</summary>
    public bool TryTakeSample(out TwinSample sample) => _components.Simulator.TryTakeSample(out sample);

    private void SelectModel(WindkesselKind kind, (Windkessel, double?)? manual)
    {
        var changed = kind != _kind;
        (_kind, _manual) = (kind, manual);
        if (changed && _components.Beats.IsAvailable)
        {
            RefitModel();
        }
        else if (changed && _fitted.Model is { } model)
        {
            _fitted = TwinFit.CreateEmpty(TwinMessages.NoBeats) with { Model = model, FloorMmHg = _fitted.FloorMmHg };
        }

        _components.Simulator.ClearResidual();
        UpdateState(_publishedAt);
    }

    private void RefitModel()
    {
        if (_components.Beats.Count > 0)
        {
            var fit = _components.Probe.FitModel(_components.Beats, _kind);
            var validator = new FitValidator(
                FoldedBeat.CreateValidationInput(_components.Signals, _components.Beats, position, fit));
            (_fitted, _fittedRest) = (fit.ApplyValidation(validator, UpdateMinResidual()), Rest);
        }
    }

    /// <summary>
    /// The least residual of the last seconds, as a turned knob raises it for a while however good the fit is. In
    /// manual mode it is that of the user's model, and says nothing about the fit.
    /// </summary>
    private double? UpdateMinResidual()
    {
        var (residuals, now) = (_components.Residuals, _components.Beats.To);
        if (_manual is not null || _components.Simulator.RmsMmHg is not { } rms || now < residuals.End)
        {
            residuals.Clear();
            return null;
        }

        residuals.Add(now, rms);
        return residuals[residuals.FindExtreme(-1, residuals.FindIndex(now - TransientSeconds), residuals.Count - 1)];
    }

    private void AdvanceSimulation()
    {
        if (_components.Signals.HasFlow && (_manual?.Model ?? _fitted.Model) is { } model)
        {
            _components.Simulator.AdvanceSimulation(
                model, _manual?.FloorMmHg ?? (_fitted.Model is null ? RestingFloor : null) ?? _fitted.FloorMmHg);
        }
        else
        {
            _components.Simulator.Stop();
        }
    }

    private double? RestingFloor => _components.Rest.Last?.MmHg;

    /// <summary>A fit corrects the resting pressure for the flow that remained, so its floor is preferred.</summary>
    private double? GetRestingFloor(TwinState fitted)
    {
        var isEstimated = fitted.Warnings.Any(warning => warning.Code == FitDiagnostic.EstimatedFloorCode);
        var isFittedFromRest = Rest is not null && _fittedRest == Rest && !isEstimated;
        return (isFittedFromRest ? fitted.FloorMmHg : null) ?? RestingFloor;
    }

    private void UpdateStateIfStale(double time)
    {
        // Longer than the beat at 60 bpm, so that a pulsing rig usually gives one state a beat.
        if (Math.Abs(time - _publishedAt) > 1.25)
        {
            UpdateState(time);
        }
    }

    private void UpdateState(double time)
    {
        _publishedAt = time;
        var signals = _components.Signals;
        var missing = signals.Flow.End - signals.Pressure.End > 1 ? TwinMessages.NoPressure
            : signals.Pressure.Count > 0 && signals.Pressure.End - signals.Pressure.GetTime(0) > 1 && !signals.HasFlow
                ? TwinMessages.NoFlow
            : null;
        var fitted = missing is null ? _fitted.Reported : TwinFit.CreateEmpty(missing).Reported;
        var reported = _manual is var (model, floor)
            ? TwinFit.FromModel(model, 0).Reported with
            {
                FloorMmHg = floor ?? fitted.FloorMmHg,
                TimedByEdges = fitted.TimedByEdges,
                Reason = missing ?? (_fitted.Model is null ? fitted.Reason : null),
            }
            : fitted;
        State = reported with
        {
            Kind = _kind,
            Manual = _manual is not null,
            FloorMmHg = reported.FloorMmHg ?? RestingFloor,
            RestingFloorMmHg = GetRestingFloor(fitted),
            RmsMmHg = missing is null ? _components.Simulator.RmsMmHg : null,
        };
    }

    /// <summary>All state that depends on measurements.</summary>
    private sealed class TwinComponents
    {
        public TwinComponents(FlowPosition position)
        {
            (Rest, Beats) = (new RestingPoint(Signals), new BeatWindow(Signals));
            Probe = position == FlowPosition.Inflow ? new InflowProbe(Signals, Rest) : new OutflowProbe(Signals, Rest);
            Simulator = new TwinSimulator(Signals, Probe, position);
        }

        public RigSignals Signals { get; } = new();

        public SampleHistory Residuals { get; } = new(128);

        public RestingPoint Rest { get; }

        public BeatWindow Beats { get; }

        public IProbe Probe { get; }

        public TwinSimulator Simulator { get; }
    }
}
