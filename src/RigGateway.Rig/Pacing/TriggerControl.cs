using RigGateway.Device.Pacing;
using RigGateway.Device.Valve;
using RigGateway.Rig.Commands;
using RigGateway.Rig.Live;

namespace RigGateway.Rig.Pacing;

/// <summary>Executes <c>trigger</c>. Its timing persists across a stop, a fault and a pacer restart.</summary>
internal sealed class TriggerControl(IPacer pacer, Pump pump, PacerMonitor monitor, RigSetup setup)
    : ICommandHandler, IRigTask
{
    private TriggerTiming _timing;
    private (TriggerTiming Timing, int PacersLost) _sent;

    public IReadOnlyList<string> CommandNames => ["trigger"];

    public void HandleCommand(string name, InputValues fields, double now)
    {
        var on = fields["on"]?.GetBoolean() ?? true;
        var timing = new TriggerTiming(
            fields["phase"]?.GetNumber(ApiLimits.CmdTrigger.Phase.Range) ?? 0,
            (long)(1e6 * (fields["width_ms"]?.GetNumber(ApiLimits.CmdTrigger.WidthMs.Range, "ms")
                ?? ApiLimits.CmdTrigger.WidthMs.Default)),
            fields["every"]?.GetInt32(ApiLimits.CmdTrigger.Every.Min, ApiLimits.CmdTrigger.Every.Max) ?? 1);
        fields.ThrowIfUnknownFields();
        if (on && setup.Trigger == ValveAddress.None)
        {
            var example = setup.Source == RigSource.Rig ? "--trigger gpio:22." : "--trigger file:PATH.";
            throw new ValidationException("no-trigger", PacingMessages.NoTrigger(example));
        }

        _timing = on ? timing : default;
        OnTick(now);
    }

    public void OnTick(double now)
    {
        if (pump.HasPacer && _sent != (_timing, monitor.LostPacerCount))
        {
            _sent = (_timing, monitor.LostPacerCount);
            pacer.SendCommand(new PacerCommand(PacerCommandKind.Trigger, Trigger: _timing));
        }
    }
}
