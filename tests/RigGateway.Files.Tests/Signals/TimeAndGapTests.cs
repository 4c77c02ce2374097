using CsCheck;
using RigGateway.Files.Signals;
using static RigGateway.Files.Tests.Signals.PulseFixture;

namespace RigGateway.Files.Tests.Signals;

public sealed class TimeAndGapTests : IDisposable
{
    private readonly PulseFixture _pulse = new();

    public void Dispose() => _pulse.Dispose();

    [Theory]
    [InlineData("")]
    [InlineData("NaN")]
    [InlineData("#N/A")]
    [InlineData("oops")]
    [InlineData("-9999")]
    [InlineData("1e999")]
    public void A_cell_without_a_reading_is_a_gap_and_moves_no_other_sample(string cell)
    {
        var pressure =
            _pulse.ReadSignals("time,pressure\n" + FormatRows((t, p, _) => $"{t},{(t == 0.5 ? cell : p)}")).Pressure!;

        Assert.Equal(
            (Count, double.NaN, GetPressure(0.51)), (pressure.Count, pressure.Values[50], pressure.Values[51]));
    }

    [Fact]
    public void An_empty_cell_in_a_file_with_no_time_keeps_its_place()
    {
        var read = _pulse.ReadSignals(
            "pressure,flow\n" + FormatRows((t, p, q) => $"{(t == 0.5 ? "" : p)},{q}"),
            new ReadOptions { RateHz = 100 });

        Assert.Equal(
            (double.NaN, GetPressure(0.51), GetFlow(0.51)),
            (read.Pressure!.Values[50], read.Pressure.Values[51], read.Flow!.Values[51]));
    }

    [Fact]
    public void Missing_rows_are_a_gap_and_not_a_straight_line()
    {
        var pressure = _pulse.ReadSignals(
            "time,pressure\n" + FormatRows((t, p, _) => t is >= 0.5 and < 1 ? "" : $"{t},{p}"))
            .Pressure!;

        Assert.Equal(
            (Count, 50, GetPressure(1)), (pressure.Count, pressure.Values.Count(double.NaN), pressure.Values[100]));
    }

    [Fact]
    public void A_flow_in_every_tenth_row_keeps_its_own_rate()
    {
        var flow = _pulse.ReadSignals(
            "time,pressure,flow\n" + FormatRows((t, p, q) => $"{t},{p},{(Math.Round(t * 100) % 10 == 0 ? q : "")}"))
                .Flow!;

        Assert.Equal((10, 20, GetFlow(0.3)), (flow.RateHz, flow.Count, flow.Values[3]));
    }

    [Fact]
    public void Uneven_samples_lie_on_the_true_curve_once_they_are_even() =>
        Gen.Double[0.002, 0.02].Array[200].CheckProperty(
        20, steps =>
        {
            var times = steps.Select((_, index) => steps[..index].Sum()).ToList();

            var pressure = _pulse.ReadSignals(
                "time,pressure\n" + string.Concat(times.Select(t => $"{t},{GetPressure(t)}\n")))
                .Pressure!;

            // A chord of 20 ms is within h²·max|p''|/8 = 0.04 mmHg of this curve.
            Assert.Equal(times[^1], pressure.Duration, 0.021);
            Assert.All(
                Enumerable.Range(0, pressure.Count),
                index => Assert.Equal(GetPressure(pressure.GetTime(index)), pressure.Values[index], 0.06));
        });

    [Theory]
    [InlineData(128, "F3")]
    [InlineData(250, "F2")]
    [InlineData(60, "F2")]
    [InlineData(125, "F2")]
    [InlineData(300, "F3")]
    [InlineData(400, "F3")]
    [InlineData(100, "F0")]
    public void Times_that_were_rounded_change_neither_the_rate_nor_a_value(double rateHz, string format)
    {
        var times = Enumerable.Range(0, 2000).Select(index => index / rateHz).ToList();

        var pressure = _pulse.ReadSignals(
            "time_s,pressure\n" + string.Concat(times.Select(t => $"{t.ToString(format)},{GetPressure(t)}\n")))
                .Pressure!;

        Assert.Equal(rateHz, pressure.RateHz, rateHz / 500);
        Assert.Equal(times.Select(GetPressure), pressure.Values.ToArray());
    }

    [Fact]
    public void Two_loggers_that_started_apart_share_the_clock()
    {
        static string WriteLog(string unit, int from, Func<double, double> value) => $"# unit: {unit}\nstamp,value\n"
            + string.Concat(
                Enumerable.Range(from, Count).Select(index => $"12:00:{index / 100.0:00.00},{value(index / 100.0)}\n"));

        var read = SignalReader.ReadSignals(
        [
            _pulse.Directory.WriteFile("b.csv", WriteLog("mL/s", 30, GetFlow)),
            _pulse.Directory.WriteFile("a.csv", WriteLog("mmHg", 0, GetPressure)),
        ], new ReadOptions());

        Assert.Equal((0, 0.3, true), (read.Pressure!.Start, read.Flow!.Start, read.Simultaneous));
        Assert.Equal(GetFlow(1.2), read.Flow.GetValueAt(1.2), 1e-6);
    }

    [Fact]
    public void Progress_rises_to_one_and_cancelling_stops_the_reading()
    {
        string[] paths =
            [_pulse.Directory.WriteFile(
                "long.csv", "pressure\n" + string.Concat(Enumerable.Repeat("100.00\n", 60_000)))];
        var (reports, options) = (new List<double>(), new ReadOptions { RateHz = 100 });
        using var cancel = new CancellationTokenSource();

        SignalReader.ReadSignals(paths, options, reports.Add);

        Assert.Equal(reports.Order(), reports);
        Assert.True(reports is [< 0.5, _, _, .., 1]);
        Assert.Throws<OperationCanceledException>(() => SignalReader.ReadSignals(
            paths, options, _ => cancel.Cancel(), cancel.Token));
    }
}
