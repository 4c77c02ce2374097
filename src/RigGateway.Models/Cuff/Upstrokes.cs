using MathNet.Numerics.Statistics;

namespace RigGateway.Models.Cuff;

/// <summary>The samples at which a beat begins, rises most steeply, and ends.</summary>
internal readonly record struct BeatSpan(int Foot, int Steepest, int End)
{
    public int Length => End - Foot;
}

/// <summary>The heartbeats in a deflation, found by their upstrokes: nothing else in a leaking cuff rises.</summary>
/// <param name="Period">The usual number of samples from one beat to the next.</param>
internal sealed record Upstrokes(BeatSpan[] Beats, double Period)
{
    private const double MinBeatSeconds = 0.25;

    /// <summary>Returns null if there is no run of beats to take a rate from.</summary>
    public static Upstrokes? FindAll(double[] mmHg, bool stepwise)
    {
        var trend = stepwise
            ? new double[mmHg.Length]
            : mmHg.GetSlopes(CuffTrace.ToSampleCount(0.75)).GetMovingMean(CuffTrace.ToSampleCount(0.5));
        double[] rise = [.. mmHg.GetSlopes(CuffTrace.ToSampleCount(0.06)).Zip(trend, (slope, drift) => slope - drift)];
        int[] candidates = [.. rise.FindRuns(slope => slope > 0).Select(run => rise.FindMaxIndex(run.From, run.To))];
        var period = GetMedianInterval(SelectSteepest(candidates, rise, CuffTrace.ToSampleCount(MinBeatSeconds)), rise);
        if (double.IsNaN(period))
        {
            return null;
        }

        // Just over half a beat apart leaves no room for a dicrotic wave, except in the pause of an irregular rhythm.
        var separated = SelectSteepest(candidates, rise, (int)(0.55 * period));
        int[] steepest = [.. separated.Where((at, i) =>
            i == 0 || i == separated.Length - 1
                || rise[at] > 0.4 * Math.Min(rise[separated[i - 1]], rise[separated[i + 1]]))];
        var feet = Array.ConvertAll(steepest, at => Enumerable.Range(0, Math.Min(at, (int)(0.3 * period)) + 1)
            .Select(back => at - back).MinBy(i => mmHg[i] - trend[at] * i));
        return new Upstrokes([.. feet.Skip(1).Select((end, i) => new BeatSpan(feet[i], steepest[i], end))], period);
    }

    /// <summary>The median interval between the clearest beats, which needs no regular rhythm.</summary>
    private static double GetMedianInterval(int[] candidates, double[] rise)
    {
        var second = CuffTrace.ToSampleCount(1);
        int[] beats = [.. candidates.Where(at => rise[at] > 0.5 * rise[rise.FindMaxIndex(at - second, at + second)])];
        if (beats.Length < 4)
        {
            return double.NaN;
        }

        var strength = Array.ConvertAll(beats, at => rise[at]).GetMovingMedian(3);
        var threshold = 0.6 * strength.Max();
        return beats.Skip(1).Select((at, i) => (double)at - beats[i]).Where((_, i) => strength[i] >= threshold)
            .Median();
    }

    /// <summary>Keeps the steepest candidates that lie at least a distance apart, in time order.</summary>
    private static int[] SelectSteepest(int[] candidates, double[] rise, int distance)
    {
        var isExcluded = new bool[rise.Length];
        var selected = new List<int>();
        foreach (var at in candidates.OrderByDescending(at => rise[at]).Where(at => !isExcluded[at]))
        {
            selected.Add(at);
            isExcluded.AsSpan(Math.Max(0, at - distance)..Math.Min(rise.Length, at + distance)).Fill(true);
        }

        return [.. selected.Order()];
    }
}
