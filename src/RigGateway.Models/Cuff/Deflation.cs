namespace RigGateway.Models.Cuff;

/// <summary>One fall of a cuff's pressure, without the pumping before it or the release after it.</summary>
/// <param name="IsReleased">Whether the cuff was emptied afterwards, rather than pumped up again.</param>
internal sealed record Deflation(CuffTrace Trace, bool IsReleased)
{
    /// <summary>Below this a cuff hangs slack.</summary>
    public const double SlackMmHg = 10;

    /// <summary>Below this no measurement is going on.</summary>
    public const double EmptiedMmHg = 30;

    /// <summary>Four times the advised rate: a faster fall is the release, and has too few beats to read.</summary>
    public const double MaxMmHgPerS = 12;

    // The trend is a median over four seconds, which a pulse, a movement or a stroke of the pump does not turn.
    private const int TrendHz = 10;
    private const int TrendRadius = 2 * TrendHz;
    private const int Stride = (int)CuffTrace.RateHz / TrendHz;
    private const double PumpingMmHg = 6;
    private const double MinFallMmHg = 15;
    private const double MinSeconds = 3;
    private const double SettlingSeconds = 0.5;

    public static IEnumerable<Deflation> FindAll(CuffTrace trace)
    {
        double[] coarse = [.. trace.MmHg.Where((_, i) => i % Stride == 0)];
        var trend = coarse.GetMovingMedian(TrendRadius);
        var slope = trend.GetSlopes(TrendHz);
        foreach (var (top, bottom) in FindFalls(trend))
        {
            // The median blunts both corners, so they are taken from the signal itself.
            var from = coarse.FindMaxIndex(top - TrendRadius, top + TrendRadius);
            from = from < TrendHz / 2 ? 0 : from + (int)(SettlingSeconds * TrendHz);
            var to = coarse.FindMinIndex(bottom - TrendRadius, bottom + TrendRadius);
            while (to > from && trend[to] < SlackMmHg)
            {
                to--;
            }

            to = FindReleaseStart(trend, slope, from, to);
            if (to - from >= MinSeconds * TrendHz && coarse[from] - coarse[to] >= MinFallMmHg)
            {
                yield return new Deflation(trace.Slice(from * Stride, to * Stride), trend[bottom] < EmptiedMmHg);
            }
        }
    }

    private static int FindReleaseStart(double[] trend, double[] slope, int from, int to)
    {
        // A release is too fast at first and then tails off, within a few seconds of its end.
        var release = slope.FindRuns(change => -change * TrendHz > MaxMmHgPerS)
            .LastOrDefault(run => run.From <= to && run.To > from, (From: -1, To: -1));
        return release.To >= 0 && trend[release.To] - trend[to] < 2 * MaxMmHgPerS ? release.From : to;
    }

    /// <summary>Each fall from a top to the bottom before the next pumping.</summary>
    private static IEnumerable<(int Top, int Bottom)> FindFalls(double[] trend)
    {
        var (top, bottom) = (0, 0);
        for (var i = 0; i <= trend.Length; i++)
        {
            if (i == trend.Length || trend[i] > trend[bottom] + PumpingMmHg || trend[i] > trend[top])
            {
                if (trend[top] - trend[bottom] >= PumpingMmHg)
                {
                    yield return (top, bottom);
                }

                top = bottom = i;
            }
            else if (trend[i] < trend[bottom])
            {
                bottom = i;
            }
        }
    }
}
