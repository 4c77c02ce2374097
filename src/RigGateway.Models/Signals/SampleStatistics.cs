using MathNet.Numerics.Statistics;

namespace RigGateway.Models.Signals;

internal static class SampleStatistics
{
    /// <summary>The rate that early-systolic methods need, with room for a slow clock.</summary>
    public const double EarlySystoleHz = 98;

    public static double GetRange(this IEnumerable<double> values) => values.Max() - values.Min();

    public static int FindMaxIndex(this IEnumerable<double> values) => values.Index().MaxBy(pair => pair.Item).Index;

    public static double? GetMedian<T>(this IEnumerable<T> items, Func<T, double?> value) =>
        items.Select(value).OfType<double>().ToArray() is { Length: > 0 } known
            ? ArrayStatistics.MedianInplace(known)
            : null;

    /// <summary>
    /// The mean over a time, holding each sample for its interval; null across a gap or beyond an end.
    /// </summary>
    public static double? GetMeanBetween(this Signal signal, double from, double to)
    {
        var (low, high) = ((from - signal.Start) * signal.RateHz + 0.5, (to - signal.Start) * signal.RateHz + 0.5);
        if (low < -0.5 || high > signal.Count + 1 || signal.Count == 0)
        {
            return null;
        }

        var sum = 0.0;
        for (var i = (int)Math.Floor(low); i < high; i++)
        {
            sum += signal.Values[Math.Clamp(i, 0, signal.Count - 1)] * (Math.Min(high, i + 1) - Math.Max(low, i));
        }

        return double.IsFinite(sum) ? sum / (high - low) : null;
    }

    public static double? GetMean(this Signal signal)
    {
        var (sum, count) = (0.0, 0);
        foreach (var value in signal.Values)
        {
            (sum, count) = double.IsFinite(value) ? (sum + value, count + 1) : (sum, count);
        }

        return count > 0 ? sum / count : null;
    }

    /// <summary>The standard deviation of white noise with the signal's median absolute second difference.</summary>
    public static double EstimateNoise(this Signal signal)
    {
        const double SecondDifferenceOfUnitNoise = 1.652;
        var secondDifferences = new Percentiles(
            signal.Count - 2, i => Math.Abs(signal.Values[i] - 2 * signal.Values[i + 1] + signal.Values[i + 2]));
        return double.MaxNumber(0, secondDifferences[50] / SecondDifferenceOfUnitNoise);
    }

    /// <summary>The standard error that noise leaves in a mean over some seconds, as a fraction of the mean.</summary>
    public static double EstimateRelativeErrorOfMean(this Signal signal, double seconds) =>
        signal.GetMean() is { } mean and not 0
            ? signal.EstimateNoise() / Math.Sqrt(Math.Max(1, seconds * signal.RateHz)) / Math.Abs(mean)
            : 0;

    /// <summary>The signal some seconds later. What leaves the end of one period comes back at its start.</summary>
    public static Signal WithDelay(this Signal signal, double seconds, bool onePeriod)
    {
        var values = signal.Values.ToArray();
        if (!onePeriod || values.Length == 0)
        {
            return new Signal(values, signal.RateHz, signal.Start + seconds);
        }

        var closed = new Signal((double[])[.. values, values[0]], signal.RateHz);
        for (var i = 0; i < values.Length; i++)
        {
            var periods = (closed.GetTime(i) - seconds) / signal.Duration;
            values[i] = closed.GetValueAt((periods - Math.Floor(periods)) * signal.Duration);
        }

        return new Signal(values, signal.RateHz, signal.Start);
    }

    public static bool HasGap(this Signal signal) => signal.Values.Contains(double.NaN);
}
