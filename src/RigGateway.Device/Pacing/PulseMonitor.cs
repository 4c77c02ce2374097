namespace RigGateway.Device.Pacing;

/// <summary>Compares the pulse in the pressure with the commanded rhythm. Times are seconds.</summary>
internal sealed class PulseMonitor
{
    // Over two beats at the slowest rate, and the detector needs the next foot to finish one.
    private const double PulseTimeoutSeconds = 6;
    private const int MinUnexpectedBeats = 3;
    private const double RateTolerance = 0.05;

    // A beat that began this soon after a change may still belong to the rhythm before it.
    private const double RhythmChangeLagSeconds = 0.5;

    private Rhythm? _rhythm;
    private double _rhythmChangeTime = double.NegativeInfinity;
    private double _lastPulseTime = double.NegativeInfinity;
    private double _pacingStartTime;
    private double? _pausedAt;
    private double _bpm;
    private int _unexpectedCount;

    public bool IsPaused => _pausedAt is not null;

    /// <param name="rhythm">The commanded rhythm; null if it has stopped.</param>
    public void SetExpectedRhythm(Rhythm? rhythm, double now)
    {
        if (_pausedAt is not null)
        {
            (_pacingStartTime, _pausedAt) = (now - GetSecondsWithoutPulse(now), null);
        }

        if (rhythm == _rhythm)
        {
            return;
        }

        if (_rhythm is null)
        {
            _pacingStartTime = now;
        }

        // A new rhythm begins only with the next beat.
        var delay = rhythm is null ? 0 : _rhythm?.PeriodSeconds ?? 0;
        (_rhythm, _rhythmChangeTime, _unexpectedCount) = (rhythm, now + delay, 0);
    }

    /// <summary>
    /// The time without a pulse is frozen until the next <see cref="SetExpectedRhythm"/>, and is not reset.
    /// </summary>
    public void BeginPause(double now) => (_pausedAt, _unexpectedCount) = (_pausedAt ?? now, 0);

    public void AddBeat(double onset, double period)
    {
        (_lastPulseTime, _bpm) = (onset + period, 60 / period);
        var isExpected = _rhythm is not null && Math.Abs(period / _rhythm.PeriodSeconds - 1) <= RateTolerance;
        _unexpectedCount++;
        if (isExpected || onset < _rhythmChangeTime + RhythmChangeLagSeconds)
        {
            _unexpectedCount = 0;
        }
    }

    public double GetSecondsWithoutPulse(double now) =>
        _rhythm is null ? 0 : Math.Max(0, (_pausedAt ?? now) - Math.Max(_lastPulseTime, _pacingStartTime));

    public Warning? GetWarning(double now, bool hasFault)
    {
        var isUnexpected = _unexpectedCount >= MinUnexpectedBeats && now - _lastPulseTime < PulseTimeoutSeconds;
        return (_rhythm, isUnexpected, hasFault) switch
        {
            (null, true, true) => new Warning("close-the-air", WarningLevel.Alarm, HealthMessages.PulsingInFault),
            (null, true, false) => new Warning("manual-timing", WarningLevel.Notice, HealthMessages.ManualTiming),
            ({ } paced, true, _) => new Warning("wrong-rate", WarningLevel.Warning,
                HealthMessages.WrongRate(Math.Round(_bpm), Math.Round(paced.Bpm), HealthMessages.PulseCauses)),
            _ when GetSecondsWithoutPulse(now) > PulseTimeoutSeconds => new Warning("no-pulse", WarningLevel.Warning,
                HealthMessages.NoPulse(HealthMessages.PulseCauses)),
            _ => null,
        };
    }

    public static Fault CreateNoPulseFault(double seconds) => new(
        FaultCode.NoPulse, FaultMessages.NoPulse(seconds, HealthMessages.PulseCauses));
}
