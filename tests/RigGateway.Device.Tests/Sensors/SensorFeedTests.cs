using RigGateway.Device.Sensors;

namespace RigGateway.Device.Tests.Sensors;

public sealed class SensorFeedTests
{
    private readonly SensorFeed _feed = new(HardwareConfiguration.Default, HardwareConfiguration.Default.Boards[0]);
    private double _now;

    [Fact]
    public void It_is_missing_until_a_port_opens_and_silent_until_bytes_come()
    {
        Assert.Equal(SensorState.Missing, State);
        _feed.OnPortOpened("/dev/ttyUSB0");
        Assert.Equal(SensorState.Silent, State);
        Assert.Equal(200, FeedBytes(2, _ => BoardBytes.EncodePressure(90)));
        Assert.Equal(SensorState.Ok, State);
        _now += 1.5;
        Assert.Equal(SensorState.Silent, State);
        _feed.OnPortLost("unplugged");
        Assert.Equal(
            (SensorState.Missing, (Message?)"unplugged"), _feed.GetState(_now, HardwareConfiguration.Default.Pressure));
    }

    [Fact]
    public void The_other_board_is_a_wrong_device_and_gives_no_sample()
    {
        _feed.OnPortOpened("/dev/ttyUSB0");

        Assert.Equal(0, FeedBytes(2, _ => BoardBytes.EncodeFlow(5000)));
        Assert.Equal(SensorState.WrongDevice, State);
    }

    [Fact]
    public void Noise_is_no_signal_and_gives_no_sample()
    {
        _feed.OnPortOpened("/dev/ttyUSB0");

        Assert.Equal(0, FeedBytes(60, tick => BoardBytes.CreateNoise(10, tick)));
        Assert.Equal(SensorState.NoSignal, State);
        Assert.InRange(_feed.RejectedCount, 1000, 60_000);
    }

    [Fact]
    public void A_reading_pinned_at_the_bottom_is_no_signal_until_it_moves()
    {
        _feed.OnPortOpened("/dev/ttyUSB0");
        FeedBytes(1, _ => BoardBytes.EncodePressure(-99));

        Assert.Equal(0, FeedBytes(1, _ => BoardBytes.EncodePressure(-99)));
        Assert.Equal(SensorState.NoSignal, State);
        FeedBytes(0.1, _ => BoardBytes.EncodePressure(10));
        Assert.Equal(SensorState.Ok, State);
    }

    [Fact]
    public void A_meter_that_sends_one_line_a_second_stays_ok_when_a_line_is_late()
    {
        var (meter, times) = (new SensorFeed(
            HardwareConfiguration.Default, HardwareConfiguration.Default.Boards[1]), new List<double>());
        meter.OnPortOpened("/dev/ttyUSB1");
        for (var line = 0; line < 30; line++)
        {
            var arrival = line + (line == 20 ? 0.4 : 0);
            Assert.True(line < 6 || meter.GetState(arrival, meter.Board.Channels[0]).State == SensorState.Ok,
                $"before line {line}");
            times.AddRange(meter.DecodeSamples(arrival, BoardBytes.EncodeFlow(5000)).Select(each => each.Sample.Time));
        }

        Assert.Equal(29, times.Count);
        Assert.All(times.Zip(times.Skip(1)), pair => Assert.Equal(1, pair.Second - pair.First, 0.03));
    }

    private SensorState State => _feed.GetState(_now, HardwareConfiguration.Default.Pressure).State;

    private int FeedBytes(double seconds, Func<int, byte[]> bytes) =>
        Enumerable.Range(0, (int)(seconds * 100)).Sum(tick => _feed.DecodeSamples(_now += 0.01, bytes(tick)).Count);
}
