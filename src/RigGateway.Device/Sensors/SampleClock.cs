using RigGateway.Device.Boards;

namespace RigGateway.Device.Sensors;

/// <summary>
/// Assigns evenly spaced, increasing times to readings that arrive in bursts. Late readings are buffered until it is
/// known whether they were delayed or follow a loss, which becomes a gap. A board's timestamps decide that directly.
/// </summary>
internal sealed class SampleClock
{
    private const double LearningSeconds = 0.25;

    // USB adapters buffer bytes for up to 16 ms. A much later arrival is a stall or a loss.
    private const double MaxAdapterDelaySeconds = 0.03;
    private const double CatchUpSeconds = 0.06;

    // The maximum adjustment of one interval to track the arrivals.
    private const double MaxSlew = 0.02;

    private readonly List<Reading> _pending = [];
    private ArrivalTimeFit _fit = new();
    private bool _isLearning = true;
    private double _sample;
    private double _time = double.NegativeInfinity;
    private (double Since, double Min)? _late;
    private double _lossCount;
    private double _pendingSteps;
    private bool _hasUntimedPending;
    private (double Mean, int Count) _step;

    public double? RateHz => _isLearning ? null : 1 / (_fit.Period * _step.Mean);

    /// <summary>Adds the readings that arrived together, and outputs those whose times are now known.</summary>
    public void AddReadings(
        double arrival, IReadOnlyList<Reading> readings, List<(double Time, Reading Reading)> stamped)
    {
        for (var i = 0; i < readings.Count; i++)
        {
            EnqueueReading(readings[i]);
        }

        if (!_isLearning && !TryResolveLateness(arrival))
        {
            return;
        }

        _fit.Add(_sample + _pendingSteps, arrival);
        if (_isLearning && !(_fit.AgeSeconds >= LearningSeconds && _fit.PointCount >= 3 && _fit.Period > 0))
        {
            return;
        }

        foreach (var reading in _pending)
        {
            AssignTimestamp(reading, stamped);
        }

        ClearPending();
    }

    /// <summary>Resets the rate, as another board may be sending now. Times stay monotonic.</summary>
    public void ResetFit()
    {
        ClearPending();
        (_fit, _isLearning, _late, _lossCount, _step) = (new ArrivalTimeFit(), true, null, 0, default);
    }

    private void EnqueueReading(Reading reading)
    {
        const int MaxAveragedStepCount = 256;
        _pending.Add(reading);
        (_pendingSteps, _hasUntimedPending) =
            (_pendingSteps + reading.Step, _hasUntimedPending || !reading.HasBoardTime);

        // A gap is excluded from the rate estimate.
        var count = Math.Min(_step.Count + 1, MaxAveragedStepCount);
        var step = count > 1 ? Math.Min(reading.Step, 2 * _step.Mean) : reading.Step;
        _step = (_step.Mean + (step - _step.Mean) / count, count);
    }

    private void ClearPending()
    {
        _pending.Clear();
        (_pendingSteps, _hasUntimedPending) = (0, false);
    }

    // False while the buffered readings cannot be timed yet.
    private bool TryResolveLateness(double arrival)
    {
        var period = _fit.Period;
        var lateness = arrival - (_time + _pendingSteps * period);
        var tolerance = Math.Max(MaxAdapterDelaySeconds, 0.6 * period * _step.Mean);
        if (lateness > tolerance && _hasUntimedPending)
        {
            var late = (Since: _late?.Since ?? arrival, Min: Math.Min(_late?.Min ?? lateness, lateness));
            _late = late;
            if (arrival - late.Since < CatchUpSeconds)
            {
                return false;
            }

            _sample += late.Min / period;
            _time += late.Min;
            _lossCount++;
        }

        // Repeated losses, or readings earlier than predicted, mean that the rate has changed.
        _late = null;
        _lossCount = Math.Max(0, _lossCount - 0.03);
        if (_lossCount > 2.5 || lateness < -2 * tolerance)
        {
            (_fit, _isLearning, _lossCount) = (new ArrivalTimeFit(), true, 0);
        }

        return true;
    }

    private void AssignTimestamp(Reading reading, List<(double Time, Reading Reading)> stamped)
    {
        var (period, target) = (_fit.Period * reading.Step, _fit.GetSampleTime(_sample += reading.Step));
        if (_isLearning && target <= _time + period / 2)
        {
            return;
        }

        var error = target - (_time + period);
        _time = _isLearning ? target : _time + period + Math.Clamp(error / 10, -MaxSlew * period, MaxSlew * period);
        _isLearning = false;
        stamped.Add((_time, reading));
    }
}
