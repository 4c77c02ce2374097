using CsCheck;
using RigGateway.Models.Beats;
using RigGateway.Models.Signals;
using RigGateway.Models.Tests.Windkessels;
using RigGateway.Models.Windkessels;

namespace RigGateway.Models.Tests.Beats;

public class BeatDetectorTests
{
    public static MatrixTheoryData<double, double, double> Rhythms =>
        new([30, 60, 120, 180, 220], [0.1, 0.4, 0.8], [50, 100, 150]);

    [Theory]
    [MemberData(nameof(Rhythms))]
    public void Every_beat_of_a_noisy_rounded_pulse_is_found(double bpm, double duty, double rateHz)
    {
        foreach (var pulse in (double[])[5, 15, 60])
        {
            var beats = BeatDetector.DetectBeats(
                SampleAsBoard(CreatePulse(bpm, duty, pulse), rateHz, 40 * 60 / bpm, pulse / 60 + 0.25));

            Assert.InRange(beats.Count, 37, 39);
            Assert.All(beats, beat => Assert.True(beat.Usable));
            Assert.All(beats.Skip(1), beat => Assert.Equal(bpm, beat.Bpm, (pulse < 10 ? 0.2 : 0.08) * bpm));
            Assert.Equal(pulse, beats.Average(beat => beat.PulseMmHg), 1.5 + 0.06 * pulse);
        }
    }

    [Theory]
    [InlineData(50, 0.3)]
    [InlineData(50, 1)]
    [InlineData(100, 0.6)]
    [InlineData(150, 2)]
    public void A_flat_line_and_a_slow_decay_have_no_beats(double rateHz, double noise)
    {
        Assert.Empty(BeatDetector.DetectBeats(SampleAsBoard(_ => 70.5, rateHz, 3600, noise)));
        Assert.Empty(BeatDetector.DetectBeats(SampleAsBoard(t => 70 + 60 * Math.Exp(-t / 5), rateHz, 60, noise)));
    }

    [Fact]
    public void A_beat_is_reported_during_the_next_upstroke()
    {
        var (signal, detector) = (SampleAsBoard(CreatePulse(60, 0.4, 50), 100, 10, 0.5), new BeatDetector());

        var delays = Enumerable.Range(0, signal.Count)
            .Select(i => signal.GetTime(i) - detector.AddSample(signal.GetTime(i), signal.Values[i])?.End)
            .OfType<double>();

        Assert.InRange(delays.Max(), 0, 0.15);
    }

    [Fact]
    public void A_sudden_small_fast_pulse_is_followed_within_a_second()
    {
        var (slow, fast) = (CreatePulse(60, 0.4, 60), CreatePulse(180, 0.4, 8));

        var beats = BeatDetector.DetectBeats(SampleAsBoard(t => t < 10 ? slow(t) : fast(t), 100, 20, 0.4));

        Assert.InRange(beats.Count(beat => beat.Onset > 11), 25, 27);
    }

    [Fact]
    public void No_beat_spans_a_gap()
    {
        var pulse = CreatePulse(60, 0.4, 50);

        var beats =
            BeatDetector.DetectBeats(SampleAsBoard(t => t is > 5.5 and < 5.6 ? double.NaN : pulse(t), 100, 10, 0.4));

        Assert.Equal([0, 1, 2, 3, 4, 6, 7, 8], beats.Select(beat => (int)beat.Onset));
    }

    [Fact]
    public void A_clipped_beat_is_unusable()
    {
        var pulse = CreatePulse(60, 0.4, 50);

        var beats = BeatDetector.DetectBeats(SampleAsBoard(t => Math.Min(pulse(t), 115), 100, 10, 0));

        Assert.Equal(9, beats.Count(beat => !beat.Usable));
    }

    [Theory]
    [InlineData(WindkesselKind.Wk2, 10_000)]
    [InlineData(WindkesselKind.Wk4s, 1000)]
    [InlineData(WindkesselKind.Wk4p, 250)]
    public void A_clean_beat_is_measured_exactly(WindkesselKind kind, double rateHz)
    {
        var response = Windkessel.CreateTextbook(kind).Settle(new TextbookInflow());

        var beat = BeatDetector.DetectBeats(
            WindkesselTests.SampleFunction(response.PressureAt, rateHz, (int)(5 * rateHz)))[^1];

        Assert.Equal(72, beat.Bpm, 0.05);
        Assert.Equal(response.Beat().SystolicMmHg, beat.SystolicMmHg, 0.05);
        Assert.Equal(response.Beat().DiastolicMmHg, beat.DiastolicMmHg, 0.05);
        Assert.Equal(response.Beat().MeanMmHg, beat.MeanMmHg, 0.05);
    }

    [Fact]
    public void Any_stream_gives_ordered_finite_beats() =>
        Gen.Frequency((200, Gen.Double[0, 300]), (1, Gen.Double.Special)).Array[0, 200].CheckProperty(300, levels =>
        {
            double[] steps = [.. levels.SelectMany(level => Enumerable.Repeat(level, 9))];
            var beats = BeatDetector.DetectBeats(new Signal(steps, 100));
            Assert.All(
                beats, beat => Assert.True(beat.Period > 0.2 && beat.PulseMmHg >= 0 && double.IsFinite(beat.MeanMmHg)));
            Assert.All(beats.Zip(beats.Skip(1)), pair => Assert.True(pair.First.End <= pair.Second.Onset + 1e-9));
        });

    /// <summary>A Windkessel's beat, scaled to a pulse pressure above 80 mmHg.</summary>
    private static Func<double, double> CreatePulse(double bpm, double duty, double pulseMmHg)
    {
        var response = new Windkessel(WindkesselKind.Wk2, 1.2, 1.2).Settle(new TextbookInflow(bpm, duty));
        var (high, low, _) = response.Beat();
        return t => 80 + pulseMmHg * (response.PressureAt(t) - low) / (high - low);
    }

    private static Signal SampleAsBoard(Func<double, double> pressure, double rateHz, double seconds, double noise)
    {
        var normal = new MathNet.Numerics.Distributions.Normal(0, noise, new Random(7));
        return WindkesselTests.SampleFunction(
            t => Math.Round(pressure(t) + normal.Sample()), rateHz, (int)(seconds * rateHz));
    }
}
