using System.Text;
using RigGateway.Device.Boards;
using RigGateway.Device.Boards.Lines;
using RigGateway.Device.Sensors;

namespace RigGateway.Device.Tests.Sensors;

/// <summary>A board that prints its clock in milliseconds, and as its value the time at which it really read.</summary>
public sealed class BoardClockTests
{
    private readonly SensorFeed _feed;
    private readonly List<Sample> _samples = [];

    public BoardClockTests()
    {
        var hardware = new HardwareConfiguration(
            [new LinesBoard("uno") { Time = ("1", 1e-3) }],
            [new BoardChannel(Channel.CreatePressure("pressure", "uno"), "2")]);
        _feed = new SensorFeed(hardware, hardware.Boards[0]);
        _feed.OnPortOpened("test");
    }

    [Theory]
    [InlineData(100)]
    [InlineData(333)]
    [InlineData(1000)]
    public void A_clock_that_wraps_and_runs_fast_leaves_no_mark(double rateHz)
    {
        DeliverLines(GetSampleTimes(rateHz, 0, 20), time => (60_000 + 1005 * time) % 65_536);

        Assert.InRange(_samples.Count, 20 * rateHz - 6, 20 * rateHz);
        Assert.Equal(rateHz, _feed.RateHz!.Value, rateHz / 100);
        Assert.All(Settled, sample => Assert.Equal(sample.Value, sample.Time, 0.008));
        Assert.All(Intervals, interval => Assert.Equal(1 / rateHz, interval, 0.25 / rateHz));
    }

    [Fact]
    public void One_lost_line_is_a_gap_of_one_sample()
    {
        DeliverLines(GetSampleTimes(100, 0, 10).Where(time => Math.Abs(time - 7) > 0.001), time => 1000 * time);

        Assert.Equal(0.02, Assert.Single(Intervals, interval => interval > 0.015), 0.002);
    }

    [Fact]
    public void A_restart_is_a_gap_of_its_true_length()
    {
        DeliverLines(GetSampleTimes(100, 0, 10).Concat(GetSampleTimes(100, 11, 20)), time =>
            1000 * (time < 11 ? time : time - 11));

        Assert.Equal(1.01, Assert.Single(Intervals, interval => interval > 0.015), 0.015);
        Assert.All(Settled, sample => Assert.Equal(sample.Value, sample.Time, 0.015));
    }

    [Fact]
    public void A_board_over_the_limit_is_thinned_and_says_so()
    {
        DeliverLines(GetSampleTimes(2000, 0, 6), time => 1000 * time);

        Assert.Equal(1000, _feed.RateHz!.Value, 30.0);
        Assert.Equal(
            SensorMessages.Decimated(_feed.Board.DisplayName, 2), _feed.GetState(6, _feed.Board.Channels[0]).Detail);
    }

    [Fact]
    public void Whatever_the_clock_says_time_only_goes_forward() => SeededRandom.CheckProperty(100, random =>
    {
        var test = new BoardClockTests();
        test.DeliverLines(
            GetSampleTimes(100, 0, 8), time => random.Next(30) == 0 ? random.NextBetween(0, 9000) : 1000 * time);

        Assert.NotEmpty(test._samples);
        Assert.All(test._samples.Zip(test._samples.Skip(1)), pair => Assert.True(pair.Second.Time > pair.First.Time));
        Assert.All(test._samples, sample => Assert.InRange(sample.Time, -5, 8.2));
    });

    private IEnumerable<Sample> Settled => _samples.Where(sample => sample.Value > 5);

    private IEnumerable<double> Intervals => Settled.Zip(Settled.Skip(1), (a, b) => b.Time - a.Time);

    private static IEnumerable<double> GetSampleTimes(double rateHz, double from, double to) =>
        Enumerable.Range(0, (int)Math.Round((to - from) * rateHz)).Select(index => from + index / rateHz);

    private void DeliverLines(IEnumerable<double> sampleTimes, Func<double, double> clock)
    {
        foreach (var burst in sampleTimes.GroupBy(time => Math.Floor(time / 0.016 + 1) * 0.016))
        {
            var text = string.Concat(burst.Select(time => $"{Math.Floor(clock(time) + 1e-6)},{time:0.00000}\n"));
            _samples.AddRange(
                _feed.DecodeSamples(burst.Key, Encoding.ASCII.GetBytes(text)).Select(each => each.Sample));
        }
    }
}
