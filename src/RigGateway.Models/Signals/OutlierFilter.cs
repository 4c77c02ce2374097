namespace RigGateway.Models.Signals;

/// <param name="OutlierCount">The number of samples that were replaced by a gap.</param>
internal readonly record struct FilteredSignal(Signal Signal, int OutlierCount);

/// <summary>
/// Treats an isolated impossible sample, such as the −1 of a failed read, as a gap, and interpolates over short gaps.
/// An outlier is entered and left by a jump that is far larger than both the noise and the neighbouring steps.
/// </summary>
internal sealed class OutlierFilter
{
    private const double MinPressureJumpMmHg = 8;
    private const double MinFlowJumpFraction = 0.15;
    private const double MinJumpToNoiseRatio = 8;
    private const double MinJumpToStepRatio = 3;
    private const int NeighborStepCount = 4;

    // A run this short hides no feature of a beat. A single sample is allowed at any rate.
    private const double MaxRunSeconds = 0.03;

    // One missing reading of a 10 Hz flow meter is interpolated, and none of a slower signal.
    private const double MaxInterpolatedSeconds = 0.11;

    private readonly bool _inPlace;
    private readonly int _maxRunLength;
    private readonly double _minJump;
    private Signal _signal;
    private bool _isWritable;

    private OutlierFilter(Signal signal, double minJump, bool inPlace)
    {
        (_signal, _inPlace) = (signal, inPlace);
        _maxRunLength = Math.Max(1, (int)(MaxRunSeconds * signal.RateHz + 0.01));
        _minJump = Math.Max(minJump, MinJumpToNoiseRatio * signal.EstimateNoise());
    }

    /// <param name="inPlace">Whether the samples may be overwritten. Otherwise they are copied if any changes.</param>
    public static FilteredSignal FilterPressure(Signal pressure, bool inPlace = false) =>
        new OutlierFilter(pressure, MinPressureJumpMmHg, inPlace).RemoveOutliers(_ => false);

    /// <summary>
    /// A closing valve makes a real spike of flow, so a spike that recurs in adjacent beats is kept, as is any spike
    /// outside the beats.
    /// </summary>
    /// <param name="onsets">The times at which the beats start.</param>
    public static FilteredSignal FilterFlow(Signal flow, double[] onsets, bool inPlace = false)
    {
        var values = new Percentiles(flow.Count, i => flow.Values[i]);
        var scale = Math.Max(values[98] - values[2], Math.Abs(values[98]));
        var filter = new OutlierFilter(flow, MinFlowJumpFraction * scale, inPlace);
        return filter.RemoveOutliers(run => onsets.Length < 3 || filter.IsInAdjacentBeats(run, onsets));
    }

    private FilteredSignal RemoveOutliers(Func<OutlierRun, bool> isWaveform)
    {
        var outlierCount = 0;
        var values = _signal.Values;
        for (var i = 0; i < values.Length; i++)
        {
            var isJump = i > 0 ? Math.Abs(values[i] - values[i - 1]) > _minJump : values.Length > 1;
            if (isJump && FindRun(i) is { } run && !isWaveform(run))
            {
                GetWritableValues().Slice(run.Start, run.Length).Fill(double.NaN);
                outlierCount += run.Length;
                values = _signal.Values;
            }
        }

        InterpolateShortGaps();
        return new FilteredSignal(_signal, outlierCount);
    }

