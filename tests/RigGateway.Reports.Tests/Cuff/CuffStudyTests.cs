using RigGateway.Reports.Requests;

namespace RigGateway.Reports.Tests.Cuff;

public sealed class CuffStudyTests
{
    [Theory]
    [InlineData(false, 4)]
    [InlineData(true, 6)]
    public void The_model_meets_its_mean_absolute_error_over_the_population(bool movement, double limitMmHg)
    {
        var result = new CuffStudyRequest(100, movement).ComputeResult();

        var (study, html) = (result.ToJson(), result.RenderHtml());
        Assert.Equal(100, (int)study["methods"]!["model"]!["readings"]!);
        foreach (var part in new[] { "systolic", "diastolic" })
        {
            var error = study["subjects"]!.AsArray().Average(subject => Math.Abs(
                (double)subject!["methods"]!["model"]![$"{part}_mmhg"]! - (double)subject["truth"]![$"{part}_mmhg"]!));
            Assert.InRange(error, 0, limitMmHg);
            Assert.Equal(error, (double)study["methods"]!["model"]![part]!["mean_absolute_error_mmhg"]!, 0.01);
            Assert.Contains($"model, {part}", html);
        }
    }
}
