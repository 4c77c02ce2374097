namespace RigGateway.Benchmarks;

internal static class LatencyStatistics
{
    /// <summary>The smallest value that this fraction of them does not exceed.</summary>
    public static double GetPercentile(this IEnumerable<double> values, double fraction) =>
        values.Order().ToArray() is var sorted ? sorted[(int)Math.Ceiling(fraction * sorted.Length) - 1] : 0;

    /// <summary>Seconds, as their median and 99th percentile in milliseconds.</summary>
    public static string FormatMs(this IReadOnlyCollection<double> seconds) =>
        $"p50 {1000 * seconds.GetPercentile(0.5):0.00} ms, p99 {1000 * seconds.GetPercentile(0.99):0.00} ms";
}
