using RigGateway.Device.Boards;
using RigGateway.Device.Linux;
using RigGateway.Device.Sensors;

namespace RigGateway.Device.Serial;

/// <summary>
/// Runs a reader for each configured port and, while a board is undetected, for each USB serial port.
/// </summary>
internal sealed class SerialPorts(
    HardwareConfiguration hardware, IPortSink sink, RigClock clock, Func<IEnumerable<string>> listUsbPorts,
    Func<string, SerialSettings, IBoardLink> openLink)
    : IDisposable
{
    private static readonly TimeSpan ScanInterval = TimeSpan.FromMilliseconds(250);

    private readonly PortRouter _router = new(hardware, sink);
    private readonly Dictionary<string, PortReader> _readers = [];
    private volatile bool _isDisposed;

    public SerialPorts(HardwareConfiguration hardware, IPortSink sink, RigClock clock)
        : this(hardware, sink, clock, ListUsbPorts, SerialLink.Open)
    {
    }

    public static IEnumerable<string> ListUsbPorts() =>
        Directory.GetFiles("/dev", "ttyUSB*").Concat(Directory.GetFiles("/dev", "ttyACM*"))
            .Order(StringComparer.Ordinal);

    /// <summary>The USB serial ports that are configured for no board; empty if every board has a port.</summary>
    public static string[] GetUnassignedPorts(HardwareConfiguration hardware, Func<IEnumerable<string>> listUsbPorts)
    {
        string[] configured = [.. hardware.Boards.Select(board => board.Port).OfType<string>()];
        return configured.Length == hardware.Boards.Count
            ? []
            : [.. listUsbPorts().Except(configured.Select(Libc.GetRealPath)).OfType<string>()];
    }

    public void Start() => new Thread(() =>
    {
        while (!_isDisposed)
        {
            ScanPorts();
            Thread.Sleep(ScanInterval);
        }
    })
    { IsBackground = true, Name = "port scan" }.Start();

    public void Dispose()
    {
        _isDisposed = true;
        _router.Close();
    }

    private void ScanPorts()
    {
        string[] configured = [.. hardware.Boards.Select(board => board.Port).OfType<string>()];
        var unassigned = GetUnassignedPorts(hardware, listUsbPorts);
        foreach (var (path, reader) in _readers)
        {
            // The next device to appear under this name is a new one, and is opened without a retry delay.
            if (double.IsFinite(reader.RetryTime) && !configured.Contains(path) && !unassigned.Contains(path))
            {
                _readers.Remove(path);
                _router.OnPortFailed(path, SensorMessages.Unplugged(path));
            }
        }

        foreach (var path in configured.Concat(unassigned))
        {
            if (clock.Now >= (_readers.GetValueOrDefault(path)?.RetryTime ?? 0)
                && _router.IsPortNeeded(path, clock.Now))
            {
                _readers[path] = new PortReader(path, _router, openLink, clock).Start();
            }
        }

        _router.ReportMissingBoards(board => DescribeMissingBoard(board, unassigned));
    }

    private Message DescribeMissingBoard(Board board, string[] ports)
    {
        if (ports is [])
        {
            return SensorMessages.NoUsbPort(board.DisplayName);
        }

        var message = board.IsBaudRateConfigured
            ? SensorMessages.NotDetectedAtRate(board.DisplayName, ports, board.SerialSettings.BaudRate)
            : SensorMessages.NotDetected(board.DisplayName, ports);
        return Message.Join(" ", message, _router.LastPortError?.Reason);
    }
}
