using System.Text;
using CsCheck;
using MiniExcelLibs;
using RigGateway.Files.Signals;
using static RigGateway.Files.Tests.Signals.PulseFixture;

namespace RigGateway.Files.Tests.Signals;

public sealed class FileVariantTests : IDisposable
{
    private const double PascalsPerMmHg = 133.322387415;
    private const string Header = "time_s,pressure_mmHg,flow_mL_s\n";

    private static readonly DateTime BeforeMidnight = new(2025, 12, 31, 23, 59, 59);

    private static readonly Dictionary<string, string> Texts = new()
    {
        ["Spanish Excel"] = "Tiempo (s);Presión (mmHg);Caudal (L/min)\n"
            + FormatRows((t, p, q) => $"{t};{p};{q * 0.06}").Replace('.', ','),
        ["Excel's separator line"] = "sep=;\n" + CreateCleanCsv().Replace(',', ';'),
        ["quoted decimal commas"] =
            Header + FormatRows((t, p, q) => $"\"{t:F2}\"|\"{p:F3}\"|\"{q:F3}\"").Replace('.', ',').Replace('|', ','),
        ["titles and comments"] = "Lab 3, group 2\nDate:,2025-03-04\nRate,100\n\n# air at 0.4 bar\n" + CreateCleanCsv(),
        ["row of units"] = "TIME,PRESSURE,FLOW\n[ms],[kPa],[mL/min]\n"
            + FormatRows((t, p, q) => $"{t * 1000:F0},{p * PascalsPerMmHg / 1000},{q * 60}"),
        ["SI units"] =
            "t [s]\tP [Pa]\tQ [m³/s]\n" + FormatRows((t, p, q) => $"{t}\t{p * PascalsPerMmHg:E6}\t{q * 1e-6:E6}"),
        ["CGS units"] = "time,pressure (dyn/cm²),flow (cm³/s)\n"
            + FormatRows((t, p, q) => $"{t},{p * PascalsPerMmHg * 10},{q}"),
        ["water column"] = "time_ms,pressure_cmH2O,flow_L_min\n"
            + FormatRows((t, p, q) => $"{t * 1000:F0},{p * PascalsPerMmHg / 98.0665},{q * 0.06}"),
        ["grouped digits"] = "Tiempo;Presión (Pa);Flujo (mL/min)\n"
            + FormatRows((t, p, q) => $"{t:F2};{p * PascalsPerMmHg:N1};{q * 60:N1}").Replace(',', '_').Replace('.', ',')
                .Replace('_', '.'),
        ["grouped whole numbers"] = "t\tP (Pa)\tQ (mL/min)\n"
            + FormatRows((t, p, q) => $"{t:F2}\t{p * PascalsPerMmHg:N0}\t{q * 60:N0}"),
        ["grouped whole numbers, with decimal commas"] = "t;P (Pa);Q (mL/min)\n"
            + FormatRows((t, p, q) => $"{t:F2};{p * PascalsPerMmHg:N0};{q * 60:N0}").Replace(',', '_').Replace('.', ',')
                .Replace('_', '.'),
        ["other order, and an index"] = ",Flujo,Temperature (°C),Presion,Tiempo\n"
            + FormatRows((t, p, q) => $"{t * 100:F0},{q},21.5,{p},{t}"),
        ["aligned with blanks"] = "  Time (s)   Aortic pressure (mm Hg)   Flow (mL/s)\n"
            + FormatRows((t, p, q) => $"{t,10:F2}{p,20:F3}{q,20:F3}"),
        ["numpy"] = "# t p q\n" + FormatRows((t, p, q) => $"{t:e18} {p:e18} {q:e18}"),
        ["R"] = "\"\",\"time\",\"pressure\",\"flow\"\n" + FormatRows((t, p, q) => $"\"{t * 100 + 1:F0}\",{t},{p},{q}"),
        ["R, with no name for the row names"] = "\"time\" \"pressure\" \"flow\"\n"
            + FormatRows((t, p, q) => $"\"{t * 100 + 1:F0}\" {t} {p} {q}"),
        ["empty rows and columns"] =
            ",,,,\n,time,pressure,flow,\n,,,,\n" + FormatRows((t, p, q) => $",{t},{p},{q},\n") + ",,,,\n",
        ["a summary below"] = CreateCleanCsv() + "\nMean,100,95.5\nMax,120,300\n",
        ["a repeated header"] = CreateCleanCsv().Replace("\n1.00,", $"\n{Header}1.00,"),
        ["a column of notes"] = "time,pressure,flow,notes\n"
            + FormatRows((t, p, q) => $"{t},{p},{q},{(t == 0.5 ? "\"tap, closed\nslowly\"" : "")}"),
        ["arterial pressure as Pa"] = "t,Pa,Q\n" + FormatRows(),
        ["heart rate beside it"] = "Time (s),Heart rate (bpm),ABP (mmHg),Flow rate (ml/s)\n"
            + FormatRows((t, p, q) => $"{t},60,{p},{q}"),
        ["a count of samples beside it"] =
            "Sample,Time,Pressure,Flow\n" + FormatRows((t, p, q) => $"{t * 100:F0},{t},{p},{q}"),
        ["a clock past midnight"] = "Hora,Presión,Caudal\n"
            + FormatRows((t, p, q) => $"{BeforeMidnight.AddSeconds(t + 1e-6):HH:mm:ss.fff},{p},{q}"),
        ["a date and a clock"] = "Date,Time,Pressure,Flow\n" + FormatRows((t, p, q) =>
            $"{BeforeMidnight.AddSeconds(t + 1e-6):dd/MM/yyyy,h:mm:ss.fff tt},{p},{q}"),
        ["ISO 8601"] = "timestamp,pressure,flow\n" + FormatRows((t, p, q) =>
            $"{BeforeMidnight.AddSeconds(t + 1e-6):yyyy-MM-ddTHH:mm:ss.fff}+01:00,{p},{q}"),
        ["Unix time"] = "timestamp,pressure,flow\n" + FormatRows((t, p, q) => $"{1_767_000_000 + t:F2},{p},{q}"),
        ["Unix time in ms"] =
            "time_ms,pressure,flow\n" + FormatRows((t, p, q) => $"{1_767_000_000_000 + t * 1000:F0},{p},{q}"),
        ["newest first"] = Header + string.Join('\n', Enumerable.Reverse(FormatRows().Split('\n'))),
        ["zeros after a power cut"] = CreateCleanCsv() + new string('\0', 4096),
        ["LabChart"] = "Interval=\t10 ms\nChannelTitle=\tAoP\tAoQ\nRange=\t2.000 V\t2.000 V\nUnitName=\tmmHg\tL/min\n"
            + FormatRows((t, p, q) => $"{p:F3}\t{q * 0.06:F5}{(t == 1 ? "\t#* drug given" : "")}"),
        ["LabVIEW"] =
            "LabVIEW Measurement\t\nDecimal_Separator\t,\n***End_of_Header***\t\n\t\n"
            + "Channels\t2\t\nY_Unit_Label\tmmHg\tmL/s\t\n"
            + "Delta_X\t0,010000\t0,010000\t\n***End_of_Header***\t\nX_Value\tA\tB\tComment\n"
            + FormatRows((_, p, q) => $"\t{p:F6}\t{q:F6}").Replace('.', ','),
    };

