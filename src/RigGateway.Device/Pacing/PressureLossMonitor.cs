using RigGateway.Device.Pressure;

namespace RigGateway.Device.Pacing;

/// <summary>The safety rule that the main pressure is being received. Times are seconds.</summary>
internal sealed class PressureLossMonitor(SafetyLimits limits, double minMmHg)
{
    private const double PinnedSeconds = 0.4;

    // Pacing starts only with data this recent, so that it does not fault immediately.
    private const double MaxStartAgeSeconds = 1;

    // Longer than any undershoot of a real pulse.
    private const double BelowRangeSeconds = 2;

    private double? _belowRangeSince;
    private double _latestRawMmHg;
    private double _lastValidTime = double.NegativeInfinity;
    private double? _pinnedSince;
    private double _latestTime;

    private bool IsPinned => GetElapsedSeconds(_pinnedSince, _latestTime) >= PinnedSeconds;

    /// <summary>Set while the reading stays below any pressure of a rig, as an unplugged sensor's does.</summary>
    public Fault? BelowRangeFault => GetElapsedSeconds(_belowRangeSince, _latestTime) >= BelowRangeSeconds && !IsPinned
        ? new Fault(FaultCode.PressureLost, FaultMessages.PressureBelowRange(_latestRawMmHg))
        : null;

    public void AddSample(double time, double rawMmHg, double calibratedMmHg)
    {
        (_latestTime, _latestRawMmHg) = (time, rawMmHg);
        _belowRangeSince ??= time;
        if (!RestPressure.IsBelowRange(rawMmHg, calibratedMmHg))
        {
            _belowRangeSince = null;
        }

        _pinnedSince ??= time;
        if (rawMmHg > minMmHg)
        {
            (_pinnedSince, _lastValidTime) = (null, time);
        }
    }

    public bool HasData(double now) =>
        !IsPinned && now - _lastValidTime < Math.Min(MaxStartAgeSeconds, limits.PressureLostMs / 1000);

    public Fault? GetLossFault(double now)
    {
        if (IsPinned)
        {
            return new Fault(FaultCode.PressureLost, FaultMessages.PressurePinned(minMmHg));
        }

        var seconds = limits.PressureLostMs / 1000;
        if (GetElapsedSeconds(_lastValidTime, now) >= seconds)
        {
            return new Fault(FaultCode.PressureLost, FaultMessages.PressureLost(seconds));
        }

        return null;
    }

    private static double? GetElapsedSeconds(double? since, double until) =>
        since is { } start ? Math.Round(until - start, 6) : null;
}
