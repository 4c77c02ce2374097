using RigGateway.Host.Practice;
using RigGateway.Models.Windkessels;

namespace RigGateway.Host.Tests.Practice;

public class ShapeFitTests
{
    [Theory]
    [InlineData("wk2", 60, 0.4, 1.4)]
    [InlineData("wk2", 60, 0.8, 0.8)]
    [InlineData("wk3", 72, 0.3, 1)]
    [InlineData("wk3", 120, 0.4, 2)]
    [InlineData("wk4p", 60, 0.4, 1.4)]
    public void A_models_own_beat_is_recognised_at_any_size_and_level(string name, double bpm, double duty, double c)
    {
        var kind = Enum.Parse<WindkesselKind>(name, ignoreCase: true);
        var response = new Windkessel(kind, r: 1, c, zc: 0.05, l: 0.005).Settle(new TextbookInflow(bpm, duty));
        double[] beat =
            [.. Enumerable.Range(0, 100).Select(i => Math.Round(70 + 0.6 * response.PressureAt(i * 0.6 / bpm)))];
        var foot = beat.IndexOf(beat.Min());

        var best =
            ShapeFit.FitAll(new CapturedBeat(bpm, [.. beat[foot..], .. beat[..foot]])).MinBy(fit => fit.RmsMmHg)!;

        // Rounding to whole mmHg leaves 1/√12 of one.
        Assert.Equal(kind, best.Model);
        Assert.Equal(0.29, best.RmsMmHg, 0.06);
    }

    [Theory]
    [InlineData(60, 100, 0)]
    [InlineData(0, 100, 1)]
    [InlineData(60, 5000, 0.01)]
    [InlineData(60, 0, 1)]
    public void What_is_not_a_beat_is_rejected(
        double bpm, int points, double slope) => Assert.Throws<ValidationException>(
        () => CapturedBeats.FitShapes(
            new CapturedBeat(bpm, [.. Enumerable.Range(0, points).Select(i => 80 + slope * i)])));
}
