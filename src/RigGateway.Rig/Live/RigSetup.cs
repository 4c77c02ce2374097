using RigGateway.Device.Sensors;
using RigGateway.Device.Valve;
using RigGateway.Models.Signals;

namespace RigGateway.Rig.Live;

/// <summary>The hardware of this run. For a demo or a replay it differs from the settings.</summary>
/// <param name="FlowPosition">At the start; the <c>info</c> message has the present one.</param>
internal sealed record RigSetup(
    RigSource Source, ValveAddress Valve, GpioPin? StopButton, FlowPosition FlowPosition, bool Simulated)
{
    public HardwareConfiguration Hardware { get; init; } = HardwareConfiguration.Default;

    public ValveAddress Trigger { get; init; } = ValveAddress.None;

    public bool CanPace => Source == RigSource.Demo || Valve != ValveAddress.None;

    /// <summary>False for a replay with no valve, which has no rig to protect.</summary>
    public bool AppliesSafetyRules => Source != RigSource.Replay || CanPace;
}
