using RigGateway.Models.Analysis;
using RigGateway.Models.Beats;
using RigGateway.Models.Tests.Analysis;
using RigGateway.Models.Windkessels;

namespace RigGateway.Models.Tests.Beats;

public class DiastolicAugmentationTests
{
    [Theory]
    [InlineData(75, 45, 1)]
    [InlineData(60, 35, 1)]
    [InlineData(100, 55, 1)]
    [InlineData(120, 40, 1)]
    [InlineData(75, 45, 2)]
    [InlineData(80, 50, 3)]
    public void A_balloon_pumps_pulse_is_no_beat(double bpm, double heightMmHg, int assistRatio)
    {
        var response = new Windkessel(WindkesselKind.Wk3, 1, 1.3, 0.05).Settle(new TextbookInflow(bpm));
        var pressure = TestSignals.SampleFunction(
            time => response.PressureAt(time) + ((int)(time * bpm / 60) % assistRatio == 0
                ? heightMmHg * Math.Exp(-Math.Pow((time * bpm / 60 % 1 - 0.56) / 0.09, 2))
                : 0),
            seconds: 20, rateHz: 125);

        var analysis = ArterialAnalysis.Of(pressure.WithNoise(0.3, seed: 1));

        Assert.All(analysis.Beats!.Table.Skip(1), beat => TestSignals.AssertNear(60 / bpm, beat.Period, 0.03));
        TestSignals.AssertNear(response.Beat().SystolicMmHg, analysis.Beats.SystolicMmHg, 0.02);
        Assert.Equal("augmented-diastole", Assert.Single(analysis.Findings).Code);
        Assert.Null(analysis.Decay);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(0.6)]
    [InlineData(0.75)]
    public void The_premature_beats_of_bigeminy_stay_beats(double couplingFraction)
    {
        const double Period = 0.8, Systole = 0.3, RateHz = 200;
        var flow = TestSignals.SampleFunction(
            time => GetFlow(time % (2 * Period)) + GetFlow(time % (2 * Period) - couplingFraction * Period),
            seconds: 16, RateHz);

        var beats = BeatDetector.DetectBeats(new Windkessel(WindkesselKind.Wk3, 1, 1.3, 0.05).Settle(flow));

        Assert.InRange(beats.Count, 18, 19);
        Assert.DoesNotContain(beats, beat => beat.IsAugmented);

        static double GetFlow(double time) =>
            time is > 0 and < Systole ? 450 * Math.Pow(double.SinPi(time / Systole), 2) : 0;
    }
}
