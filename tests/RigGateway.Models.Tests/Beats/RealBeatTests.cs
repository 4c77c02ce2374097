using RigGateway.Models.Beats;
using RigGateway.Models.Tests.Windkessels;

namespace RigGateway.Models.Tests.Beats;

public class RealBeatTests
{
    [Fact]
    public void A_fast_low_pulse_agrees_with_its_ECG()
    {
        var beats = BeatDetector.DetectBeats(PublicRecording.ReadPressure("icu-pressure/fast_low.csv"));

        var actual = PublicRecording.ReadColumn("icu-pressure/fast_low_ecg_beats.csv", 0)
            .Count(ecg => beats.Any(beat => beat.Usable && Math.Abs(beat.PeakTime - ecg - 0.27) < 0.15));

        TestContext.Current.TestOutputHelper!.WriteLine($"{actual} found, {beats.Count - actual} extra");
        Assert.InRange(actual, 605, 614);
        Assert.InRange(beats.Count - actual, 0, 5);
    }

    [Fact]
    public void A_deep_notch_is_not_taken_for_the_foot()
    {
        var beats = BeatDetector.DetectBeats(PublicRecording.ReadPressure("icu-pressure/fast_low.csv"));

        // The upstroke of these beats takes 0.1 s, and the notch comes 0.25 s before the next peak.
        Assert.InRange(beats.Count(beat => beat.PeakTime - beat.Onset > 0.2), 0, 2);
    }

    [Fact]
    public void Identical_beats_have_identical_periods() => Assert.All(
        BeatDetector.DetectBeats(PublicRecording.ReadPressure("human-beat/beat_x20.csv")).Skip(1),
        beat => Assert.Equal(0.85, beat.Period, 1e-4));

    [Fact]
    public void Flushes_are_unusable_and_flat_segments_are_empty()
    {
        var beats = BeatDetector.DetectBeats(PublicRecording.ReadPressure("icu-pressure/flushes.csv"));

        Assert.DoesNotContain(beats, beat => beat.End > 8.5 && beat.Onset < 20 || beat.End > 135);
        Assert.All(
            beats.Where(beat => beat.SystolicMmHg > 200 || beat.DiastolicMmHg < 20),
            beat => Assert.False(beat.Usable, $"{beat}"));
        Assert.InRange(beats.Count(beat => beat.Usable && beat.Onset > 23.5), 106, 112);
    }

    [Theory]
    [InlineData("human-beat/beat_x20.csv", 19, 70.6)]
    [InlineData("human-beat/beat.csv", 1, 72.3)]
    [InlineData("pig/invivo.csv", 19, 70)]
    [InlineData("mock-loop/normovolemic.csv", 14, 75)]
    [InlineData("mock-loop/cardiogenic_shock.csv", 17, 90)]
    public void Every_whole_beat_of_a_recording_is_found(string file, int count, double bpm)
    {
        var beats = BeatDetector.DetectBeats(PublicRecording.ReadPressure(file));

        Assert.Equal(count, beats.Count(beat => beat.Usable));
        Assert.Equal(bpm, beats.Average(beat => beat.Bpm), 0.5);
    }

    [Fact]
    public void The_notch_marks_the_end_of_ejection()
    {
        const string File = "human-beat/beat_x20.csv";
        var flow = PublicRecording.ReadFlow(File);

        var notch = BeatDetector.DetectBeats(PublicRecording.ReadPressure(File))[3].NotchTime!.Value;

        Assert.True(flow.GetValueAt(notch - 0.04) > 50 && flow.GetValueAt(notch) < 20);
    }
}
