using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using RigGateway.Files.Exports;
using RigGateway.Files.Recordings;
using RigGateway.Files.Signals;
using RigGateway.Models.Signals;
using RigGateway.Rig.Live;

namespace RigGateway.Rig.Tests.Recordings;

public sealed class ExportTests : IDisposable
{
    private readonly RecorderFixture _rig = new();

    static ExportTests() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public void Dispose() => _rig.Dispose();

    [Fact]
    public void A_csv_has_a_row_for_each_pressure_sample_with_the_flow_interpolated()
    {
        using var file = _rig.CreateRecording("""{"seconds":2}""", 2);

        var lines = SplitLines(ExportRecording(file, ExportFormat.Csv));

        Assert.Equal("time_s,pressure_mmHg,flow_mL_s,valve,model_mmHg,probe_at_outflow,simulated", lines[0]);
        Assert.Equal(
            (201, "0,80,50,0,81,1,1", "0.25,80.25,50.5,1,81.25,1,1", "1.99,81.99,53.98,0,82.99,1,1"),
            (lines.Length, lines[1], lines[26], lines[^1]));
    }

    [Theory]
    [InlineData(0, "0.5,,51,1,81.5,1,1", "pressure")]
    [InlineData(1, "1.5,,53,1,82.5,1,1", "pressure")]
    [InlineData(2, "2.5,,55,1,83.5,1,1", "pressure")]
    [InlineData(1, "1.5,81.5,,1,82.5,1,1", "flow")]
    public void A_gap_at_the_start_middle_or_end_is_empty_cells(int from, string row, string channel)
    {
        using var file = RecordWithGap(channel, from);

        var lines = SplitLines(ExportRecording(file, ExportFormat.Csv));

        Assert.Equal(row, lines.Single(line => line.StartsWith($"{from}.5,", StringComparison.Ordinal)));
        Assert.InRange(lines.Length, 320, 321);
    }

    [Fact]
    public void Without_any_pressure_the_rows_follow_the_flow()
    {
        _rig.Silent.UnionWith([Channel.Pressure, Channel.Model]);
        using var file = _rig.CreateRecording("""{"seconds":1}""", 1);

        var lines = SplitLines(ExportRecording(file, ExportFormat.Csv));

        Assert.Equal((11, "0.03,,50.06,0,,1,1"), (lines.Length, lines[1]));
    }

    [Fact]
    public void The_recent_csv_has_the_gateway_s_own_times_and_ends_at_the_last_flow()
    {
        _rig.AdvanceTime(3);
        using var output = new MemoryStream();

        CsvExport.WriteSamples(_rig.History.GetRows(_rig.Bus.GetLatest<InfoMessage>()!, 1.005), output, _ => { });

        var lines = SplitLines(output.ToArray());
        Assert.Equal(
            (102, "12.93,81.93,53.86,0,82.93,1,1", "13.93,82.93,55.86,0,83.93,1,1"),
            (lines.Length, lines[1], lines[^1]));
    }

    [Fact]
    public void The_legacy_files_have_one_padded_value_a_line()
    {
        using var file = RecordWithGap(Channel.Flow, 1);

        using var zip = new ZipArchive(new MemoryStream(ExportRecording(file, ExportFormat.Legacy)));

        string[] ReadEntry(string name) =>
            new StreamReader(zip.GetEntry(name)!.Open()).ReadToEnd().TrimEnd('\n').Split('\n');

        var (pressure, flow) = (ReadEntry("PressureData.txt"), ReadEntry("FlowData.txt"));
        Assert.Equal(("Real Time Pressure", " 80.00", 321), (pressure[0], pressure[1], pressure.Length));
        Assert.Equal(("Real Time Flow", " 50.06", "   NaN", 33), (flow[0], flow[1], flow[15], flow.Length));
        Assert.Contains("simulated, not measured", Assert.Single(ReadEntry("SIMULATED.md")));
    }

    [Theory]
    [InlineData("csv")]
    [InlineData("xlsx")]
    [InlineData("legacy")]
    [InlineData(null)]
    public void The_reader_takes_every_export_and_the_recording_itself_without_a_flag(string? format)
    {
        _rig.Bus.Publish(_rig.Bus.GetLatest<InfoMessage>()! with { FlowPosition = FlowPosition.Inflow });
        using var file = RecordWithGap(Channel.Pressure, 1);
        var path = _rig.Store.GetPath(file.Summary.Id);
        if (format is not null)
        {
            File.WriteAllBytes(
                path = _rig.DataDirectory["export"],
                ExportRecording(file, ExportFormat.All.Single(each => each.Name == format)));
        }

        var read = SignalReader.ReadSignals([path], new ReadOptions());

        Assert.Equal(
            (100, 320, 120), (read.Pressure!.RateHz, read.Pressure.Count, read.Pressure.Values.Count(double.NaN)));
        Assert.Equal(RecorderFixture.GetPressure(3), read.Pressure.GetValueAt(3), 0.01);
        Assert.Equal(RecorderFixture.GetFlow(1.5), read.Flow!.GetValueAt(1.5), 0.1);
        Assert.Equal((FlowPosition.Inflow, true, true), (read.FlowPosition, read.FlowPositionStated, read.Simulated));
    }

    [Fact]
    public void Two_lost_samples_are_still_a_gap_when_the_recording_is_read()
    {
        _rig.SendCommand("record", """{"seconds":2}""");
        _rig.AdvanceTime(1);
        _rig.Silent.Add(Channel.Pressure);
        _rig.AdvanceTime(0.02);
        _rig.Silent.Clear();
        using var file = _rig.OpenSavedRecording();

        var pressure = SignalReader.ReadSignals([_rig.Store.GetPath(file.Summary.Id)], new ReadOptions()).Pressure!;

        Assert.Equal([80.95, double.NaN, double.NaN, 80.98], pressure.Values[95..99].ToArray());
    }

