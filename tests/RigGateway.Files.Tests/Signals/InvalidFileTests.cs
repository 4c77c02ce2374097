using System.Text;
using CsCheck;
using MiniExcelLibs;
using RigGateway.Files.Signals;
using RigGateway.Models.Signals;
using static RigGateway.Files.Tests.Signals.PulseFixture;

namespace RigGateway.Files.Tests.Signals;

public sealed class InvalidFileTests : IDisposable
{
    private static readonly Dictionary<string, (string Text, string Terms, ReadOptions Options)> AmbiguousFiles = new()
    {
        ["no header"] = (FormatRows(), "@pressure_column",
            new() { TimeColumn = "1", PressureColumn = "2", FlowColumn = "3" }),
        ["unknown names"] = ("a,b,c\n" + FormatRows(), "columns=2 'b'",
            new() { TimeColumn = "A", PressureColumn = "b", FlowColumn = "c" }),
        ["no time"] = ("pressure,flow\n" + FormatRows((_, p, q) => $"{p},{q}"), "@rate", new() { RateHz = 100 }),
        ["ms"] = ("time,pressure,flow\n" + FormatRows((t, p, q) => $"{t * 1000:F0},{p},{q}"), "@time_unit",
            new() { TimeUnit = "ms" }),
        ["kPa"] = ("time,pressure,flow\n" + FormatRows((t, p, q) => $"{t},{p * 0.133322387},{q}"),
            "@pressure_unit|first=kPa", new() { PressureUnit = "kpa" }),
        ["Pa"] = ("time,pressure,flow\n" + FormatRows((t, p, q) => $"{t},{p * 133.322387},{q}"), "units=Pa",
            new() { PressureUnit = "Pa" }),
        ["L/min"] = ("time,pressure,flow\n" + FormatRows((t, p, q) => $"{t},{p},{q * 0.06}"),
            "@flow_unit|first=L/min", new() { FlowUnit = "l/min" }),
        ["mL/min"] = ("time,pressure,flow\n" + FormatRows((t, p, q) => $"{t},{p},{q * 60}"), "units=mL/min",
            new() { FlowUnit = "mL/min" }),
        ["volts"] = ("time,pressure (V),flow\n" + FormatRows(), "signal.unknown-file-unit|unit=V",
            new() { PressureUnit = "mmHg" }),
        ["time that starts again"] = ("time,pressure,flow\n" + FormatRows((t, p, q) => $"{t % 1},{p},{q}"),
            "signal.time-goes-back|from=0.99|to=0", new() { TimeColumn = "none", RateHz = 100 }),
    };

    private readonly PulseFixture _pulse = new();

    public static TheoryData<string> AmbiguousFileNames => [.. AmbiguousFiles.Keys];

    public void Dispose() => _pulse.Dispose();

    [Theory]
    [MemberData(nameof(AmbiguousFileNames))]
    public void An_ambiguous_file_names_its_cause_and_the_option_that_resolves_it(string name)
    {
        var (text, terms, options) = AmbiguousFiles[name];

        MessageAssert.HasTerms(_pulse.GetError(text), terms.Split('|'));
        AssertComplete(_pulse.ReadSignals(text, options));
    }

    [Theory]
    [InlineData("", "table.empty-file")]
    [InlineData("time,pressure\n", "table.no-numbers")]
    [InlineData("time,pressure\n0,100\n", "signal.too-few-samples")]
    [InlineData("time,pressure\n0,00,100,5\n0,01,101,5\n", "table.ambiguous-commas")]
    [InlineData("time,pressure\n0,100\n0.01,101\n0.02,102\n9e6,103\n", "signal.stray-time")]
    [InlineData("\u0001\u0002\u0003\u0004", "table.not-text")]
    [InlineData("PK\u0003\u0004 and no more", "signal.damaged-zip")]
    [InlineData("SQLite format 3\0 and no more", "recording.damaged")]
    public void A_file_that_cannot_be_read_says_why(string text, string terms) =>
        MessageAssert.HasTerms(_pulse.GetError(text), terms.Split('|'));

