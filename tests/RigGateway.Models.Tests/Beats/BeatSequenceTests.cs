using RigGateway.Models.Beats;
using RigGateway.Models.Signals;

namespace RigGateway.Models.Tests.Beats;

public class BeatSequenceTests
{
    [Fact]
    public void A_run_takes_the_latest_whole_beats_and_never_reaches_across_a_pause()
    {
        Beat[] beats = [CreateBeat(0), CreateBeat(1), CreateBeat(2), CreateBeat(10), CreateBeat(11), CreateBeat(12),
            CreateBeat(13)];

        Assert.Equal(beats[4..], BeatSequence.FindLatest(beats, 3)!.Beats);
        Assert.Null(BeatSequence.FindLatest(beats, 5));
    }

    [Theory]
    [InlineData(131, true)]
    [InlineData(132, false)]
    public void It_is_steady_within_three_mmHg(double systolic, bool steady) =>
        Assert.Equal(steady, new BeatSequence([CreateBeat(0, 128), CreateBeat(1, systolic)]).IsSteady);

    [Fact]
    public void The_mean_beat_averages_each_instant_over_the_beats()
    {
        var mean = new BeatSequence([CreateBeat(0), CreateBeat(1)]).GetMeanBeat(
            new Signal(new double[] { 80, 120, 80, 140, 80 }, 2), 100);

        Assert.Equal((80, 105, 130), (mean[0], mean[25], mean[50]));
    }

    private static Beat CreateBeat(double onset, double systolic = 130) => new(onset, 1, systolic, 80, 100);
}