    [Theory]
    [InlineData("=1+1", "1-1-0001")]
    [InlineData("../x", "x-0001")]
    [InlineData("<b>&\"_x0041_ Presión 🫀", "b-x0041-Presión-0001")]
    [InlineData("/", "0001")]
    public void A_name_stays_a_name_in_a_workbook_and_a_file_name(string name, string fileName)
    {
        using var recorded = _rig.CreateRecording("""{"seconds":0.1}""", 0.1);
        _rig.Store.RenameRecording(recorded.Summary.Id, name);
        using var file = _rig.Store.Open(recorded.Summary.Id);

        var sheets = ReadSheets(ExportRecording(file, ExportFormat.Xlsx));

        Assert.Equal(["Name", name], sheets["Summary"][1]);
        Assert.Equal($"{fileName}-20260304-102030.xlsx", ExportFormat.Xlsx.GetFileName(file.Summary));
    }

    [Fact]
    public void A_full_sheet_goes_on_in_the_next_and_is_read_back_whole()
    {
        using var file = _rig.CreateRecording("""{"seconds":3}""", 3);
        using (var output = File.Create(_rig.DataDirectory["long.xlsx"]))
        {
            WorkbookExport.WriteRecording(file, output, _ => { }, rowsPerSheet: 121);
        }

        var sheets = ReadSheets(File.ReadAllBytes(_rig.DataDirectory["long.xlsx"]));

        Assert.Equal(["Samples", "Samples 2", "Samples 3", "Beats", "Events", "Twin", "Summary", "Steps"], sheets.Keys);
        Assert.Equal([121, 121, 61], sheets.Values.Take(3).Select(rows => rows.Count));
        Assert.Equal(new object?[] { 0.25, 60.0, 130.0, 80.0, 105.0, 5.1, null, 1.0 }, sheets["Beats"][1]);
        Assert.Contains(["Mean over the beats: systolic_mmHg", 130.0], sheets["Summary"]);
        Assert.Equal(
            300, SignalReader.ReadSignals([_rig.DataDirectory["long.xlsx"]], new ReadOptions()).Pressure!.Count);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(4000)]
    public void An_envelope_keeps_the_extremes_at_any_zoom_and_shows_a_gap_wider_than_a_slice(int slices)
    {
        using var file = RecordWithGap(Channel.Pressure, 1);

        var envelope = MinMaxTrace.FromRecording(file, Channel.Pressure, 0, 3.2, slices);

        Assert.Equal((80, 83.19), (envelope.Min.Where(double.IsFinite).Min(), envelope.Max.Max()));
        Assert.Equal(slices > 1 ? 1 : 0, envelope.Max.Count(double.IsNaN));
        Assert.Equal(envelope.T.Order(), envelope.T);
        Assert.InRange(envelope.T.Count, 1, slices + 3);
    }

    [Fact]
    public void A_close_envelope_is_the_samples_with_one_more_on_each_side()
    {
        using var file = _rig.CreateRecording("""{"seconds":3}""", 3);

        var envelope = MinMaxTrace.FromRecording(file, Channel.Pressure, 2.485, 2.515, 100);

        Assert.Equal([2.48, 2.49, 2.5, 2.51, 2.52], envelope.T);
        Assert.Equal([82.48, 82.49, 82.5, 82.51, 82.52], envelope.Max);
    }

    [Fact]
    public void An_envelope_keeps_the_small_values_of_a_channel_in_its_own_unit()
    {
        var path = _rig.DataDirectory["strain.sqlite"];
        var summary = new RecordingSummary("strain", "Strain", RecordingState.Recording)
        { StartedUtc = DateTime.UnixEpoch, Simulated = true, FlowPosition = FlowPosition.Outflow };
        using (var draft = new RecordingFileWriter(path, summary))
        {
            draft.AppendBatch(() =>
            {
                draft.DeclareChannels([new Channel("strain", ChannelQuantity.Other, "V", "bridge")]);
                draft.Add("strain", new Sample(0, 0.0012));
                draft.Add("strain", new Sample(0.01, 0.0034));
                draft.SetDuration(1);
            });
            draft.FinishRecording(problem: null);
        }

        using var file = new RecordingFile(path);

        Assert.Equal([0.0012, 0.0034], MinMaxTrace.FromRecording(file, "strain", 0, 1, 1000).Max);
    }

    private static byte[] ExportRecording(RecordingFile file, ExportFormat format)
    {
        using var output = new MemoryStream();
        format.Write(file, output, new ExportOptions(_ => { }));
        return output.ToArray();
    }

    private static string[] SplitLines(byte[] csv) => Encoding.UTF8.GetString(csv).TrimEnd('\n').Split('\n');

    private static OrderedDictionary<string, List<object?[]>> ReadSheets(byte[] workbook)
    {
        using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(workbook));
        var sheets = new OrderedDictionary<string, List<object?[]>>();
        do
        {
            var rows = sheets[reader.Name] = [];
            while (reader.Read())
            {
                rows.Add([.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue)]);
            }
        }
        while (reader.NextResult());
        return sheets;
    }

    /// <summary>3.2 s, in which one channel is silent for 1.2 s.</summary>
    private RecordingFile RecordWithGap(string channel, int from)
    {
        _rig.SendCommand("record", """{"seconds":3.2}""");
        _rig.AdvanceTime(from + 0.04);
        _rig.Silent.Add(channel);
        _rig.AdvanceTime(1.2);
        _rig.Silent.Clear();
        _rig.AdvanceTime(2 - from);
        return _rig.OpenSavedRecording();
    }
}
