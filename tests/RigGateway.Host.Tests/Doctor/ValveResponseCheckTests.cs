using RigGateway.Host.Doctor;

namespace RigGateway.Host.Tests.Doctor;

public sealed class ValveResponseCheckTests
{
    private static readonly double[] Edges = [0, 0.4, 1, 1.4, 2, 2.4];

    [Theory]
    [InlineData(40, 0.0, "rising by 40, 40, 40 mmHg")]
    [InlineData(40, 0.1, "rising by 30, 30, 30 mmHg")] // A slow pump
    [InlineData(40, 0.45, "polarity is inverted")]
    [InlineData(2, 0.0, "did not answer")]
    public void The_pressure_must_rise_while_the_line_is_high(double pulseMmHg, double delay, string expectedText) =>
        Assert.Contains(expectedText,
            ValveResponseCheck.CheckResponse(CreatePulse(pulseMmHg, delay), Edges, periodSeconds: 1).Found?.ToString());

    [Fact]
    public void A_rig_that_beats_by_itself_is_not_tested_but_one_that_is_draining_is()
    {
        Assert.Equal(DoctorMessages.SetTimingSwitch, ValveResponseCheck.CheckRestPressure(CreatePulse(40, 0))!.Advice);
        Assert.Null(
            ValveResponseCheck.CheckRestPressure(
                Enumerable.Range(0, 200).Select(i => new Sample(i / 100.0, 80 * Math.Exp(-i / 100.0)))));
    }

    // A triangle that rises for 0.4 s and falls for 0.6 s.
    private static Sample[] CreatePulse(double heightMmHg, double delay) =>
    [..
        from i in Enumerable.Range(0, 301)
        let phase = (i / 100.0 - delay + 1) % 1
        select new Sample(i / 100.0, 10 + heightMmHg * Math.Min(phase / 0.4, (1 - phase) / 0.6))
    ];
}
