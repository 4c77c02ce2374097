namespace RigGateway.Device.Boards.Lines;

/// <summary>
/// Converts a board's timestamps, which may wrap, restart or be coarse, to intervals between readings.
/// </summary>
/// <param name="unitSeconds">The seconds in one unit of that clock.</param>
internal sealed class BoardClock(double unitSeconds)
{
    private const double MaxStepSeconds = 5;
    private const int MaxAveragedStepCount = 64;

    // A clock in whole milliseconds makes even readings at 1 kHz look uneven, by up to this much.
    private readonly double _roundingSeconds = 1.01 * Math.Min(unitSeconds, 1e-3);

    private double? _previousTime;
    private double _meanStepSeconds;
    private double _leadSeconds;
    private int _stepCount;

    public bool HasStarted => _previousTime is not null;

    /// <summary>
    /// Returns the seconds since the previous reading, and whether they are measured. Across a wrap or a restart it is
    /// the typical interval. Null until the timestamp has advanced.
    /// </summary>
    public (double Seconds, bool IsMeasured)? AdvanceTo(double time)
    {
        var elapsed = (time - _previousTime) * unitSeconds;
        _previousTime = time;
        if (elapsed is not (>= 0 and <= MaxStepSeconds and var seconds))
        {
            _leadSeconds = 0;
            return _meanStepSeconds > 0 ? (_meanStepSeconds, false) : null;
        }

        // A gap must not lower the estimated rate.
        _stepCount = Math.Min(_stepCount + 1, MaxAveragedStepCount);
        _meanStepSeconds += ((_meanStepSeconds > 0 ? Math.Min(seconds, 2 * _meanStepSeconds + _roundingSeconds)
            : seconds) - _meanStepSeconds) / _stepCount;
        if (!(_meanStepSeconds > unitSeconds * 1e-9))
        {
            return null;
        }

        _leadSeconds += seconds - _meanStepSeconds;
        var step = Math.Max(_meanStepSeconds + (Math.Abs(_leadSeconds) > _roundingSeconds ? _leadSeconds
            : _leadSeconds / 16), _meanStepSeconds / 4);
        _leadSeconds -= step - _meanStepSeconds;
        return (step, true);
    }
}
