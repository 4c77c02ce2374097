using System.Text;
using RigGateway.Device.Boards;
using RigGateway.Device.Boards.Lines;
using RigGateway.Device.Pacing;
using RigGateway.Device.Sensors;

namespace RigGateway.Device.Tests.Sensors;

/// <summary>Sketches that loop 50 times a second, and print more than one regular line of numbers.</summary>
public sealed class LinesFeedTests
{
    private const double LoopSeconds = 0.02;

    private readonly List<(BoardChannel Channel, Sample Sample)> _samples = [];
    private SensorFeed _feed = null!;
    private int _loopCount;

    private double Now => _loopCount * LoopSeconds;

    private double MmHg => GetMmHg(Now);

    private BoardChannel Pressure => _feed.Board.Channels[0];

    [Theory]
    [InlineData("{0:0.00}\n4.4\n", 0)]
    [InlineData("51234\n{0:0.00}\n", 0)]
    [InlineData("-1\n", 1)]
    public void A_stray_is_counted_and_moves_no_sample_in_time(string outlierFormat, int lostCount)
    {
        OpenFeed("1");
        FeedLines(20, () => string.Format(_loopCount % 40 == 20 ? outlierFormat : "{0:0.00}\n", MmHg));

        var samples = _samples.Select(each => each.Sample).Where(sample => sample.Time > 4.01).ToList();
        Assert.Equal(25, _feed.RejectedCount);
        Assert.Equal(800 - 20 * lostCount, samples.Count);
        Assert.All(samples, sample => Assert.Equal(GetMmHg(sample.Time), sample.Value, 0.3));
    }

    [Fact]
    public void High_readings_that_recur_reach_the_pressure_limit()
    {
        OpenFeed("1");
        FeedLines(10, () => _loopCount % 5 == 0 ? "290\n" : $"{MmHg:0.00}\n");

        Assert.InRange(_samples.Count(each => each.Sample.Value == 290), 75, 100);
    }

    [Theory]
    [InlineData("{0:0.00}\n4.4\n")]
    [InlineData("{0:0.00}\n4.4\n36.9\n")]
    public void Signals_on_alternate_lines_are_never_a_pressure(string format)
    {
        OpenFeed("1");
        FeedLines(5, () => string.Format(format, MmHg));

        Assert.Empty(_samples);
        Assert.Equal(SensorState.NoSignal, _feed.GetState(Now, Pressure).State);
        Assert.Equal(FaultCode.PressureUnreadable, _feed.GetFormatFault(Now, Pressure)?.Code);
    }

    [Fact]
    public void Each_label_has_its_own_sample_clock()
    {
        OpenFeed("P", "Q");
        FeedLines(20, () => $"P:{MmHg:0.00}\n" + (_loopCount % 50 == 0 ? "Q:70\n" : ""));

        Assert.Equal([50, 1], _feed.Board.Channels.Select(channel => Math.Round(_feed.GetRateHz(channel)!.Value, 2)));
        Assert.All(_feed.Board.Channels, channel => Assert.Equal(SensorState.Ok, _feed.GetState(Now, channel).State));
        Assert.All(
            _samples.Where(each => each.Channel == Pressure),
            each => Assert.Equal(GetMmHg(each.Sample.Time), each.Sample.Value, 0.1));
    }

    [Theory]
    [InlineData("{0},4.4,{1:0.00},36.9\n", true)]
    [InlineData("{0},4.4,{1:0.00}\n", false)]
    [InlineData("{0}\n", false)]
    public void Another_layout_is_a_fault_until_the_first_returns(string format, bool reopensPort)
    {
        OpenFeed("2");
        FeedLines(3, () => $"{_loopCount * 20},{MmHg:0.00},4.4\n");
        _samples.Clear();
        if (reopensPort)
        {
            _feed.OnPortOpened("test");
        }

        FeedLines(1.5, () => string.Format(format, _loopCount * 20, MmHg));
        Assert.Equal(FaultCode.PressureUnreadable, _feed.GetFormatFault(Now, Pressure)?.Code);
        FeedLines(30, () => string.Format(format, _loopCount * 20, MmHg));
        Assert.Empty(_samples);

        FeedLines(1, () => $"{_loopCount * 20},{MmHg:0.00},4.4\n");
        Assert.Equal(
            (null, SensorState.Ok), (_feed.GetFormatFault(Now, Pressure), _feed.GetState(Now, Pressure).State));
    }

    private static double GetMmHg(double time) => 100 + 20 * Math.Sin(Math.Tau * time);

    private void OpenFeed(string pressureField, string? flowField = null)
    {
        BoardChannel[] channels =
        [
            new(Channel.CreatePressure("pressure", "uno"), pressureField),
            new(Channel.CreateFlow("flow", "uno"), flowField),
        ];
        var hardware = new HardwareConfiguration([new LinesBoard("uno")], channels[..(flowField is null ? 1 : 2)]);
        _feed = new SensorFeed(hardware, hardware.Boards[0]);
        _feed.OnPortOpened("test");
    }

    private void FeedLines(double seconds, Func<string> getText)
    {
        for (var i = 0; i < Math.Round(seconds / LoopSeconds); i++)
        {
            _loopCount++;
            _samples.AddRange(_feed.DecodeSamples(Now, Encoding.ASCII.GetBytes(getText())));
        }
    }
}
