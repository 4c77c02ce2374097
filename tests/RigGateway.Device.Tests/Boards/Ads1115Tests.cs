using System.Device.I2c;
using Iot.Device.Ads1115;
using Microsoft.Extensions.Time.Testing;
using RigGateway.Device.Boards;
using RigGateway.Device.Boards.Ads1115;
using RigGateway.Device.Sensors;

namespace RigGateway.Device.Tests.Boards;

/// <summary>The real binding, on a chip that follows the data sheet's register map.</summary>
public sealed class Ads1115Tests : IDisposable
{
    private readonly FakeConverter _chip = new();

    [Theory]
    [InlineData(4.096, MeasuringRange.FS4096)]
    [InlineData(2.048, MeasuringRange.FS2048)]
    public void Each_input_is_read_in_volts_to_one_step(double rangeVolts, MeasuringRange range)
    {
        _chip.Volts = [0.5, 9, 1.25, 9];

        var readings = ReadInputs(rangeVolts, range, "A2", "A0");

        Assert.NotEmpty(readings);
        Assert.All(readings, reading => Assert.Equal(1.25, reading.Values[0], rangeVolts / 32768));
        Assert.All(readings, reading => Assert.Equal(0.5, reading.Values[1], rangeVolts / 32768));
    }

    [Fact]
    public void An_input_beyond_the_range_is_saturated()
    {
        _chip.Volts = [3, 0, 0, 0];
        var channel = CreateBoard(2.048, "A0").Channels[0];

        var value = channel.ConvertReading(ReadInputs(2.048, MeasuringRange.FS2048, "A0")[^1].Values[0]);

        Assert.True(channel.IsSaturated(value));
        Assert.Equal(2.048, value, 0.001);
    }

    [Fact]
    public void A_missing_chip_is_named_with_its_address()
    {
        _chip.Present = false;

        Assert.Contains(
            "No ADS1115 answers at 0x48 on /dev/i2c-1",
            Assert.Throws<LocalizedIOException>(
                () => CreateBoard(4.096, "A0").OpenOwnLink()!.ReadBytes(new byte[99], TimeSpan.Zero))
                .Message);
    }

    [Fact]
    public void Rounds_start_at_absolute_deadlines_and_each_input_has_its_own_time()
    {
        var (feed, samples) = SampleAtRate(100, "A0", "A1");

        var (first, second) = (samples["A0"].TakeLast(300).ToList(), samples["A1"].TakeLast(300).ToList());
        Assert.Equal(SensorState.Ok, feed.GetState(first[^1], feed.Board.Channels[0]).State);
        Assert.All(first.Zip(first.Skip(1)), pair => Assert.Equal(0.01, pair.Second - pair.First, 1e-5));
        Assert.All(first.Zip(second), pair => Assert.Equal(0.0025, pair.Second - pair.First, 1e-5));
    }

    [Fact]
    public void A_rate_that_the_bus_cannot_reach_is_not_ok()
    {
        var (feed, samples) = SampleAtRate(500, "A0");

        var (state, detail) = feed.GetState(samples["A0"].Last(), feed.Board.Channels[0]);

        Assert.Equal(SensorState.TooSlow, state);
        Assert.Contains("sensor.too-slow", detail.GetIds());
        Assert.Equal(400, (double)detail!.Values!["rate_hz"]!, 0.5);
        Assert.Equal(500.0, detail.Values["expected_hz"]);
    }

    [Fact]
    public void The_sleep_does_not_end_before_its_deadline()
    {
        Prerequisites.RequireLinux();
        var deadlineNs = RigClock.GetNanoseconds(TimeProvider.System) + 3_000_000;

        Linux.Libc.SleepUntil(deadlineNs);

        Assert.True(RigClock.GetNanoseconds(TimeProvider.System) >= deadlineNs);
    }

    public void Dispose() => _chip.Dispose();

    private Ads1115Board CreateBoard(double rangeVolts, params string[] pins) =>
        (Ads1115Board)new Ads1115Board("adc") { RangeVolts = rangeVolts, DeviceFactory = _ => _chip }.WithChannels(
            pins.Select(pin => new BoardChannel(new Channel(pin, ChannelQuantity.Other, "V", "adc"), pin)));

