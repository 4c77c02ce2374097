using RigGateway.Models.Signals;

namespace RigGateway.Files.Recordings;

internal sealed class GapDetector
{
    private const int HistoryLength = 5;

    private readonly double[] _intervals = new double[HistoryLength];
    private long _intervalCount;

    /// <summary>The typical interval in seconds, or NaN before the second sample.</summary>
    public double Step { get; private set; } = double.NaN;

    /// <summary>The time of the latest sample, or NaN.</summary>
    public double Last { get; private set; } = double.NaN;

    /// <summary>
    /// Yields each sample with the typical interval and the count of samples missing before it. A long interval that an
    /// adjacent short one compensates is jitter, and not a loss.
    /// </summary>
    public static IEnumerable<(Sample Sample, double Step, long MissingCount)> CountMissing(IEnumerable<Sample> samples)
    {
        var spacing = new GapDetector();
        var beforePrevious = double.NaN;
        using var cursor = samples.GetEnumerator();
        for (var hasNext = cursor.MoveNext(); hasNext;)
        {
            var (sample, previous, step) = (cursor.Current, spacing.Last, spacing.Step);
            hasNext = cursor.MoveNext();
            var missingCount = 0.0;
            if (spacing.DetectGap(sample.Time))
            {
                // Before the second interval the step is unknown, and the gap counts as one sample.
                missingCount = double.IsNaN(step) ? 1 : Math.Round((sample.Time - previous) / step) - 1;
                var next = hasNext ? cursor.Current.Time : double.NaN;
                var twoIntervals = double.MinNumber(next - previous, sample.Time - beforePrevious);
                missingCount = double.MinNumber(missingCount, Math.Max(0, Math.Round(twoIntervals / step) - 2));
            }

            beforePrevious = previous;
            yield return (sample, spacing.Step, (long)missingCount);
        }
    }

    public bool DetectGap(double time)
    {
        var interval = time - Last;
        Last = time;
        if (!(interval > 0))
        {
            return false;
        }

        var gap = interval > Gaps.GetMaxInterval(_intervalCount == 0 ? Gaps.MaxStep : Step);
        _intervals[_intervalCount++ % HistoryLength] = interval;
        if (!(Math.Abs(interval - Step) < Step / 1000))
        {
            Span<double> sorted = stackalloc double[(int)Math.Min(_intervalCount, HistoryLength)];
            _intervals.AsSpan(0, sorted.Length).CopyTo(sorted);
            sorted.Sort();
            Step = sorted[(sorted.Length - 1) / 2];
        }

        return gap;
    }
}
