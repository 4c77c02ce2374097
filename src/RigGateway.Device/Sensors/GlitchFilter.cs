using RigGateway.Device.Boards;

namespace RigGateway.Device.Sensors;

/// <summary>
/// Removes invalid readings from one pressure channel: the -1 of a failed read, or another bare number printed between
/// the lines. A reading that jumps is buffered until the next one shows whether the signal returns.
/// </summary>
/// <param name="valueIndex">The index of the channel in a reading's values.</param>
/// <param name="canRemoveLines">Whether no other channel shares its sample clock.</param>
internal sealed class GlitchFilter(BoardChannel channel, int valueIndex, bool canRemoveLines)
{
    // A slower board's pulse can itself be one reading wide.
    private const double MaxIntervalSeconds = 1 / 15.0;
    private const double MinDropMmHg = 8, MaxDropThresholdMmHg = 40, MinSpikeMmHg = 50, JumpToStepRatio = 3;
    private const double StepMemorySeconds = 0.5, MaxDropSeconds = 0.1;
    private const int MaxDropCount = 3, MaxAveragedCount = 32;

    // High readings that recur may be true, so only one in this time is removed and the limit sees the others.
    private const double MinSecondsBetweenSpikes = 0.5;

    private readonly InterleavingDetector _interleaving = new();
    private readonly List<Reading> _buffered = [];
    private readonly List<Reading> _output = [];

    // The mean sample intervals that a glitch occupies: 1 if it replaces a reading, and 0 if it is an additional line.
    // The first entry is for positive glitches, and the second for error values, which are zero or negative.
    private readonly (double Mean, int Count)[] _intervalsPerOutlier = [(0, 1), (1, 1)];
    private (double Mean, int Count) _interval;
    private double _lastArrival = double.NaN;
    private Sample _accepted = new(double.NaN, double.NaN);
    private double _maxStepMmHg;
    private double _lastSpikeTime = double.NegativeInfinity;

    public long OutlierCount { get; private set; }

    public bool IsInterleaved => _interleaving.IsInterleaved && _interval.Mean <= MaxIntervalSeconds;

    /// <summary>
    /// Adds the readings that arrived together, and returns the accepted ones. The result is valid until the next call.
    /// </summary>
    public IReadOnlyList<Reading> FilterReadings(double arrival, IReadOnlyList<Reading> readings)
    {
        _output.Clear();
        for (var i = 0; i < readings.Count; i++)
        {
            AddReading(arrival, readings[i]);
        }

        return _output;
    }

    private static (double, int) UpdateMean((double Mean, int Count) average, double value)
    {
        var count = Math.Min(average.Count + 1, MaxAveragedCount);
        return (average.Mean + (value - average.Mean) / count, count);
    }

    private double GetMmHg(Reading reading) => channel.ConvertReading(reading.Values[valueIndex]);

    private void AddReading(double arrival, Reading reading)
    {
        var mmHg = GetMmHg(reading);
        if (double.IsNaN(mmHg))
        {
            AcceptBuffered();
            _output.Add(reading);
            return;
        }

        _interleaving.Add(mmHg);
        if (!double.IsNaN(_lastArrival))
        {
            _interval = UpdateMean(_interval, Math.Min(arrival - _lastArrival, 1));
        }

        if (IsInterleaved)
        {
            _buffered.Add(reading);
            ReplaceBufferedWithGaps(SensorMessages.Interleaved);
            _accepted = new Sample(arrival, double.NaN);
        }
        else if (_buffered.Count == 0 || !TryExtendOrResolve(arrival, reading))
        {
            _buffered.Add(reading);
            if (!IsJump(mmHg - _accepted.Value))
            {
                AcceptBuffered(arrival);
            }
        }

        _lastArrival = arrival;
    }

    private bool IsJump(double stepMmHg) => _interval.Mean <= MaxIntervalSeconds
        && (stepMmHg > MinSpikeMmHg
            || -stepMmHg > Math.Clamp(JumpToStepRatio * _maxStepMmHg, MinDropMmHg, MaxDropThresholdMmHg));

    /// <returns>True if the reading has been consumed, and false if it is still to be tested for a jump.</returns>
    private bool TryExtendOrResolve(double arrival, Reading reading)
    {
        var (mmHg, bufferedMmHg) = (GetMmHg(reading), GetMmHg(_buffered[0]));
        var jump = bufferedMmHg - _accepted.Value;
        if (jump < 0 && mmHg == bufferedMmHg
            && _buffered.Count < Math.Min(MaxDropCount, MaxDropSeconds / _interval.Mean - 1))
        {
            _buffered.Add(reading);
            return true;
        }

        var hasReturned = Math.Abs(mmHg - _accepted.Value) < (jump < 0 ? -jump / 2 : jump / 4);
        if (!hasReturned || (jump > 0 && arrival - _lastSpikeTime < MinSecondsBetweenSpikes))
        {
            AcceptBuffered();
            if (!hasReturned)
            {
                return false;
            }
        }
        else
        {
            _lastSpikeTime = jump > 0 ? arrival : _lastSpikeTime;
            RemoveBuffered(arrival);
        }

        _buffered.Add(reading);
        AcceptBuffered(arrival);
        return true;
    }

    private void RemoveBuffered(double arrival)
    {
        // An adapter's buffering adds jitter to each arrival, so the glitches of one kind are averaged.
        ref var intervals = ref _intervalsPerOutlier[_buffered[0].Values[valueIndex] > 0 ? 0 : 1];
        if (_interval.Mean > 0)
        {
            var measured = ((arrival - _accepted.Time) / _interval.Mean - 1) / _buffered.Count;
            intervals = UpdateMean(intervals, Math.Clamp(measured, -1, 2));
        }

        OutlierCount += _buffered.Count;
        if (canRemoveLines && !_buffered[0].HasBoardTime && intervals.Mean < 0.5)
        {
            _buffered.Clear();
        }

        ReplaceBufferedWithGaps(SensorMessages.Outlier);
    }

    private void ReplaceBufferedWithGaps(Message problem)
    {
        foreach (var reading in _buffered)
        {
            double[] values = [.. reading.Values];
            values[valueIndex] = double.NaN;
            _output.Add(reading with { Values = values, Problem = problem });
        }

        _buffered.Clear();
    }

    private void AcceptBuffered(double? arrival = null)
    {
        foreach (var reading in _buffered)
        {
            var mmHg = GetMmHg(reading);
            var step = double.IsNaN(_accepted.Value) ? 0 : Math.Abs(mmHg - _accepted.Value);
            _maxStepMmHg = Math.Max(step, _maxStepMmHg * Math.Max(0, 1 - _interval.Mean / StepMemorySeconds));
            _accepted = new Sample(arrival ?? _lastArrival, mmHg);
            _output.Add(reading);
        }

        _buffered.Clear();
    }
}
