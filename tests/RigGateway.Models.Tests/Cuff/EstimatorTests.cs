using RigGateway.Models.Beats;
using RigGateway.Models.Cuff;
using RigGateway.Models.Signals;

namespace RigGateway.Models.Tests.Cuff;

public class EstimatorTests
{
    private const double OneBeatMmHg = 2.5;

    private static readonly TestWave Wave = new();

    [Fact]
    public void Every_instrument_gives_the_published_readings_within_a_beat_with_or_without_hum()
    {
        foreach (var instrument in new[] { Instrument.TwoChannel, Instrument.Single18Bit, Instrument.Single24Bit })
        {
            foreach (var hum in new[] { 0, 0.5 })
            {
                var reading =
                    ReadCuff(new VirtualCuff { Instrument = instrument, Disturbances = new() { HumMmHg = hum } });

                AssertNear(115.79, 77.61, reading.Ratio, OneBeatMmHg);
                AssertNear(118.05, 82.13, reading.Slope, OneBeatMmHg);
                Assert.Equal(102.29, reading.Ratio!.MeanMmHg, OneBeatMmHg);
                Assert.Equal(60, reading.Bpm!.Value, 1.0);
            }
        }
    }

    [Fact]
    public void Stiffness_misleads_the_ratio_and_not_the_model()
    {
        var (stiff, compliant) = (ReadCuff(new VirtualCuff { Artery = Artery.Stiff }),
            ReadCuff(new VirtualCuff { Artery = Artery.Compliant }));

        Assert.InRange(compliant.Ratio!.DiastolicMmHg - stiff.Ratio!.DiastolicMmHg, 8, 15);
        AssertNear(120, 80, stiff.Model, 4);
        AssertNear(120, 80, compliant.Model, 4);
    }

    [Fact]
    public void Lower_ratios_widen_the_reading_and_heights_from_the_trough_have_their_own()
    {
        var wide = ReadCuff(new VirtualCuff(), new Oscillometer { SystolicRatio = 0.4, DiastolicRatio = 0.4 }).Ratio!;

        Assert.True(wide is { SystolicMmHg: > 118, DiastolicMmHg: < 75 }, $"{wide}");
        AssertNear(120, 80, ReadCuff(new VirtualCuff(), new Oscillometer { PeakToTrough = true }).Ratio, 6);
        Assert.Throws<ArgumentOutOfRangeException>(() => new Oscillometer { SystolicRatio = 1 });
    }

    [Fact]
    public void A_recorded_wave_repeats_its_beats_and_reads_as_the_wave_it_was_taken_from()
    {
        var recording =
            new Signal(MathNet.Numerics.Generate.LinearRangeMap(0, 0.004, 5.3, Wave.GetPressureAt), 250, start: 1000);
        var beats = RecordedWave.DetectUsableBeats(recording);
        var recorded = new RecordedWave(recording, beats);

        Assert.True(RecordedWave.IsArterial(recording, beats));
        AssertNear(120, 80, recorded.Reference, 0.2);
        Assert.Equal(Wave.GetPressureAt(beats[0].Onset + 0.2), recorded.GetPressureAt(40.2), 0.5);
        AssertNear(
            115.79, 77.61,
            new Oscillometer().Read(new VirtualCuff().Deflate(recorded.GetPressureAt, recorded.Reference))[0].Ratio,
            OneBeatMmHg);
    }

    [Fact]
    public void Neither_large_pulses_nor_the_strokes_of_a_hand_pump_make_a_cuff_an_artery()
    {
        var strong = new SimulatedArm { LargestPulseMmHg = 6 }.RecordCuff();
        var pumped = new SimulatedArm().RecordCuff((14, time => 12 * time + 8 * Math.Sin(Math.Tau * time)));

        Assert.All(
            [strong, pumped],
            cuff => Assert.False(RecordedWave.IsArterial(cuff, RecordedWave.DetectUsableBeats(cuff))));
    }

    internal static void AssertNear(double systolic, double diastolic, BloodPressure? read, double toleranceMmHg)
    {
        Assert.NotNull(read);
        Assert.Equal(systolic, read.SystolicMmHg, toleranceMmHg);
        Assert.Equal(diastolic, read.DiastolicMmHg, toleranceMmHg);
    }

    private static CuffReading ReadCuff(VirtualCuff cuff, Oscillometer? oscillometer = null) =>
        Assert.Single((oscillometer ?? new()).Read(cuff.Deflate(Wave.GetPressureAt, Wave.Reference)));
}
