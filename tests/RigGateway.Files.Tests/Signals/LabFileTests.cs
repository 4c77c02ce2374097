using MiniExcelLibs;
using RigGateway.Files.Signals;
using static RigGateway.Files.Tests.Signals.PulseFixture;

namespace RigGateway.Files.Tests.Signals;

/// <summary>The forms in which pandas, MATLAB, spreadsheets and data loggers save signals.</summary>
public sealed class LabFileTests : IDisposable
{
    private static readonly double[] Times = [.. Enumerable.Range(0, Count).Select(index => index / 100.0)];
    private static readonly DateTime BeforeMidnight = new(2027, 1, 2, 23, 59, 59);

    private readonly PulseFixture _pulse = new();

    [Fact]
    public void The_pressure_s_sheet_and_the_flow_s_are_one_recording_unless_one_is_chosen()
    {
        var path = SaveWorkbook(new()
        {
            ["Caudal"] = Times.Select(t => new { Time = t, Flow = GetFlow(t) }),
            ["Summary"] = new[] { new { Flow = 95.0 } },
            ["Aorta"] = Times.Select(t => new { Time = t, Pressure = GetPressure(t) }),
        });

        AssertComplete(SignalReader.ReadSignals([path], new()));
        AssertComplete(SignalReader.ReadSignals([path], new() { Sheet = "aorta/1" }));
        Assert.True(SignalReader.ReadSignals([path], new() { Sheet = "3" }) is { Pressure.Count: Count, Flow: null });
        var error =
            Assert.Throws<ValidationException>(() => SignalReader.ReadSignals([path], new() { Sheet = "Heart" }));
        Assert.Equal("no-such-sheet", error.Error.Code);
    }

    [Fact]
    public void A_flow_is_not_paired_with_one_of_two_runs_by_a_guess()
    {
        var pressures = Times.Select(t => new { Time = t, Pressure = GetPressure(t) });
        var path = SaveWorkbook(new()
        {
            ["Run 1"] = pressures,
            ["Run 2"] = pressures,
            ["Flow"] = Times.Select(t => new { Time = t, Flow = GetFlow(t) }),
        });

        var read = SignalReader.ReadSignals([path], new());

        Assert.Null(read.Flow);
        Assert.Contains(read.Notes, note => note.HasTerms("@sheet"));
    }

    [Theory]
    [InlineData(0, ",ABP\n", "{0},{1:F3}")]
    [InlineData(5000, ",ABP\n", "{0},{1:F3}")]
    [InlineData(0, ",ABP\n,\n", "{0},{1:F3}")]
    [InlineData(0, "ABP,\n", "{1:F3},{0}")]
    public void The_unnamed_index_of_pandas_leaves_the_other_name_in_place(int firstIndex, string header, string format)
    {
        var text = header + FormatRows((t, p, _) => string.Format(format, firstIndex + Math.Round(100 * t), p));

        var pressure = _pulse.ReadSignals(text, new() { RateHz = 100 }).Pressure!;

        Assert.Equal(Times.Select(GetPressure), pressure.Values.ToArray(), (a, b) => Math.Abs(a - b) < 1e-3);
    }

    [Fact]
    public void JSON_records_are_read_by_their_keys() => AssertComplete(_pulse.ReadSignals(
        FormatRows((t, p, q) => $$"""{"time_ms": {{1000 * t:F0}}, "pressure": {{p:F3}}, "flow": {{q:F3}}}""")));

    [Fact]
    public void An_absolute_pressure_in_a_stated_unit_asks_for_the_atmosphere_and_not_for_another_unit()
    {
        var text = "time_s,Pressure (hPa)\n" + FormatRows((t, p, _) => $"{t:F2},{1013.25 + 1.333224 * p:F3}");

        Assert.Equal(
            "absolute-pressure", Assert.Throws<ValidationException>(() => _pulse.ReadSignals(text)).Error.Code);
        Assert.Equal(
            GetPressure(0), _pulse.ReadSignals(text, new() { AtmosphereKPa = 101.325 }).Pressure!.Values[0], 0.01);
        Assert.Contains(
            _pulse.ReadSignals(text, new() { PressureUnit = "mmH2O" }).Warnings, it => it.HasTerms("unit=mmH2O"));
    }

    [Fact]
    public void A_MATLAB_file_is_rejected_with_the_line_that_exports_it() => MessageAssert.HasTerms(
        _pulse.GetError("MATLAB 5.0 MAT-file, Platform: GLNXA64".PadRight(124) + "\0\u0001IM"), "table.mat-file");

    [Theory]
    [InlineData("time", "yyyy-MM-ddTHH:mm:ss.fff")]
    [InlineData("time", "dd/MM/yyyy HH:mm:ss.fff")]
    [InlineData("time", "M/d/yyyy h:mm:ss.fff tt")]
    [InlineData("time", "HH:mm:ss.fff dd.MM.yy")]
    [InlineData("time", "dd-MMM-yyyy HH:mm:ss.fff")]
    [InlineData("date,time", "MM/dd/yyyy,HH:mm:ss.fff")]
    public void A_date_beside_a_clock_time_counts(string heading, string format)
    {
        string CreateRows(DateTime start) =>
            FormatRows((t, p, q) => $"{start.AddMilliseconds(Math.Round(1000 * t)).ToString(format)},{p:F3},{q:F3}");
        var text = $"{heading},pressure,flow\n{CreateRows(BeforeMidnight)}";

        AssertComplete(_pulse.ReadSignals(text));

        // By their clock times alone, the second day's rows would follow the first's with no pause.
        var twoDays = text + CreateRows(BeforeMidnight.AddDays(1).AddSeconds(2));
        Assert.Equal("stray-time", Assert.Throws<ValidationException>(() => _pulse.ReadSignals(twoDays)).Error.Code);
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(1, false)]
    public void Two_files_are_simultaneous_only_on_the_same_date(int daysApart, bool expected)
    {
        string SaveSignal(string name, DateTime start) => _pulse.Directory.WriteFile(
            $"{name}.csv", $"time,{name}\n" + FormatRows(
            (t, p, q) => $"{start.AddSeconds(t + 1e-4):yyyy-MM-dd HH:mm:ss.fff},{(name == "flow" ? q : p):F3}"));
        string[] paths =
        [
            SaveSignal("pressure", BeforeMidnight),
            SaveSignal("flow", BeforeMidnight.AddDays(daysApart).AddSeconds(1.5)),
        ];

        var read = SignalReader.ReadSignals(paths, new());

        Assert.Equal(expected, read.Simultaneous);
        Assert.Equal(86_400 * daysApart + 1.5, read.Flow!.Start, 1e-3);
    }

    public void Dispose() => _pulse.Dispose();

    private string SaveWorkbook(Dictionary<string, object> rowsBySheet)
    {
        MiniExcel.SaveAs(_pulse.Directory["lab.xlsx"], rowsBySheet);
        return _pulse.Directory["lab.xlsx"];
    }
}
