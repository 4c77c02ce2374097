using RigGateway.Device.Boards;
using RigGateway.Device.Sensors;
using RigGateway.Device.Serial;
using RigGateway.Rig.Live;

namespace RigGateway.Rig.Replay;

/// <summary>Replays a capture's bytes into the decoders with their original timing, in a loop.</summary>
internal sealed class CapturePlayer(SerialCapture capture, HardwareConfiguration hardware, IPortSink sink) : IRigTask
{
    // The decoders are reset on each iteration, after a pause that shows as a gap.
    private const double LoopGapSeconds = 0.5;

    private readonly (Board Board, PortRead Read)[] _reads = GetPlayableReads(capture, hardware);
    private double? _timeOffset;
    private int _nextIndex;

    /// <summary>
    /// Each board's reads in order of time: those of the first port with its name, or else with its path, made at the
    /// baud rate at which it decodes best.
    /// </summary>
    public static (Board Board, PortRead Read)[] GetPlayableReads(
        SerialCapture capture, HardwareConfiguration hardware) =>
    [..
        from board in hardware.Boards
        let port = capture.Ports.FirstOrDefault(port => port.Board == board.Name)
            ?? capture.Ports.FirstOrDefault(port => port.Path == board.Port)
        where port is { Reads.Count: > 0 }
        from read in port.Reads.GroupBy(read => read.BaudRate)
            .MaxBy(attempt => (CountReadings(board, attempt), attempt.Key == board.SerialSettings.BaudRate))!
        orderby read.Time
        select (board, read)
    ];

    public void OnTick(double now)
    {
        _timeOffset ??= now - _reads[0].Read.Time;
        while (_reads[_nextIndex] is var (board, read) && read.Time + _timeOffset.Value is var time && time <= now)
        {
            if (_nextIndex == 0)
            {
                OpenPorts();
            }

            if (now - time <= IRigTask.MaxCatchUpSeconds)
            {
                sink.OnBytesReceived(board.Name, time, read.Bytes);
            }

            _nextIndex = (_nextIndex + 1) % _reads.Length;
            _timeOffset = _nextIndex == 0 ? time + LoopGapSeconds - _reads[0].Read.Time : _timeOffset;
        }
    }

    private static int CountReadings(Board board, IEnumerable<PortRead> reads)
    {
        List<Reading> readings = [];
        board.CreateDecoder().DecodeBytes([.. reads.SelectMany(read => read.Bytes).Take(10_000)], readings);
        return readings.Count;
    }

    private void OpenPorts()
    {
        foreach (var board in hardware.Boards)
        {
            if (Array.Exists(_reads, read => read.Board.Name == board.Name))
            {
                sink.OnPortOpened(board.Name, "replay");
            }
            else
            {
                sink.OnPortLost(board.Name, SensorMessages.NotInCapture(board.DisplayName));
            }
        }
    }
}
