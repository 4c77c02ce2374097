using RigGateway.Device;
using RigGateway.Device.Boards;
using RigGateway.Device.Sensors;
using RigGateway.Device.Serial;
using RigGateway.Rig.Replay;

namespace RigGateway.Host.Doctor;

/// <summary>Reads all ports concurrently, until it is disposed. It never writes to one.</summary>
internal sealed class PortSurvey(HardwareConfiguration hardware, RigClock clock) : IDisposable
{
    private readonly PortRecorder[] _recorders =
        [.. ListPorts(hardware).Select(port => new PortRecorder(port.Path, port.Board, hardware, clock))];

    public bool IsEmpty => _recorders.Length == 0;

    /// <summary>Whether a port's bytes are not decoded yet, or cover too short a time to show a pulse.</summary>
    public bool NeedsMoreData => _recorders.Select(recorder => recorder.Observation).Any(observation =>
        observation is { Error: null, Reads: [var first, ..] }
            && (observation.Detected is null || clock.Now - first.Time < 4));

    private IReadOnlyList<string> MissingChannels =>
        [.. hardware.Channels.Where(channel => FindRecorder(channel.Board) is null).Select(channel => channel.Name)];

    /// <summary>The configured ports and, unless every board has one, every other USB serial port.</summary>
    public static IReadOnlyList<(string Path, Board? Board)> ListPorts(HardwareConfiguration hardware) =>
    [
        .. hardware.Boards.Where(board => board.Port is not null).Select(board => (board.Port!, (Board?)board)),
        .. SerialPorts.GetUnassignedPorts(hardware, SerialPorts.ListUsbPorts).Select(path => (path, (Board?)null)),
    ];

    public PortRecorder? FindRecorder(string board) => Array.Find(
        _recorders, recorder => recorder.Observation is var observation && observation.Detected?.Name == board
            && (observation.Configured is not null || observation.Detected.Port is null));

    public IReadOnlyList<CheckResult> CheckPorts() =>
    [
        .. _recorders.Select(recorder => recorder.Observation.CheckPort(hardware, MissingChannels, clock.Now)),
        .. hardware.Boards.Where(board => FindRecorder(board.Name) is null).Select(board => CheckResult.CreateFailure(
            board.Name, DoctorMessages.NotDetected(board.DisplayName),
            IsEmpty ? DoctorMessages.PlugAdapter : DoctorMessages.CheckCable)),
    ];

    public IEnumerable<CapturedPort> GetCapturedPorts() =>
        _recorders.Select(recorder => recorder.Observation).Select(observation => new CapturedPort(
            observation.Port, hardware.FindBoard((observation.Detected ?? observation.Configured)?.Name)?.Name,
            observation.Reads));

    public void Dispose() => Array.ForEach(_recorders, recorder => recorder.Dispose());
}
