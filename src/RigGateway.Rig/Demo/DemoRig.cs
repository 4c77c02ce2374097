using RigGateway.Device.Pacing;
using RigGateway.Models.Demo;
using RigGateway.Models.Signals;
using RigGateway.Rig.Commands;
using RigGateway.Rig.Health;
using RigGateway.Rig.Live;
using RigGateway.Rig.Pacing;
using RigGateway.Rig.Recordings;
using RigGateway.Rig.Sensors;

namespace RigGateway.Rig.Demo;

/// <summary>Simulates the hardware: it follows the real pacer's edges, and feeds bytes to the real decoders.</summary>
internal sealed class DemoRig(
    BoardInputs transducers, ActiveChannels channels, PumpControl control, Pump pump, PacerMonitor pacer,
    InfoPublisher info,
    Recorder recorder, RigBus bus)
    : ICommandHandler, IRigListener, IRigTask
{
    private const double ValveDelaySeconds = 0.03;

    private readonly Hydraulics _hydraulics = new();
    private readonly Tube _tube = new();
    private readonly DemoBoards _boards = new(transducers);
    private readonly Queue<ValveMessage> _edges = [];

    private readonly DemoMessage _defaultParameters = new(
        Air: 1, R: 1.24, C: 1.15, Manual: false, ManualBpm: 72, ManualDuty: 0.4, info.FlowPosition, Distal: false);

    private DemoMessage? _parameters;
    private double _time;
    private double _manualPhase;
    private bool _isLineHigh;
    private bool _hasStarted;

    public IReadOnlyList<string> CommandNames => ["demo"];

    public void HandleCommand(string name, InputValues fields, double now)
    {
        var current = fields["reset"]?.GetBoolean() == true ? _defaultParameters : _parameters ?? _defaultParameters;
        var demoParameters = new DemoMessage(
            fields["air"]?.GetNumber(ApiLimits.CmdDemo.Air.Range) ?? current.Air,
            fields["r"]?.GetNumber(ApiLimits.CmdDemo.R.Range) ?? current.R,
            fields["c"]?.GetNumber(ApiLimits.CmdDemo.C.Range) ?? current.C,
            fields["manual"]?.GetBoolean() ?? current.Manual,
            fields["manual_bpm"]?.GetNumber(ApiLimits.CmdDemo.ManualBpm.Range) ?? current.ManualBpm,
            fields["manual_duty"]?.GetNumber(ApiLimits.CmdDemo.ManualDuty.Range) ?? current.ManualDuty,
            fields["probe"]?.GetChoice<FlowPosition>() ?? current.Probe,
            fields["distal"]?.GetBoolean() ?? current.Distal);
        fields.ThrowIfUnknownFields();

        // A recording has one probe position and would end here. Any viewer may change the demo's parameters, but not
        // end a recording.
        if (recorder.IsRecording && demoParameters.Probe != info.FlowPosition)
        {
            demoParameters = fields["probe"] is { } probe
                ? throw probe.CreateError("recording", CommandMessages.ProbeIsRecording)
                : demoParameters with { Probe = info.FlowPosition };
        }

        ApplyParameters(demoParameters);
    }

    public void OnMessage(RigMessage message)
    {
        if (message is ValveMessage edge)
        {
            _edges.Enqueue(edge);
        }

        // A pump command disables the automatic start.
        _hasStarted |= message is ReplyMessage { Ok: true, Command: "pace" or "stop" or "protocol" };
    }

    public void OnTick(double now)
    {
        var demoParameters = _parameters ?? ApplyParameters(_defaultParameters);

        // On a busy machine an edge's report can be late. The simulation waits for it, or the beat would be distorted.
        var endTime = Math.Min(now, pacer.NextEdge + ValveDelaySeconds ?? now);
        for (_time = Math.Max(_time, now - IRigTask.MaxCatchUpSeconds);
            _time + Hydraulics.StepSeconds <= endTime;
            _time += Hydraulics.StepSeconds)
        {
            while (_edges.TryPeek(out var edge) && edge.T + ValveDelaySeconds <= _time)
            {
                _isLineHigh = _edges.Dequeue().Phase == ValvePhase.Systole;
            }

            _manualPhase = (_manualPhase + Hydraulics.StepSeconds * demoParameters.ManualBpm / 60) % 1;
            _hydraulics.AdvanceStep(
                demoParameters.Manual ? _manualPhase < demoParameters.ManualDuty : _isLineHigh, demoParameters.Air,
                demoParameters.R, demoParameters.C);
            _tube.AdvanceStep(_hydraulics, demoParameters.C);
            _boards.SampleSensors(_time + Hydraulics.StepSeconds, _hydraulics, _tube, demoParameters.Probe);
        }

        _hasStarted = _hasStarted || control.TryStart(now);
    }

    private DemoMessage ApplyParameters(DemoMessage demoParameters)
    {
        (_parameters, info.FlowPosition) = (demoParameters, demoParameters.Probe);
        channels.SetEnabled(DemoBoards.Distal, demoParameters.Distal);
        if (!demoParameters.Distal)
        {
            pump.RemoveChannel(DemoBoards.Distal);
        }

        bus.Publish(demoParameters);
        return demoParameters;
    }
}
