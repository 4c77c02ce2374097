using RigGateway.Host.Practice;
using RigGateway.Rig.Live;

namespace RigGateway.Host.Tests.Practice;

public class CapturedBeatsTests
{
    private static readonly InfoMessage Info =
        new(1, "rig1", "", RigSource.Rig, default, default, true, false, [], new());

    private readonly RecentHistory _history = new();

    public CapturedBeatsTests()
    {
        double[] times = [.. Enumerable.Range(0, 300).Select(i => 10 + i / 100.0)];
        _history.OnMessage(CreatePressureMessage(times));
        _history.OnMessage(new BeatMessage(10, 60, 128, 80, 100, 5, null));
        _history.OnMessage(new BeatMessage(11, 60, 132, 80, 100, null, null));
    }

    [Fact]
    public void Its_figures_are_means_and_a_flow_that_was_never_measured_stays_unknown()
    {
        var capture = CapturedBeats.FromHistory(_history, Info, seconds: 2);

        var found = capture.Quantities;
        Assert.Equal<double?>(
            [130, 50, 5, null], [found["systolic_mmhg"], found["pulse_mmhg"], found["flow_l_min"], found["stroke_ml"]]);
        Assert.Equal((0.5, 130), (capture.MeanBeat.T[50], capture.MeanBeat.V[50]));
        Assert.Equal((0, 200, 0), (capture.Pressure.T[0], capture.Pressure.V.Length, capture.Flow.V.Length));
    }

    [Fact]
    public void Beats_that_have_ended_are_not_captured()
    {
        _history.OnMessage(CreatePressureMessage([15.5]));

        var error = Assert.Throws<ValidationException>(() => CapturedBeats.FromHistory(_history, Info, seconds: 2));

        Assert.Equal("no-beats", error.Error.Code);
    }

    private static SamplesMessage CreatePressureMessage(double[] times) =>
        new(Channel.Pressure, 0, "mmHg", times, Array.ConvertAll(times, t => 105 - 25 * Math.Cos(Math.Tau * t)), false);
}
