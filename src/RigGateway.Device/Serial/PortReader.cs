using RigGateway.Device.Boards;
using RigGateway.Device.Linux;

namespace RigGateway.Device.Serial;

/// <summary>Reads one port on a dedicated thread, until the port is lost or no longer needed.</summary>
internal sealed class PortReader(
    string path, PortRouter router, Func<string, SerialSettings, IBoardLink> openLink, RigClock clock)
{
    private const double SilenceTimeoutSeconds = 1.5;
    private const double UnknownDeviceRetrySeconds = 60;

    // Opening its port restarts an Arduino, which may then take seconds to send anything.
    private const double InitialSilenceTimeoutSeconds = 20;

    /// <summary>When the port may be retried; infinite while this reader has it open.</summary>
    public double RetryTime { get; private set; } = double.PositiveInfinity;

    public PortReader Start()
    {
        new Thread(RunThread) { IsBackground = true, Name = "serial" }.Start();
        return this;
    }

    private void RunThread()
    {
        Libc.RaiseThreadPriority();
        IBoardLink? link = null;
        var retryDelay = 0.0;
        try
        {
            var detector = router.CreateBaudRateDetector(path, clock.Now);
            link = router.FindConfiguredBoard(path)?.OpenOwnLink() ?? openLink(path, detector.CurrentSettings);
            retryDelay = ReadUntilLost(link, detector);
        }
        catch (IOException error)
        {
            router.OnPortFailed(path, error.GetLocalizedMessage());
        }

        // Closing can block indefinitely, so the retry time is set first, with a short delay for a normal close.
        RetryTime = clock.Now + Math.Max(retryDelay, 0.1);
        link?.Dispose();
    }

    // Returns the retry delay in seconds.
    private double ReadUntilLost(IBoardLink link, BaudRateDetector detector)
    {
        var (isRouted, deadline) = (router.OnPortOpened(path), clock.Now + InitialSilenceTimeoutSeconds);
        var hasDetected = false;
        foreach (var (now, settings, bytes, detected) in detector.ReadChunks(link, clock))
        {
            hasDetected |= detected is not null;
            if (!bytes.IsEmpty)
            {
                deadline = now + (hasDetected ? SilenceTimeoutSeconds : InitialSilenceTimeoutSeconds);
                isRouted = router.RouteBytes(path, detected, settings, now, bytes.Span);
            }

            // An unplugged adapter can stay open and silent. A port on which no board was detected is not reopened.
            if (isRouted && now > deadline)
            {
                return 0;
            }

            if (!isRouted && detector.IsUnknownDevice)
            {
                return UnknownDeviceRetrySeconds;
            }

            if (!router.IsPortNeeded(path, clock.Now))
            {
                break;
            }
        }

        return 0;
    }
}
