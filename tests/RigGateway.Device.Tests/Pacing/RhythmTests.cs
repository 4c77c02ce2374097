using RigGateway.Device.Pacing;

namespace RigGateway.Device.Tests.Pacing;

public sealed class RhythmTests
{
    internal static Rhythm CreateRhythm(double bpm, double duty = 0.4) =>
        Rhythm.TryCreate(bpm, duty, new SafetyLimits(), out var rhythm, out var error)
            ? rhythm
            : throw new ArgumentException(error.Message.ToString());

    [Theory]
    [InlineData(60, 0.4, 1000, 400)]
    [InlineData(30, 0.75, 2000, 1500)]
    [InlineData(75, 0.1, 800, 80)]
    [InlineData(120, 0.8, 500, 400)]
    [InlineData(180, 0.7, 333.333, 233.333)]
    [InlineData(180, 0.24, 333.333, 80)]
    public void A_rhythm_inside_or_on_the_limits_is_accepted(double bpm, double duty, double periodMs, double systoleMs)
    {
        var shape = CreateRhythm(bpm, duty).Timing;

        Assert.Equal(periodMs, shape.PeriodNs / 1e6, 0.001);
        Assert.Equal(systoleMs, shape.SystoleNs / 1e6, 0.001);
    }

    [Theory]
    [InlineData(29.9, 0.4, "Use 30 to 180")]
    [InlineData(180.1, 0.4, "Use 30 to 180")]
    [InlineData(double.NaN, 0.4, "Use 30 to 180")]
    [InlineData(30, 0.09, "Use 0.1 to 0.8")]
    [InlineData(60, 0.81, "Use 0.1 to 0.8")]
    [InlineData(60, double.NaN, "Use 0.1 to 0.8")]
    [InlineData(120, 0.15, "75 ms of systole at 120 bpm; the valve needs 80 ms. Use 0.16 or more")]
    [InlineData(30, 0.8, "1600 ms of systole at 30 bpm; the limit is 1500 ms. Use 0.75 or less")]
    [InlineData(150, 0.8, "80 ms of diastole at 150 bpm; the pump needs 100 ms to refill. Use 0.75 or less")]
    public void A_rhythm_outside_them_is_rejected_with_the_way_out(double bpm, double duty, string message) =>
        Assert.Contains(message, Assert.Throws<ArgumentException>(() => CreateRhythm(bpm, duty)).Message);
}
