using RigGateway.Models.Signals;

namespace RigGateway.Models.Beats;

/// <summary>
/// The frequency at which a pressure segment crosses its mean. Unlike the detector, it has no notion of
/// how long a beat should be.
/// </summary>
/// <param name="IsConfirmed">Whether the cycles are most of the signal, and each is like the one before.</param>
internal readonly record struct Periodicity(double Bpm, bool IsConfirmed)
{
    private const double MinDeviationMmHg = 1;

    /// <summary>The default if there are fewer than two cycles, or they fill too little of the segment.</summary>
    /// <param name="shouldConfirm">The rates that are worth confirming.</param>
    public static Periodicity Measure(Signal pressure, Func<double, bool> shouldConfirm)
    {
        var values = pressure.Values;
        var (sum, squares, count) = (0.0, 0.0, 0);
        foreach (var value in values)
        {
            if (!double.IsNaN(value))
            {
                sum += value;
                squares += value * value;
                count++;
            }
        }

        var (mean, variance) = (sum / count, squares / count - sum / count * sum / count);
        if (!(variance >= MinDeviationMmHg * MinDeviationMmHg))
        {
            return default;
        }

        var intervals = FindIntervals(values, mean - 0.2 * Math.Sqrt(variance), mean + 0.5 * Math.Sqrt(variance));
        intervals.Sort();
        var typical =
            intervals.FindAll(interval => Math.Abs(interval - intervals[intervals.Count / 2]) <= 0.3 * interval + 1);
        if (typical.Count < 2 || typical.Sum() < 0.4 * count)
        {
            return default;
        }

        // Half a period on, a wave differs from itself by three or four times its variance.
        var period = typical.Average();
        var bpm = 60 * pressure.RateHz / period;
        return new Periodicity(
            bpm, shouldConfirm(bpm) && GetMeanSquareDifference(values, period / 2) is var half && half > 2 * variance
            && GetMeanSquareDifference(values, period) < half / 2);
    }

    /// <summary>The samples from each rise through both levels to the next.</summary>
    private static List<int> FindIntervals(ReadOnlySpan<double> values, double low, double high)
    {
        var (intervals, last, below) = (new List<int>(), -1, false);
        for (var i = 0; i < values.Length; i++)
        {
            if (below && values[i] > high)
            {
                intervals.AddRange(last < 0 ? [] : [i - last]);
                (last, below) = (i, false);
            }

            below |= values[i] < low;
        }

        return intervals;
    }

    /// <summary>The mean square of the signal less itself some samples later.</summary>
    private static double GetMeanSquareDifference(ReadOnlySpan<double> values, double lag)
    {
        var (squares, count, integerLag) = (0.0, 0, (int)lag);
        for (var i = 0; i + integerLag + 1 < values.Length; i++)
        {
            var change = double.Lerp(values[i + integerLag], values[i + integerLag + 1], lag - integerLag) - values[i];
            (squares, count) = double.IsNaN(change) ? (squares, count) : (squares + change * change, count + 1);
        }

        return squares / count;
    }
}
