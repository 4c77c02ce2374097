using RigGateway.Models.Analysis;

namespace RigGateway.Models.Tests.Analysis;

public class AnovaTests
{
    [Fact]
    public void Two_groups_agree_with_Students_t()
    {
        var anova = Anova.Compute([[1, 3], [5, 7], []]);

        // With two degrees of freedom, p = 1 − t/√(2 + t²), and here t² = F = 8.
        Assert.Equal((1, 2), (anova.DfBetween, anova.DfWithin));
        Assert.Equal(8, anova.F!.Value, 1e-12);
        Assert.Equal(1 - Math.Sqrt(0.8), anova.P!.Value, 1e-12);
        Assert.Equal([new(2, 2, Math.Sqrt(2)), new(2, 6, Math.Sqrt(2)), new GroupSummary(0, null, null)], anova.Groups);
    }

    [Fact]
    public void There_is_no_test_without_two_groups_and_some_scatter()
    {
        Assert.Null(Anova.Compute([[1, 2, 3], []]).P);
        Assert.Null(Anova.Compute([[1], [2]]).P);
        Assert.Null(Anova.Compute([[0.1, 0.1, 0.1], [0.3, 0.3]]).P);
    }

    [Fact]
    public void A_missing_p_has_a_reason()
    {
        Assert.Null(Anova.Compute([[1, 3], [5, 7]]).WhyNoP);
        Assert.Equal(AnalysisMessages.TooFewConditions, Anova.Compute([[1, 2, 3], []]).WhyNoP);
        Assert.Equal(AnalysisMessages.SingleValues, Anova.Compute([[1], [2]]).WhyNoP);
        Assert.Equal(AnalysisMessages.IdenticalValues, Anova.Compute([[79, 79], [99, 99]]).WhyNoP);
    }
}
