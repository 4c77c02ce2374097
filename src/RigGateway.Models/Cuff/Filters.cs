namespace RigGateway.Models.Cuff;

/// <summary>Filters over uniformly spaced values with no gaps. Each returns a new array of the same length.</summary>
internal static class Filters
{
    private const double HighPassHz = 0.17;

    /// <summary>
    /// The first-order high-pass that separates the oscillation from the cuff's pressure. Starts settled.
    /// </summary>
    public static double[] ApplyHighPass(double[] values, double rateHz)
    {
        var k = Math.Tan(Math.PI * HighPassHz / rateHz);
        var output = new double[values.Length];
        for (var i = 1; i < values.Length; i++)
        {
            output[i] = (values[i] - values[i - 1] + (1 - k) * output[i - 1]) / (1 + k);
        }

        return output;
    }

    /// <summary>A second-order Butterworth low-pass, which delays as the circuit does. Starts settled.</summary>
    public static double[] ApplyLowPass(ReadOnlySpan<double> values, double rateHz, double cornerHz)
    {
        var k = Math.Tan(Math.PI * cornerHz / rateHz);
        var (k2, damping) = (k * k, Math.Sqrt(2) * k);
        var output = values.ToArray();
        for (var i = 2; i < values.Length; i++)
        {
            output[i] = (k2 * (values[i] + 2 * values[i - 1] + values[i - 2])
                - 2 * (k2 - 1) * output[i - 1] - (1 - damping + k2) * output[i - 2]) / (1 + damping + k2);
        }

        return output;
    }

    /// <summary>
    /// The mean of each value and its neighbours. Narrows near the ends, so that a ramp stays a ramp.
    /// </summary>
    public static double[] GetMovingMean(this double[] values, int radius)
    {
        var sums = new double[values.Length + 1];
        for (var i = 0; i < values.Length; i++)
        {
            sums[i + 1] = sums[i] + values[i];
        }

        var output = new double[values.Length];
        for (var i = 0; i < values.Length; i++)
        {
            var extent = Math.Min(radius, Math.Min(i, values.Length - 1 - i));
            output[i] = (sums[i + extent + 1] - sums[i - extent]) / (2 * extent + 1);
        }

        return output;
    }

    /// <summary>The median of each value and those neighbours that it has, which are few enough to insert.</summary>
    public static double[] GetMovingMedian(this double[] values, int radius)
    {
        var (output, sorted) = (new double[values.Length], new double[2 * radius + 1]);
        for (var i = 0; i < values.Length; i++)
        {
            var window = values.AsSpan(Math.Max(0, i - radius)..Math.Min(values.Length, i + radius + 1));
            for (var count = 0; count < window.Length; count++)
            {
                var index = count;
                for (; index > 0 && sorted[index - 1] > window[count]; index--)
                {
                    sorted[index] = sorted[index - 1];
                }

                sorted[index] = window[count];
            }

            output[i] = (sorted[(window.Length - 1) / 2] + sorted[window.Length / 2]) / 2;
        }

        return output;
    }

    /// <summary>The change per index across each value's neighbours.</summary>
    public static double[] GetSlopes(this double[] values, int radius)
    {
        var output = new double[values.Length];
        for (var i = 0; i < values.Length; i++)
        {
            var (from, to) = (Math.Max(0, i - radius), Math.Min(values.Length - 1, i + radius));
            output[i] = (values[to] - values[from]) / Math.Max(1, to - from);
        }

        return output;
    }

    /// <summary>The index of the greatest value between two indices, both included.</summary>
    public static int FindMaxIndex(this double[] values, int from, int to) =>
        GetIndices(values, from, to).MaxBy(i => values[i]);

    /// <summary>The index of the least value between two indices, both included.</summary>
    public static int FindMinIndex(this double[] values, int from, int to) =>
        GetIndices(values, from, to).MinBy(i => values[i]);

    /// <summary>Each segment of values that meet a condition, with its last index included.</summary>
    public static IEnumerable<(int From, int To)> FindRuns(this double[] values, Func<double, bool> condition)
    {
        for (var i = 0; i < values.Length; i++)
        {
            var from = i;
            while (i < values.Length && condition(values[i]))
            {
                i++;
            }

            if (i > from)
            {
                yield return (from, i - 1);
            }
        }
    }

    private static IEnumerable<int> GetIndices(double[] values, int from, int to) =>
        Enumerable.Range(Math.Max(0, from), Math.Min(values.Length - 1, to) - Math.Max(0, from) + 1);
}
