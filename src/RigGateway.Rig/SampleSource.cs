using RigGateway.Device.Sensors;
using RigGateway.Device.Valve;
using RigGateway.Files.Signals;
using RigGateway.Rig.Demo;
using RigGateway.Rig.Live;
using RigGateway.Rig.Replay;

namespace RigGateway.Rig;

/// <summary>
/// The source of the samples: the real boards, the demo rig or a file. There is no fallback from one to another.
/// </summary>
internal sealed record SampleSource(RigSetup Setup, RecordedSignals? Signals = null, SerialCapture? Capture = null)
{
    public static SampleSource FromBoards(RigSettings settings) => OperatingSystem.IsLinux()
        ? new(new RigSetup(RigSource.Rig, settings.Valve, settings.StopButton, settings.FlowPosition, Simulated: false)
        {
            Hardware = settings.Hardware,
            Trigger = settings.Trigger,
        })
        : throw new ValidationException("needs-linux", ReplayMessages.NeedsLinux);

    public SampleSource WithTrigger(ValveAddress trigger) => this with { Setup = Setup with { Trigger = trigger } };

    public static SampleSource CreateDemo(RigSettings settings, ValveAddress valve) =>
        new(new RigSetup(RigSource.Demo, valve, null, settings.FlowPosition, Simulated: true)
        { Hardware = DemoBoards.Hardware });

    public static SampleSource CreateReplay(RecordedSignals file, ValveAddress valve) =>
        new(
            new RigSetup(RigSource.Replay, valve, null, file.FlowPosition, file.Simulated)
            { Hardware = SignalPlayer.CreateHardware(file) },
            file);

    public static SampleSource CreateReplay(
        SerialCapture capture, HardwareConfiguration hardware, ReadOptions options, ValveAddress valve)
    {
        if (options with { FlowPosition = null } != new ReadOptions())
        {
            throw new ValidationException("capture-has-no-columns", ReplayMessages.CaptureHasNoColumns);
        }

        if (CapturePlayer.GetPlayableReads(capture, hardware) is [])
        {
            throw new ValidationException("empty-capture", ReplayMessages.EmptyCapture);
        }

        var position = options.FlowPosition ?? capture.FlowPosition;
        var setup = new RigSetup(RigSource.Replay, valve, null, position, Simulated: false) { Hardware = hardware };
        return new(setup, Capture: capture);
    }
}
