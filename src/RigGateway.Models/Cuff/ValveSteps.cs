namespace RigGateway.Models.Cuff;

/// <summary>Many monitors let the air out in steps, and hold the pressure for a beat or two in between.</summary>
internal static class ValveSteps
{
    private const double StepSeconds = 0.3;
    private const double MinStepMmHg = 2;
    private const double MinRateRatio = 2.2;

    /// <summary>Marks the samples at which the valve is open, or returns null if the deflation is continuous.</summary>
    public static bool[]? FindOpenSamples(double[] mmHg)
    {
        // A pulse falls back to where it rose from. Only escaping air takes the pressure to a new low.
        var lowest = mmHg.GetMovingMedian(CuffTrace.ToSampleCount(0.05));
        for (var i = 1; i < lowest.Length; i++)
        {
            lowest[i] = Math.Min(lowest[i], lowest[i - 1]);
        }

        var descent = lowest.GetSlopes(CuffTrace.ToSampleCount(StepSeconds / 2));
        var totalFall = lowest[0] - lowest[^1];
        var steep =
            Math.Max(MinStepMmHg / CuffTrace.ToSampleCount(StepSeconds), MinRateRatio * totalFall / mmHg.Length);
        var steps = descent.FindRuns(change => -change > steep).ToList();
        if (steps.Sum(step => lowest[step.From] - lowest[step.To]) < 0.6 * totalFall)
        {
            return null;
        }

        var open = new bool[mmHg.Length];
        var slope = mmHg.GetSlopes(2);
        foreach (var step in steps)
        {
            var from = slope.FindMinIndex(step.From, step.To);
            var (to, edge) = (from, slope[from] / 4);
            while (from > step.From && slope[from] < edge)
            {
                from--;
            }

            while (to < step.To && slope[to] < edge)
            {
                to++;
            }

            open.AsSpan(from..(to + 1)).Fill(true);
        }

        return open;
    }
}
