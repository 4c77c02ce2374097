using RigGateway.Models.Beats;
using RigGateway.Models.Tests.Analysis;
using static RigGateway.Models.Tests.Analysis.TestSignals;

namespace RigGateway.Models.Tests.Beats;

public class RecordingBeatDetectorTests
{
    public static MatrixTheoryData<double, double> Rates =>
        new([20, 24, 29, 36, 75, 215, 230, 290, 360, 480, 600, 700], [125, 1000]);

    [Theory]
    [MemberData(nameof(Rates))]
    public void A_pulse_from_20_to_700_bpm_is_counted_right(double bpm, double rateHz)
    {
        var beats = BeatDetector.DetectBeats(
            SampleFunction(t => GetPulse(t * bpm / 60), 60 * 60 / bpm, rateHz).WithNoise(0.4, 1));

        Assert.InRange(beats.Count(beat => beat.Usable), 57, 60);
        AssertNear(bpm, beats.Count * 60 / beats.Sum(beat => beat.Period), 0.005);
    }

    [Theory]
    [InlineData(8)]
    [InlineData(17)]
    [InlineData(760)]
    [InlineData(1500)]
    [InlineData(3000)]
    public void A_pulse_beyond_the_limits_has_no_beats(double bpm) =>
        Assert.Empty(BeatDetector.DetectBeats(SampleFunction(t => GetPulse(t * bpm / 60), 90, 1000).WithNoise(0.4, 1)));

    [Fact]
    public void A_rate_that_climbs_from_a_humans_to_a_mouses_is_never_halved()
    {
        // From 90 to 690 bpm in two minutes.
        var beats = BeatDetector.DetectBeats(SampleFunction(t => GetPulse(1.5 * t + t * t / 24), 120, 1000));

        Assert.InRange(beats.Count, 770, 780);
        Assert.All(beats, beat => AssertNear(90 + 5 * beat.Onset, beat.Bpm, 0.1));
    }

    [Fact]
    public void Neither_deep_breaths_nor_hum_are_taken_for_the_pulse()
    {
        var breathing = SampleFunction(t => GetPulse(t * 1.25) / 5 + 8 * Math.Sin(Math.Tau * t / 5), 60);
        var humming = SampleFunction(t => GetPulse(t * 1.25) + 5 * Math.Sin(Math.Tau * 50 * t), 60, 1000);

        Assert.InRange(BeatDetector.DetectBeats(breathing).Count, 65, 75);
        Assert.InRange(BeatDetector.DetectBeats(humming).Count, 72, 75);
    }

    [Theory]
    [InlineData(new[] { 95.0, 105, 115 })]
    [InlineData(new[] { 110.0, 98, 88 })]
    [InlineData(new[] { 100.0, 100 })]
    public void The_flat_steps_of_a_calibration_are_no_usable_beats(double[] steps)
    {
        var signal = SampleFunction(
            t => (int)t % 12 - 8 is >= 0 and var step && step < steps.Length ? steps[step] : GetPulse(t), 60);

        var usable = BeatDetector.DetectBeats(signal.WithNoise(0.3, 1)).Where(beat => beat.Usable).ToList();

        // Of every twelve beats, six or more are neither a step nor next to one.
        Assert.InRange(usable.Count, 29, 45);
        Assert.All(usable, beat => Assert.Equal(40, beat.PulseMmHg, 3.0));
        Assert.All(usable, beat => Assert.Equal(1, beat.Period, 0.15));
    }

    /// <summary>120/80 with a dicrotic wave, at a number of beats from the start.</summary>
    private static double GetPulse(double beats)
    {
        var phase = beats % 1;
        return 80 + (phase < 0.15 ? 40 * Math.Pow(Math.Sin(Math.PI * phase / 0.3), 2)
            : 40 * (Math.Exp(-2 * (phase - 0.15)) - Math.Exp(-1.7)) / (1 - Math.Exp(-1.7))
                + 9 * Math.Exp(-Math.Pow((phase - 0.48) / 0.05, 2)));
    }
}
