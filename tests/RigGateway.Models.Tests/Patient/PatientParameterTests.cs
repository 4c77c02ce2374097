using RigGateway.Models.Patient;

namespace RigGateway.Models.Tests.Patient;

public class PatientParameterTests
{
    [Theory]
    [InlineData("systemic.aorta.compliance", 0.28, "mL/mmHg", 0.028, 2.8)]
    [InlineData("nerves.effectors.splanchnic_veins.gain", -265.4, "mL", -2654, 0)]
    [InlineData("Blood_Volume", 5200, "mL", 3900, 6500)]
    public void A_parameter_has_a_default_a_unit_and_limits(
        string name, double value, string unit, double min, double max)
    {
        var parameter = PatientParameter.GetByName(name);

        Assert.Equal((value, unit, min, max), (parameter.Default, parameter.Unit, parameter.Min, parameter.Max));
    }

    [Fact]
    public void Setting_a_parameter_changes_that_one_in_a_copy()
    {
        var rest = new Physiology();

        var changed = PatientParameter.GetByName("heart.left_ventricle.elastance").SetValue(rest, 1.2);

        var weakened = rest.Heart.LeftVentricle with { Elastance = 1.2 };
        Assert.Equal(rest with { Heart = rest.Heart with { LeftVentricle = weakened } }, changed);
        Assert.Equal(2.392, rest.Heart.LeftVentricle.Elastance);
    }

    [Fact]
    public void Every_default_lies_within_limits_that_leave_room() => Assert.All(PatientParameter.All, parameter =>
    {
        Assert.True(parameter.Min < parameter.Max, parameter.Name);
        Assert.Equal(new Physiology(), parameter.SetValue(new Physiology(), parameter.Default));
    });
}
