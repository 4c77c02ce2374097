using RigGateway.Device;
using RigGateway.Device.Boards;
using RigGateway.Device.Sensors;
using RigGateway.Device.Serial;
using RigGateway.Rig.Replay;

namespace RigGateway.Host.Doctor;

/// <summary>Reads one port until it is disposed, trying each baud rate, and stores all received bytes.</summary>
internal sealed class PortRecorder : IDisposable
{
    private readonly List<PortRead> _reads = [];
    private readonly Lock _lock = new();
    private readonly Thread _thread;
    private volatile bool _isDisposed;
    private PortObservation _observation;

    public PortRecorder(string port, Board? configured, HardwareConfiguration hardware, RigClock clock)
    {
        _observation = new PortObservation(port, configured, Detected: null, Reads: []);
        _thread = new Thread(() => ReadPort(hardware, clock)) { IsBackground = true, Name = "serial" };
        _thread.Start();
    }

    public PortObservation Observation
    {
        get
        {
            lock (_lock)
            {
                return _observation with { Reads = [.. _reads] };
            }
        }
    }

    public void Dispose()
    {
        _isDisposed = true;

        // Closing an unplugged port can block.
        _thread.Join(TimeSpan.FromSeconds(1));
    }

    private void ReadPort(HardwareConfiguration hardware, RigClock clock)
    {
        try
        {
            // Every rate is tried even where the settings give one, since that may be the mistake.
            var configured = _observation.Configured is { SerialSettings.BaudRate: > 0 } serial
                ? serial with { IsBaudRateConfigured = false }
                : _observation.Configured;
            var detector = new BaudRateDetector(
                [.. hardware.GetCandidateBoards(configured), .. UnknownBoard.Probes], configured, clock.Now);
            using var link = configured?.OpenOwnLink() ?? SerialLink.Open(_observation.Port, detector.CurrentSettings);
            foreach (var chunk in detector.ReadChunks(link, clock).TakeWhile(_ => !_isDisposed))
            {
                if (!chunk.Bytes.IsEmpty)
                {
                    StoreRead(new PortRead(chunk.Time, chunk.Settings.BaudRate, chunk.Bytes.ToArray()), chunk.Detected);
                }
            }
        }
        catch (IOException error)
        {
            _observation = _observation with { Error = error.GetLocalizedMessage() };
        }
    }

    private void StoreRead(PortRead read, Board? detected)
    {
        lock (_lock)
        {
            _reads.Add(read);

            // A configured board may take a line or two longer to detect than the probe of its kind.
            if (detected is not null && _observation.Detected?.Name is null or UnknownBoard.Name)
            {
                // Earlier bytes may have been read at the wrong baud rate.
                _reads.RemoveRange(0, _reads.FindLastIndex(earlier => earlier.BaudRate != read.BaudRate) + 1);
                _observation = _observation with { Detected = detected };
            }
        }
    }
}
