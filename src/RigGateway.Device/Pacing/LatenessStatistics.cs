namespace RigGateway.Device.Pacing;

internal sealed class LatenessStatistics
{
    private readonly long[] _recentUs = new long[2000];
    private readonly long[] _sorted = new long[2000];

    /// <summary>The total number of edges; the percentiles cover the last 2,000.</summary>
    public long EdgeCount { get; private set; }

    public void Add(long lateUs) => _recentUs[EdgeCount++ % _recentUs.Length] = lateUs;

    /// <summary>
    /// Returns the latency percentile. It is null until there are enough edges to distinguish it from the maximum: 100
    /// for the 99th percentile.
    /// </summary>
    public long? GetPercentile(double fraction)
    {
        var sorted = _sorted.AsSpan(0, (int)Math.Min(EdgeCount, _sorted.Length));
        _recentUs.AsSpan(0, sorted.Length).CopyTo(sorted);
        sorted.Sort();
        var rank = (int)Math.Ceiling(fraction * sorted.Length);
        return rank == 0 || (rank == sorted.Length && fraction < 1) ? null : sorted[rank - 1];
    }
}
