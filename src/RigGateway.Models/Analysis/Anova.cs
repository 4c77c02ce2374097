using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace RigGateway.Models.Analysis;

/// <summary>One condition's values: how many, their mean and their sample standard deviation.</summary>
internal sealed record GroupSummary(int Count, double? Mean, double? Sd);

/// <summary>A one-way analysis of variance. Each value is one recording's, as its beats are not independent.</summary>
/// <param name="F">Null, like <paramref name="P"/>, without two groups and some scatter within them.</param>
/// <param name="P">How often groups with one true mean would differ this much.</param>
internal sealed record Anova(IReadOnlyList<GroupSummary> Groups, int DfBetween, int DfWithin, double? F, double? P)
{
    public Message? WhyNoP =>
        P is not null ? null
        : DfBetween == 0 ? AnalysisMessages.TooFewConditions
        : DfWithin == 0 ? AnalysisMessages.SingleValues
        : AnalysisMessages.IdenticalValues;

    /// <summary>Compares groups of finite values. An empty group is listed, but takes no part in the test.</summary>
    public static Anova Compute(IReadOnlyList<IReadOnlyList<double>> groups)
    {
        List<GroupSummary> summaries =
        [
            .. groups.Select(group => new GroupSummary(
                group.Count, group.Count > 0 ? group.Mean() : null,
                group.Count > 1 ? group.StandardDeviation() : null)),
        ];
        var (allValues, nonEmptyCount) =
            (groups.SelectMany(group => group).ToList(), groups.Count(group => group.Count > 0));
        var (dfBetween, dfWithin, mean) =
            (Math.Max(0, nonEmptyCount - 1), allValues.Count - nonEmptyCount, allValues.Mean());
        var between = summaries.Sum(group => group.Count * (group.Mean - mean) * (group.Mean - mean) ?? 0);
        var within = summaries.Sum(group => (group.Count - 1) * group.Sd * group.Sd ?? 0);

        // A scatter of rounding errors alone would make any difference look certain.
        return dfBetween > 0 && within > 1e-18 * allValues.Sum(value => value * value)
            ? new Anova(
                summaries, dfBetween, dfWithin, between / dfBetween / (within / dfWithin),
                SpecialFunctions.BetaRegularized(dfWithin / 2.0, dfBetween / 2.0, within / (within + between)))
            : new Anova(summaries, dfBetween, dfWithin, null, null);
    }
}
