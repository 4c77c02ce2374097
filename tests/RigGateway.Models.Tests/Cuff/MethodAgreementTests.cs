using RigGateway.Models.Beats;
using RigGateway.Models.Cuff;

namespace RigGateway.Models.Tests.Cuff;

public class MethodAgreementTests
{
    [Theory]
    [InlineData(true, 120.0, 140.0)]
    [InlineData(true, 100.0, 118.0, 136.0)]
    [InlineData(true, 118.0, 120.0, 155.0)]
    [InlineData(false, 120.0, 134.0)]
    [InlineData(false, 118.0, 120.0, 142.0)]
    public void Methods_that_disagree_on_either_pressure_are_rejected(bool expectsError, params double[] values)
    {
        var systolic = PulseValidator.ValidateAgreement([.. values.Select(value => new BloodPressure(value, 70, 90))]);
        var diastolic =
            PulseValidator.ValidateAgreement([.. values.Select(value => new BloodPressure(200, value, 170))]);

        var expectedCode = expectsError ? "methods-disagree" : null;
        Assert.Equal((expectedCode, expectedCode), (systolic?.Code, diastolic?.Code));
    }

    [Fact]
    public void A_second_hump_of_pulses_above_systolic_gives_no_reading()
    {
        var arm = new SimulatedArm { Systolic = 110, Diastolic = 70, Bpm = 80, Irregularity = 0 };
        var course = SimulatedArm.CreateCourse((0, 250), (85, 30));

        // The valve's own pulses grow with the cuff's pressure, and fade only at the start.
        var cuff = SimulatedArm.TransformSignal(arm.RecordCuff(course), (time, mmHg) => mmHg
            + 2 * Math.Clamp((course.MmHg(time) - 70) / 60, 0, 1) * Math.Clamp(time / 20, 0, 1)
            * Math.Pow(Math.Max(0, Math.Sin(Math.Tau * time * 80 / 60)), 2));

        var reading = Assert.Single(new Oscillometer().Read(cuff));

        Assert.Equal(("methods-disagree", null), (reading.Refusal?.Code, reading.Recommended));
    }
}
