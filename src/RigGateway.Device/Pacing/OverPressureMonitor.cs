using RigGateway.Device.Pressure;

namespace RigGateway.Device.Pacing;

/// <summary>The safety rule that one channel's pressure is not too high. Times are seconds.</summary>
internal sealed class OverPressureMonitor(SafetyLimits limits, string channel)
{
    private const double DrainSeconds = 3;

    // One beat at 30 bpm.
    private const double MinWindowSeconds = 2;

    // Half of an interval that crosses the limit counts, up to this, so one reading of a slow board is no fault.
    private const double MaxCrossingSeconds = 0.025;

    private readonly Queue<(double EndTime, double Seconds)> _intervalsOverLimit = [];
    private readonly ClippingDetector _clipping = new();
    private double _secondsOverLimit;
    private double? _overSince;
    private double _latestTime = double.NaN;
    private double _peakMmHg;

    /// <summary>
    /// Set while the pressure has been over the limit for more than the allowed time in the window, or is clipped.
    /// </summary>
    public Fault? Fault
    {
        get
        {
            if (Math.Round(_secondsOverLimit, 6) > limits.OverPressureMs / 1000)
            {
                return CreateOverPressureFault();
            }

            if (_clipping.ClipLevelMmHg is { } levelMmHg)
            {
                return new Fault(FaultCode.PressureClipped, FaultMessages.PressureClipped(channel, levelMmHg));
            }

            return null;
        }
    }

    /// <summary>A chamber drains within seconds of a stop, so something is still filling one that does not.</summary>
    public bool IsSustained => SecondsOver >= DrainSeconds;

    private double? SecondsOver => _overSince is { } since ? Math.Round(_latestTime - since, 6) : null;

    private double WindowSeconds => Math.Max(MinWindowSeconds, 2 * limits.OverPressureMs / 1000);

    /// <summary>Both values are checked, so that no calibration can hide a dangerous pressure.</summary>
    /// <param name="isSaturated">Whether the sensor is at its full scale, which may lie below the limit.</param>
    public void AddSample(double time, double rawMmHg, double calibratedMmHg, bool isSaturated)
    {
        var maxMmHg = Math.Max(rawMmHg, calibratedMmHg);
        var isOver = maxMmHg > limits.MaxPressureMmHg;
        if (isSaturated)
        {
            isOver = true;
        }

        _peakMmHg = _overSince is null && _intervalsOverLimit.Count == 0 ? maxMmHg : Math.Max(_peakMmHg, maxMmHg);
        CountInterval(time, wasOver: _overSince is not null, isOver);
        (_latestTime, _overSince) = (time, isOver ? _overSince ?? time : null);
        _clipping.Add(time, rawMmHg);
    }

    private void CountInterval(double time, bool wasOver, bool isOver)
    {
        var seconds = double.IsNaN(_latestTime) ? 0 : time - _latestTime;
        if (wasOver || isOver)
        {
            seconds = wasOver && isOver ? seconds : Math.Min(seconds / 2, MaxCrossingSeconds);
            _intervalsOverLimit.Enqueue((time, seconds));
            _secondsOverLimit += seconds;
        }

        while (_intervalsOverLimit.TryPeek(out var oldest) && oldest.EndTime <= time - WindowSeconds)
        {
            _secondsOverLimit -= _intervalsOverLimit.Dequeue().Seconds;
        }
    }

    private Fault CreateOverPressureFault()
    {
        var limitMmHg = limits.MaxPressureMmHg;
        var cause = (IsOverLimit: _peakMmHg > limitMmHg, IsMain: channel == Channel.Pressure) switch
        {
            (true, true) => FaultMessages.OverPressure(_peakMmHg, limitMmHg),
            (true, false) => FaultMessages.ChannelOverPressure(channel, _peakMmHg, limitMmHg),
            (false, true) => FaultMessages.Saturated(_peakMmHg),
            (false, false) => FaultMessages.ChannelSaturated(channel, _peakMmHg),
        };
        return new(
            FaultCode.OverPressure,
            cause.With("limit_mmhg", limitMmHg).With("channel", channel) + " " + FaultMessages.LowerPressure);
    }
}
