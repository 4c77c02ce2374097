using RigGateway.Device.Boards;
using RigGateway.Device.Sensors;

namespace RigGateway.Device.Serial;

/// <summary>Receives the ports' data by board name. It is called on the reader threads, and must not block.</summary>
internal interface IPortSink
{
    void OnPortOpened(string board, string port);

    void OnPortLost(string board, Message reason);

    /// <param name="baudRate">Null where there is no serial line.</param>
    void OnBytesReceived(string board, double time, ReadOnlySpan<byte> bytes, int? baudRate = null);
}

/// <summary>
/// Routes each port's bytes to its board. A configured port always belongs to its board; any other belongs to the board
/// last detected on it. It is thread-safe.
/// </summary>
internal sealed class PortRouter(HardwareConfiguration hardware, IPortSink sink)
{
    // Longer than the interval of a meter that sends one line a second.
    private const double SilenceTimeoutSeconds = 1.5;

    private readonly Lock _lock = new();
    private readonly BoardRoute[] _routes = [.. hardware.Boards.Select(board => new BoardRoute(board))];
    private bool _isClosed;

    public (string Path, Message Reason)? LastPortError { get; private set; }

    public Board? FindConfiguredBoard(string path) => hardware.Boards.FirstOrDefault(board => board.Port == path);

    /// <summary>Creates a baud rate detector for a port, starting with its last working settings.</summary>
    public BaudRateDetector CreateBaudRateDetector(string path, double now)
    {
        lock (_lock)
        {
            var configured = FindConfiguredBoard(path);
            return new BaudRateDetector(
                hardware.GetCandidateBoards(configured), configured, now, FindRoute(path)?.LastWorkingSettings);
        }
    }

    /// <summary>Whether a port is assigned to a board, or is a candidate for an undetected board.</summary>
    public bool IsPortNeeded(string path, double now)
    {
        lock (_lock)
        {
            return !_isClosed && (FindRoute(path) is not null || Array.Exists(_routes, route => route.NeedsPort(now)));
        }
    }

    /// <summary>Reports, for each board without a port, why it has none.</summary>
    public void ReportMissingBoards(Func<Board, Message> getReason)
    {
        lock (_lock)
        {
            foreach (var route in _routes.Where(route => route.Port is null))
            {
                sink.OnPortLost(route.Board.Name, getReason(route.Board));
            }
        }
    }

    /// <returns>Whether the port serves a board.</returns>
    public bool OnPortOpened(string path)
    {
        lock (_lock)
        {
            LastPortError = LastPortError?.Path == path ? null : LastPortError;
            if (FindRoute(path) is not { } route)
            {
                return false;
            }

            sink.OnPortOpened(route.Board.Name, path);
            return true;
        }
    }

    public void OnPortFailed(string path, Message reason)
    {
        lock (_lock)
        {
            if (FindRoute(path) is { } route)
            {
                route.Port = route.Board.Port;
                sink.OnPortLost(route.Board.Name, reason);
            }
            else
            {
                LastPortError = (path, reason);
            }
        }
    }

    /// <param name="detected">The board that these bytes were recognised as, if any.</param>
    /// <returns>Whether the port serves a board.</returns>
    public bool RouteBytes(string path, Board? detected, SerialSettings settings, double time, ReadOnlySpan<byte> bytes)
    {
        lock (_lock)
        {
            var (serving, found) = (FindRoute(path), Array.Find(_routes, route => route.Board.Name == detected?.Name));
            if (found is not null && found != serving && serving?.Board.Port is null && found.NeedsPort(time))
            {
                serving?.Port = null;
                (found.Port, serving) = (path, found);
                sink.OnPortOpened(found.Board.Name, path);
            }

            if (serving is null)
            {
                return false;
            }

            if (found == serving)
            {
                (serving.LastDetectedTime, serving.LastWorkingSettings) = (time, settings);
            }

            sink.OnBytesReceived(serving.Board.Name, time, bytes, settings.BaudRate > 0 ? settings.BaudRate : null);
            return true;
        }
    }

    public void Close() => _isClosed = true;

    private BoardRoute? FindRoute(string path) => Array.Find(_routes, route => route.Port == path);

    private sealed class BoardRoute(Board board)
    {
        public Board Board => board;

        public string? Port { get; set; } = board.Port;

        public SerialSettings? LastWorkingSettings { get; set; }

        public double LastDetectedTime { get; set; } = double.NegativeInfinity;

        public bool NeedsPort(double now) =>
            board.Port is null && (Port is null || now - LastDetectedTime > SilenceTimeoutSeconds);
    }
}