    [Fact]
    public void A_wrong_option_says_what_there_is()
    {
        MessageAssert.HasTerms(_pulse.GetError(CreateCleanCsv(), new() { PressureColumn = "presure" }),
            "signal.no-such-column", "columns=2 'pressure_mmHg'");
        MessageAssert.HasTerms(
            _pulse.GetError(CreateCleanCsv(), new() { PressureUnit = "mL/s" }), "units=mmHg", "units=kPa");
        MessageAssert.HasTerms(
            _pulse.GetError(CreateCleanCsv(), new() { PressureColumn = "2", FlowColumn = "2" }), "signal.same-column");
        MessageAssert.HasTerms(_pulse.GetError(CreateCleanCsv(), new() { RateHz = double.NaN }), "signal.not-a-rate");
    }

    [Fact]
    public void What_is_beyond_a_limit_is_rejected_without_being_read()
    {
        using (var sparse = File.Create(_pulse.Directory["huge.csv"]))
        {
            sparse.SetLength(1_000_000_001);
        }

        MessageAssert.HasTerms(
            Assert.Throws<ValidationException>(() => SignalReader.ReadSignals([_pulse.Directory["huge.csv"]], new()))
                .Error.Message, "table.file-too-large", "most_mb=1000");
        MessageAssert.HasTerms(
            _pulse.GetError(string.Concat(Enumerable.Repeat("100.5,", 10_000))), "table.line-too-long", "most=32000");
    }

    [Fact]
    public void A_flow_that_never_stops_gives_a_warning_until_its_position_is_given()
    {
        var text = "time,pressure,flow\n" + FormatRows((t, p, _) => $"{t},{p},{p / 1.2}");

        MessageAssert.HasTerms(
            Assert.Single(_pulse.ReadSignals(text).Warnings), "signal.not-an-inflow", "@flow_position");
        Assert.Empty(_pulse.ReadSignals(text, new() { FlowPosition = FlowPosition.Outflow }).Warnings);
    }

    [Fact]
    public void Any_damage_to_a_text_gives_signals_or_an_error()
    {
        string[] fragments =
        [
            ",", ";", "\t", " ", "\n", "\r", "\"", ".", "-", ":", "#", "(", "]", "e", "9", "0", "1e308", "\0", "é",
            "ms", "flow", "12:00:01",
        ];
        string[] texts =
        [
            CreateCleanCsv()[..200], "Interval=\t1 s\nChannelTitle=\tP\n0\t100\n1\t101\n",
            "t p\ns mmHg\n1:00.1 99\n1:00.2 98\n1:00.3 97\n",
        ];
        Gen.Select(Gen.OneOf(texts), Gen.Select(Gen.Double[0, 1], Gen.Int[0, 9], Gen.OneOf(fragments)).Array[1, 6])
            .CheckProperty(
            400, sample =>
            {
                var (text, edits) = sample;
                foreach (var (position, cut, fragment) in edits)
                {
                    var at = (int)(position * text.Length);
                    text = text[..at] + fragment + text[Math.Min(text.Length, at + cut)..];
                }

                AssertSignalsOrError(Encoding.UTF8.GetBytes(text));
            });
    }

    [Fact]
    public void Any_damage_to_a_workbook_or_a_recording_gives_signals_or_an_error()
    {
        using var workbook = new MemoryStream();
        workbook.SaveAs(Enumerable.Range(0, 20).Select(index => new { Time = index / 100.0, Pressure = 100 + index }));
        var recording =
            File.ReadAllBytes(Repository.GetPath("tests/RigGateway.Rig.Tests/Recordings/Samples/version-1.sqlite"));
        Gen.Select(Gen.OneOf(workbook.ToArray(), recording), Gen.Select(Gen.Double[0, 0.9999], Gen.Byte).Array[1, 30])
            .CheckProperty(
                200, sample =>
                {
                    var (original, edits) = sample;
                    var bytes = original.ToArray();
                    Array.ForEach(edits, edit => bytes[(int)(edit.Item1 * bytes.Length)] = edit.Item2);
                    AssertSignalsOrError(bytes);
                });
    }

    private void AssertSignalsOrError(byte[] bytes)
    {
        var error = Record.Exception(() =>
        {
            var read = _pulse.ReadSignals(bytes);
            Assert.DoesNotContain((read.Pressure ?? read.Flow)!.Values.ToArray(), double.IsInfinity);
        });
        Assert.True(error is null or ValidationException, error?.ToString());
    }
}
