using MathNet.Numerics.Statistics;

namespace RigGateway.Models.Beats;

/// <summary>Whether the mean pressure has stopped drifting, from the means of consecutive beats, in mmHg.</summary>
internal static class Settling
{
    public const int MinBeatCount = 3;

    /// <summary>The drift that a measured segment may have from its first third to its last, beyond noise.</summary>
    public const double ToleranceMmHg = 1;

    /// <summary>Whether the first third and the last agree, within a tolerance and two standard errors.</summary>
    public static bool IsSteady(IReadOnlyList<double> means, double toleranceMmHg = ToleranceMmHg)
    {
        var third = means.Count / 3;
        return means.Count >= MinBeatCount
            && Math.Abs(means.Take(third).Average() - means.TakeLast(third).Average())
            <= toleranceMmHg + 2 * EstimateNoise(means) * Math.Sqrt(2.0 / third);
    }

    /// <summary>
    /// Whether any beat is far from the median, as in a dip between two equal ends. The noise is taken from the
    /// quietest quarter of the beat-to-beat changes, so that a long dip does not count as noise.
    /// </summary>
    /// <param name="irregularity">How far the commanded periods vary, as a fraction. They move the mean too.</param>
    public static bool HasExcursion(IReadOnlyList<double> means, double irregularity)
    {
        const double LowerQuartileOfUnitNoise = 0.45;
        var noise = means.Zip(means.Skip(1), (before, after) => Math.Abs(after - before)).LowerQuartile()
            / LowerQuartileOfUnitNoise;
        var level = means.Median();
        var limit = 2 * ToleranceMmHg + 6 * noise + Math.Abs(level) * irregularity / 2;
        return means.Any(mean => Math.Abs(mean - level) > limit);
    }

    /// <summary>How many beats at the start have yet to reach the last third's level. It is half at most.</summary>
    public static int CountSettlingBeats(IReadOnlyList<double> means)
    {
        if (means.Count < MinBeatCount)
        {
            return 0;
        }

        var (level, tolerance) =
            (means.TakeLast(means.Count / 3).Median(), ToleranceMmHg / 2 + 2 * EstimateNoise(means));
        return means.Take(means.Count / 2).TakeWhile(mean => Math.Abs(mean - level) > tolerance).Count();
    }

    /// <summary>
    /// One beat's standard deviation, from the median second difference. Only the later half is used, so that the
    /// curve of a settling pressure is not taken for noise.
    /// </summary>
    private static double EstimateNoise(IReadOnlyList<double> means)
    {
        var late = means.Skip(means.Count / 2).ToList();
        var secondDifferences = late.Skip(2).Select((mean, i) => Math.Abs(mean - 2 * late[i + 1] + late[i])).ToList();
        return secondDifferences is [] ? 0 : secondDifferences.Median() / (0.6745 * Math.Sqrt(6));
    }
}