    /// <summary>Runs 600 scans on a chip whose conversion takes 2.5 ms. Returns each input's sample times.</summary>
    private (SensorFeed Feed, ILookup<string, double> Times) SampleAtRate(double rateHz, params string[] pins)
    {
        var board = CreateBoard(4.096, pins) with { RateHz = rateHz };
        var (time, buffer) = (new FakeTimeProvider(), new byte[256]);
        var (clock, feed) =
            (new RigClock(time), new SensorFeed(new HardwareConfiguration([board], board.Channels), board));
        _chip.OnConversion = () => time.Advance(TimeSpan.FromMilliseconds(2.5));
        using var link = new Ads1115Link(board, MeasuringRange.FS4096, time, deadlineNs =>
            time.Advance(TimeSpan.FromTicks(Math.Max(0, deadlineNs - RigClock.GetNanoseconds(time) + 99) / 100)));
        feed.OnPortOpened("test");
        var samples = Enumerable.Range(0, 600).SelectMany(_ =>
        {
            var length = link.ReadBytes(buffer, TimeSpan.FromSeconds(1));
            return feed.DecodeSamples(clock.Now, buffer.AsSpan(0, length));
        });
        return (feed, samples.ToLookup(each => each.Channel.Name, each => each.Sample.Time));
    }

    private List<Reading> ReadInputs(double rangeVolts, MeasuringRange range, params string[] pins)
    {
        var (board, time, buffer) = (CreateBoard(rangeVolts, pins), new FakeTimeProvider(), new byte[256]);
        var (decoder, readings) = (board.CreateDecoder(), new List<Reading>());
        using var link = new Ads1115Link(board, range, time, _ => { });
        for (var round = 0; round < 10; round++)
        {
            time.Advance(TimeSpan.FromMilliseconds(10));
            decoder.DecodeBytes(buffer.AsSpan(0, link.ReadBytes(buffer, TimeSpan.Zero)), readings);
        }

        return readings;
    }

    private sealed class FakeConverter : I2cDevice
    {
        private static readonly double[] FullScale = [6.144, 4.096, 2.048, 1.024, 0.512, 0.256, 0.256, 0.256];

        private readonly ushort[] _registers = [0, 0x8583, 0x8000, 0x7FFF];
        private int _pointer;
        private int _busyReads;
        private ushort _converting;

        public bool Present { get; set; } = true;

        public Action? OnConversion { get; set; }

        public double[] Volts { get; set; } = new double[4];

        public override I2cConnectionSettings ConnectionSettings { get; } = new(1, 0x48);

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            _pointer = Present ? buffer[0] & 3 : throw new IOException("Error 121 performing I2C data transfer.");
            if (buffer.Length == 3 && (_registers[_pointer] = (ushort)(buffer[1] << 8 | buffer[2])) is var config
                && _pointer == 1 && config >> 15 == 1)
            {
                // MUX is bits 14 to 12, where 100 to 111 are the pins against ground; the gain is bits 11 to 9.
                var volts = (config >> 12 & 7) >= 4 ? Volts[config >> 12 & 3] : 0;
                var code = Math.Clamp(volts / FullScale[config >> 9 & 7] * 32768, short.MinValue, short.MaxValue);
                (_converting, _busyReads) = ((ushort)(short)code, 2);
                OnConversion?.Invoke();
            }
        }

        public override void Read(Span<byte> buffer)
        {
            // Bit 15 reads 0 while a conversion runs, and the result is there only once it has ended.
            var busy = _pointer == 1 && _busyReads-- > 0;
            _registers[0] = _pointer == 1 && !busy ? _converting : _registers[0];
            var value = _pointer == 1 ? (_registers[1] & 0x7FFF) | (busy ? 0 : 0x8000) : _registers[_pointer];
            (buffer[0], buffer[1]) = ((byte)(value >> 8), (byte)value);
        }

        public override void WriteRead(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer)
        {
            Write(writeBuffer);
            Read(readBuffer);
        }
    }
}
