using RigGateway.Device.Pacing;
using RigGateway.Device.Sensors;
using RigGateway.Device.Valve;
using RigGateway.Models.Signals;
using RigGateway.Models.Windkessels;

namespace RigGateway.Rig.Live;

#pragma warning disable CA1852 // The program derives its settings from these.

internal record RigSettings
{
    public string Id { get; init; } = "rig1";

    public string DataDirectory { get; init; } = Path.Combine(
        Environment.GetFolderPath(
            Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
        "rig-gateway");

    public bool AnyoneMayStop { get; init; }
    public bool AnyoneMayTurnKnobs { get; init; } = true;

    public ValveAddress Valve { get; init; } = ValveAddress.None;
    public ValveAddress Trigger { get; init; } = ValveAddress.None;
    public GpioPin? StopButton { get; init; }
    public string? GpioChip { get; init; }
    public SafetyLimits Limits { get; init; } = new();

    public HardwareConfiguration Hardware { get; init; } = HardwareConfiguration.Default;
    public FlowPosition FlowPosition { get; init; } = FlowPosition.Outflow;
    public WindkesselKind Twin { get; init; } = WindkesselKind.Wk2;
}