    private readonly PulseFixture _pulse = new();

    public static TheoryData<string> VariantNames => [.. Texts.Keys];

    public void Dispose() => _pulse.Dispose();

    [Theory]
    [MemberData(nameof(VariantNames))]
    public void An_ordinary_file_gives_the_clean_result(string variant) =>
        AssertComplete(_pulse.ReadSignals(Texts[variant]));

    [Fact]
    public void Any_encoding_line_end_separator_decimal_mark_and_order_give_the_clean_result()
    {
        Encoding[] encodings =
        [
            new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode,
            CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
        ];
        string[][] headers =
        [
            ["Tiempo (s)", "Presión (mmHg)", "Flujo (mL/s)"], ["TIME", "PRESSURE", "FLOW"], ["t_s", "p_mmhg", "q_ml_s"],
        ];
        Gen.Select(
                Gen.OneOf(encodings), Gen.OneOf("\n", "\r\n", "\r", "\r\r\n"),
                Gen.OneOf(",", ", ", ";", "\t", "  ", "|"),
                Gen.Bool, Gen.Shuffle(new[] { 0, 1, 2 }), Gen.OneOf(headers),
                Gen.OneOf("", "Práctica 2\n\n", "# 60 bpm, duty 0.4\n"))
            .CheckProperty(
                60, sample =>
                {
                    var (encoding, lineEnd, separator, comma, order, header, title) = sample;
                    string FormatLine(params string[] cells) =>
                        string.Join(separator, order.Select(column => cells[column]));
                    var rows = FormatRows((t, p, q) => FormatLine($"{t:F2}", $"{p:F3}", $"{q:F3}"));
                    var text =
                        $"{title}{FormatLine(header)}\n{(comma && separator[0] != ',' ? rows.Replace('.', ',') : rows)}"
                            .Replace("\n", lineEnd);
                    var read = _pulse.ReadSignals([.. encoding.Preamble, .. encoding.GetBytes(text)]);
                    AssertComplete(read);
                    Assert.Empty(read.Warnings);
                });
    }

    [Fact]
    public void A_workbook_is_read_from_its_longest_sheet_with_numbers_typed_as_text()
    {
        var rows = Enumerable.Range(0, Count).Select(index => index / 100.0)
            .Select(t => new { Tiempo = t, Presión = $"{GetPressure(t):F3}".Replace('.', ','), Caudal = GetFlow(t) });
        MiniExcel.SaveAs(
            _pulse.Directory["lab.xlsx"],
            new Dictionary<string, object> { ["Notes"] = new[] { new { Group = 2 } }, ["Datos"] = rows });

        var read = SignalReader.ReadSignals([_pulse.Directory["lab.xlsx"]], new ReadOptions());

        AssertComplete(read);
        Assert.Contains(read.Notes, note => note.HasTerms("sheet=Datos"));
    }

    [Fact]
    public void The_legacy_pair_needs_its_rates_is_outflow_and_is_not_simultaneous()
    {
        string[] pair =
        [
            _pulse.Directory.WriteFile("FlowData.txt", "Real Time Flow\r\n" + FormatRows((_, _, q) => $"{q,6:F2}\r")),
            _pulse.Directory.WriteFile(
                "PressureData.txt", "Real Time Pressure\n" + FormatRows((_, p, _) => $"{p,6:F2}")),
        ];

        MessageAssert.HasTerms(Assert.Throws<ValidationException>(
            () => SignalReader.ReadSignals(pair, new ReadOptions()))
            .Error.Message, "@rate");
        AssertComplete(SignalReader.ReadSignals([_pulse.Directory.Root], new ReadOptions { RateHz = 100 }));
        var read = SignalReader.ReadSignals(pair, new ReadOptions { RateHz = 100, FlowRateHz = 10 });
        Assert.Equal(
            (100, 10, Models.Signals.FlowPosition.Outflow, false),
            (read.Pressure!.RateHz, read.Flow!.RateHz, read.FlowPosition, read.Simultaneous));
    }
}
