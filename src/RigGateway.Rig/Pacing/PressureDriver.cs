using RigGateway.Device.Pacing;
using RigGateway.Rig.Live;

namespace RigGateway.Rig.Pacing;

/// <summary>
/// Feeds the pressure regulator, and warns when its target is unreachable. It also paces by it, unless a protocol does.
/// </summary>
internal sealed class PressureDriver(PumpControl control, Pump pump, HealthRegistry health) : IRigListener, IRigTask
{
    public const string Name = "pressure";
    private const string WarningCode = "pressure-limited";

    private double _now;

    public void OnMessage(RigMessage message)
    {
        if (message is BeatMessage beat)
        {
            control.Regulator?.AddBeat(beat, _now);
        }
    }

    public void OnTick(double now)
    {
        _now = now;
        var regulator = control.Regulator;
        regulator?.OnTick(now);

        // A fault may have stopped the pump earlier in this tick, and pacing never resumes automatically.
        if (control.Driver == Name && regulator?.Rhythm is { } next && next != pump.Rhythm)
        {
            pump.SetRhythm(next, now);
        }

        if (regulator is { Limit: { } limit })
        {
            health.SetWarning(
                WarningCode, HealthMessages.PressureLimited(regulator.TargetMmHg, regulator.Advice!).With(
                    "cause", limit.ToKebabCase()));
        }
        else
        {
            health.ClearWarning(WarningCode);
        }
    }
}
