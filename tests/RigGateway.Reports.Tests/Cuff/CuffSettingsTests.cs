using RigGateway.Models.Cuff;
using RigGateway.Reports.Cuff;

namespace RigGateway.Reports.Tests.Cuff;

public sealed class CuffSettingsTests
{
    [Theory]
    [InlineData("artery", "soft", "not-a-choice")]
    [InlineData("noise", "6", "out-of-range")]
    [InlineData("systolic", "85", "pulse-too-small")]
    public void An_error_has_a_code_and_names_its_field(string name, string text, string code)
    {
        var error = Assert.Throws<ValidationException>(() => ReadSettings(new InputValue(name, text))).Error;

        Assert.Equal((code, name), (error.Code, error.Field));
    }

    [Fact]
    public void A_study_is_noisy_unless_the_noise_is_given()
    {
        Assert.Equal(0, ReadSettings().Cuff.Disturbances.NoiseMmHg);
        Assert.Equal(Population.DefaultNoiseMmHg, ReadSettings().StudyCuff.Disturbances.NoiseMmHg);
        Assert.Equal(0, ReadSettings(new InputValue("noise", "0")).StudyCuff.Disturbances.NoiseMmHg);
    }

    private static CuffSettings ReadSettings(params InputValue[] values) => new(new InputValues(values, ""));
}