    /// <summary>The shortest run from this index that lies far to one side of both its neighbours.</summary>
    private OutlierRun? FindRun(int start)
    {
        var values = _signal.Values;
        var (low, high) = (double.PositiveInfinity, double.NegativeInfinity);
        for (var end = start + 1; end <= Math.Min(values.Length, start + _maxRunLength); end++)
        {
            // At either end of the signal, a longer run cannot be distinguished from the edge of a pulse.
            if ((start == 0 || end == values.Length) && end - start > 1)
            {
                break;
            }

            (low, high) = (Math.Min(low, values[end - 1]), Math.Max(high, values[end - 1]));
            var (before, after) = (values[start > 0 ? start - 1 : end], values[end < values.Length ? end : start - 1]);
            var (above, below) = (low - Math.Max(before, after), Math.Min(before, after) - high);
            var jump = Math.Max(above, below);
            if (jump > _minJump && jump > MinJumpToStepRatio * GetNeighborStep(start, end))
            {
                return new OutlierRun(start, end - start, above > 0 ? low : high, above > 0 ? above : -below);
            }
        }

        return null;
    }

    /// <summary>The third largest step beside a run, so that one more outlier nearby does not hide it.</summary>
    private double GetNeighborStep(int start, int end)
    {
        var values = _signal.Values;
        Span<double> steps = stackalloc double[2 * NeighborStepCount];
        var count = 0;
        for (var i = Math.Max(1, start - NeighborStepCount); i <= end + NeighborStepCount && i < values.Length; i++)
        {
            if ((i < start || i > end) && Math.Abs(values[i] - values[i - 1]) is var step and not double.NaN)
            {
                steps[count++] = step;
            }
        }

        steps[..count].Sort();
        return count == 0 ? double.PositiveInfinity : steps[count > NeighborStepCount + 1 ? count - 3 : count - 1];
    }

    /// <summary>Whether two of the nearest four beats come at least half way to the run's value at its phase.</summary>
    private bool IsInAdjacentBeats(OutlierRun run, double[] onsets)
    {
        var time = _signal.GetTime(run.Start);
        var index = Array.BinarySearch(onsets, time) is var found && found < 0 ? ~found - 1 : found;
        var first = Math.Clamp(index - 2, 0, Math.Max(0, onsets.Length - 5));
        var period = (onsets[Math.Min(first + 4, onsets.Length - 1)] - onsets[first]) / Math.Min(4, onsets.Length - 1);
        var phase = index < 0 ? time - onsets[0] + period : time - onsets[index];
        var (margin, matchCount) = (Math.Max(0.02 * period, 1.5 / _signal.RateHz), 0);
        for (var other = first; other < Math.Min(first + 5, onsets.Length); other++)
        {
            var center = onsets[other] + phase;
            var window = _signal.Slice(center - margin, center + margin + run.Length / _signal.RateHz);
            if (other != index && HasSpike(window.Values, run))
            {
                matchCount++;
            }
        }

        return matchCount >= 2;
    }

    private static bool HasSpike(ReadOnlySpan<double> values, OutlierRun run)
    {
        foreach (var value in values)
        {
            if ((run.Value - value) / run.Jump < 0.5)
            {
                return true;
            }
        }

        return false;
    }

    private void InterpolateShortGaps()
    {
        for (var end = 0; _signal.Values[end..].IndexOf(double.NaN) is >= 0 and var offset;)
        {
            var start = end + offset;
            var length = _signal.Values[start..].IndexOfAnyExcept(double.NaN);
            if (length < 0)
            {
                return;
            }

            end = start + length;
            if (start > 0 && length <= _maxRunLength && length / _signal.RateHz <= MaxInterpolatedSeconds)
            {
                var values = GetWritableValues();
                for (var i = start; i < end; i++)
                {
                    values[i] = double.Lerp(values[start - 1], values[end], (i - start + 1.0) / (length + 1));
                }
            }
        }
    }

    private Span<double> GetWritableValues()
    {
        if (!_inPlace && !_isWritable)
        {
            (_signal, _isWritable) = (new Signal(_signal.Values.ToArray(), _signal.RateHz, _signal.Start), true);
        }

        return _signal.GetWritableValues();
    }

    /// <param name="Value">The sample of the run that is nearest to its neighbours.</param>
    /// <param name="Jump">That value less the nearer neighbour.</param>
    private readonly record struct OutlierRun(int Start, int Length, double Value, double Jump);
}
