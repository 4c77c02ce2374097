namespace RigGateway.Models.Tests.Validation;

/// <summary>The first seeds of the study that <c>benchmarks/run.sh spoiled</c> runs in full.</summary>
public class FaultStudyTests
{
    private const int RigCount = 180;

    [Fact]
    public void Files_are_right_or_warned_of()
    {
        var study = FaultStudy.RunOnFiles(FaultStudy.FirstSeed, RigCount);

        AssertTargets(study);
        Assert.InRange(study.GetCoverage("R", times: 3), 0.99, 1);
    }

    [Fact]
    public void The_twin_is_right_or_says_why_not() =>
        AssertTargets(FaultStudy.RunOnTwin(FaultStudy.FirstSeed, RigCount));

    private static void AssertTargets(FaultStudy study)
    {
        Assert.InRange(study.Faulty.Count(trial => trial.Misleads), 0, 0.01 * study.Faulty.Count);
        Assert.InRange(study.Clean.Count(trial => trial.Warning is not null), 0, 0.02 * study.Clean.Count);
        Assert.DoesNotContain(study.Clean, trial => trial.HasSegments);
        Assert.DoesNotContain(study.Clean, trial => trial.Misleads);
    }
}
