using RigGateway.Models.Beats;
using RigGateway.Models.Cuff;

namespace RigGateway.Models.Tests.Cuff;

/// <summary>The ratios were chosen on seed 1, so these subjects have other seeds.</summary>
public class RecommendedReadingTests(ITestOutputHelper output)
{
    private const int SubjectCount = 200;
    private const double MaxBiasMmHg = 1.5;

    [Theory]
    [InlineData(12, false)]
    [InlineData(13, true)]
    public void The_bias_is_small_on_the_virtual_cuff(int seed, bool move)
    {
        var cuff = new VirtualCuff { Disturbances = new() { NoiseMmHg = Population.DefaultNoiseMmHg, Seed = seed } };

        AssertUnbiased(
            [.. Population.RunStudy(SubjectCount, cuff, new(), move, _ => { }, TestContext.Current.CancellationToken)
            .Select(subject => (subject.Reading, subject.Pressure.SystolicMmHg, subject.Pressure.DiastolicMmHg))]);
    }

    [Fact]
    public void The_bias_is_small_on_an_arm_that_shares_no_equation_with_it()
    {
        var random = new Random(14);

        AssertUnbiased([.. Enumerable.Range(1000, SubjectCount).Select(seed => SimulatedArm.CreateRandom(random, seed))
            .Select(arm => (new Oscillometer().Read(arm.RecordCuff())[0], arm.Systolic, arm.Diastolic))]);
    }

    [Fact]
    public void A_ratio_of_the_users_own_gives_the_blend()
    {
        var reading =
            new Oscillometer { SystolicRatio = 0.6, DiastolicRatio = 0.6 }.Read(new SimulatedArm().RecordCuff())[0];
        BloodPressure[] methods = [reading.Ratio!, reading.Slope!, reading.Model!];

        EstimatorTests.AssertNear(
            methods.Average(m => m.SystolicMmHg), methods.Average(m => m.DiastolicMmHg), reading.Recommended, 1e-9);
    }

    [Fact]
    public void The_blend_leaves_out_only_the_pressure_that_is_far_from_the_others()
    {
        BloodPressure[] methods = [new(120, 80, 95), new(123, 100, 95), new(117, 78, 95)];
        var blend = new MethodConsensus(methods);

        Assert.Equal(new BloodPressure(120, 79, 95), blend.Pressure);
        Assert.Equal([false, true, false], methods.Select(method => blend.IsOutlier(method, m => m.DiastolicMmHg)));
        Assert.DoesNotContain(methods, method => blend.IsOutlier(method, m => m.SystolicMmHg));
    }

    private void AssertUnbiased(List<(CuffReading Reading, double Systolic, double Diastolic)> subjects)
    {
        Agreement[] errors =
        [
            Agreement.FromErrors(subjects.ConvertAll(item => item.Reading.Recommended!.SystolicMmHg - item.Systolic)),
            Agreement.FromErrors(subjects.ConvertAll(item => item.Reading.Recommended!.DiastolicMmHg - item.Diastolic)),
        ];
        output.WriteLine(string.Join(" / ", errors.Select(error => $"{error.MeanErrorMmHg:0.0} ± {error.SdMmHg:0.0}")));
        Assert.All(errors, error => Assert.Equal(0, error.MeanErrorMmHg, MaxBiasMmHg));
    }
}
