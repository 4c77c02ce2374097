using RigGateway.Models.Beats;
using RigGateway.Models.Demo;
using RigGateway.Models.Signals;
using RigGateway.Models.Twin;
using RigGateway.Rig.Commands;
using RigGateway.Rig.Live;

namespace RigGateway.Rig.Twin;

internal sealed class TwinRunner : ICommandHandler, IRigListener, IRigTask
{
    private const double BatchIntervalSeconds = 0.09;

    private readonly RigBus _bus;
    private readonly (SampleBatch Model, SampleBatch Inflow, SampleBatch Volume) _derived;
    private readonly bool _isDemo;
    private LiveTwin _twin;
    private TwinSettings _settings;
    private FlowPosition _position;
    private (double, double)? _calibration;
    private TwinState? _published;
    private double _nextBatch;

    public TwinRunner(RigSettings settings, RigSetup setup, RigBus bus)
    {
        (_bus, _position, _settings) = (bus, setup.FlowPosition, new TwinSettings(settings.Twin));
        _derived = (new(Channel.Model, "mmHg", bus), new(Channel.Inflow, "mL/s", bus), new(Channel.Volume, "mL", bus));
        _isDemo = setup.Source == RigSource.Demo;
        _twin = _settings.ApplyTo(new LiveTwin(_position) { Rest = GetInitialRest(offsetMmHg: 0, gain: 1) });
    }

    public IReadOnlyList<string> CommandNames => ["twin"];

    public void HandleCommand(string name, InputValues fields, double now)
    {
        _settings = _settings.WithChanges(fields, _twin.State);
        _settings.ApplyTo(_twin);
        PublishState();
    }

    public void OnMessage(RigMessage message)
    {
        switch (message)
        {
            case SamplesMessage { Channel: Channel.Pressure or Channel.Flow } batch:
                Action<double, double> add = batch.Channel == Channel.Pressure ? _twin.AddPressure : _twin.AddFlow;
                for (var i = 0; i < batch.T.Length; i++)
                {
                    add(batch.T[i], batch.V[i]);
                }

                break;
            case ValveMessage edge:
                _twin.AddEdge(edge.T, edge.Phase == ValvePhase.Systole);
                break;
            case InfoMessage info when info.FlowPosition != _position:
                _position = info.FlowPosition;
                _twin = _settings.ApplyTo(new LiveTwin(_position) { Rest = _twin.Rest });
                break;
            case CalibrationMessage { Channel: Channel.Pressure } calibration when (calibration.OffsetMmHg,
                calibration.Gain) != _calibration:
                _calibration = (calibration.OffsetMmHg, calibration.Gain);
                _twin.Reset();
                _twin.Rest = GetInitialRest(calibration.OffsetMmHg, calibration.Gain);
                break;
        }
    }

    public void OnTick(double now)
    {
        PublishState();
        if (now < _nextBatch)
        {
            return;
        }

        _nextBatch = now + BatchIntervalSeconds;
        while (_twin.TryTakeSample(out var sample))
        {
            _derived.Model.Add(sample.Time, sample.PressureMmHg);
            _derived.Inflow.Add(sample.Time, sample.InflowMlPerS);
            _derived.Volume.Add(sample.Time, sample.VolumeMl);
        }

        _derived.Model.Publish();
        _derived.Inflow.Publish();
        _derived.Volume.Publish();
    }

    /// <summary>Refits to a beat in the samples received so far, and returns its flow if there was any.</summary>
    public BeatFlow? FitBeat(Beat beat) => _twin.AddBeat(beat);

    /// <summary>The demo rig starts from a known rest, which a real rig has to show.</summary>
    private (double MmHg, double MlPerS)? GetInitialRest(double offsetMmHg, double gain) =>
        _isDemo ? (offsetMmHg + gain * Hydraulics.RestingPressureMmHg, 0) : null;

    private void PublishState()
    {
        var state = _twin.State;
        if (ReferenceEquals(state, _published))
        {
            return;
        }

        _published = state;
        var diagnostics = state.Rejection is { } cause ? [cause] : state.Warnings;
        _bus.Publish(new TwinMessage(
            state.Kind.ToKebabCase(),
            state.Manual ? TwinMode.Manual : TwinMode.Fitted,
            RoundParameter(state.R),
            RoundParameter(state.C),
            RoundParameter(state.Zc),
            RoundParameter(state.L),
            state.FloorMmHg is { } floor ? Math.Round(floor, 1).RoundToFigures(4) : null,
            state.RmsMmHg?.RoundToFigures(4),
            state.CUncertainty?.RoundToFigures(4),
            _position == FlowPosition.Inflow ? "probe" : state.TimedByEdges ? "valve" : "beats",
            state.Reason,
            diagnostics.Count == 0 ? null
                : [.. diagnostics.Select(diagnostic => new TwinDiagnostic(diagnostic.Code, diagnostic.Values))])
        {
            RestingFloorMmHg = state.RestingFloorMmHg?.RoundToDecimals(1) + 0,
        });

        // A value that the user entered is echoed unchanged.
        double? RoundParameter(double? parameter) => state.Manual ? parameter : parameter?.RoundToFigures(4);
    }
}
