using RigGateway.Files.Recordings;
using RigGateway.Files.Tables;
using RigGateway.Files.Writers;
using SpreadCheetah;

namespace RigGateway.Files.Exports;

/// <summary>A recording as an Excel workbook: its samples, beats, events, twin, a summary and its steps.</summary>
internal static class WorkbookExport
{
    private static readonly string[] BeatHeader =
        ["time_s", "bpm", "systolic_mmHg", "diastolic_mmHg", "mean_mmHg", "flow_L_min", "stroke_mL"];

    private static readonly string[] ChannelColumns =
        ["t", "channel", "max", "min", "mean", "drop_mmhg", "transit_ms", "pwv_m_s"];

    private static readonly string[] ChannelHeader =
        ["time_s", "channel", "max", "min", "mean", "drop_mmHg", "transit_ms", "pwv_m_s"];

    private static readonly string[] TwinColumns =
        ["t", "model", "mode", "r", "c", "zc", "l", "floor_mmhg", "rms_mmhg"];

    private static readonly string[] TwinHeader =
    [
        "time_s", "model", "mode", "r_mmHg_s_mL", "c_mL_mmHg", "zc_mmHg_s_mL", "l_mmHg_s2_mL", "floor_mmHg", "rms_mmHg",
    ];

    /// <param name="onProgress">Periodically receives the current row's time, and may throw to cancel.</param>
    public static void WriteRecording(
        RecordingFile file, Stream output, Action<double> onProgress, MessageFormatter? formatter = null,
        int rowsPerSheet = Workbook.MaxExcelRows)
    {
        var table = SampleRows.FromRecording(file);
        var metadata = ExportMetadata.FromRecording(file);
        using var workbook = new Workbook(output, formatter, rowsPerSheet);
        workbook.AddSheet(
            WorkbookRowReader.ContinuedSheet, metadata.CreateHeader(table), GetSampleRows(table, metadata, onProgress));
        AddMarkedSheet("Beats", BeatHeader, file.ReadCells("beats", RecordingSchema.BeatColumns));
        if (table.ExtraChannels.Count > 0)
        {
            AddMarkedSheet("Channel beats", ChannelHeader, file.ReadCells("channel_beats", ChannelColumns));
        }

        var events = file.Events.Select(object?[] (rigEvent) => [rigEvent.T, rigEvent.Kind, rigEvent.Text]);
        AddRoundedTable(new("Events", ["time_s", "kind", "text"], events) { Widths = [11, 18, 100] });
        AddMarkedSheet("Twin", TwinHeader, file.ReadCells("twin", TwinColumns));
        AddRoundedTable(new("Summary", ["item", "value"], GetSummaryRows(file)) { Widths = [34, 70] });
        AddRoundedTable(StepsExport.CreateTable(StepTable.FromRecording(file)));
        workbook.FinishFile();

        // The column marks simulated data even in a sheet that is copied to another workbook.
        void AddMarkedSheet(string name, string[] header, IEnumerable<object?[]> rows) => AddRoundedTable(new(
            name, [.. header, ExportedColumns.Simulated],
            rows.Select(object?[] (row) => [.. row, table.Simulated ? 1.0 : 0.0])));

        void AddRoundedTable(OutputTable sheet) =>
            workbook.AddTable(sheet with { Rows = sheet.Rows.Select(row => Array.ConvertAll(row, RoundCell)) });
    }

    private static object? RoundCell(object? cell) => cell is double value ? value.RoundToDecimals(5) : cell;

    private static IEnumerable<DataCell[]> GetSampleRows(
        SampleRows table, ExportMetadata metadata, Action<double> onProgress)
    {
        var values = metadata.CreateCells(table);
        var cells = new DataCell[values.Length];
        foreach (var row in table.ReadRows().WithProgress(row => onProgress(row.Time)))
        {
            table.FillCells(values, row);
            for (var index = 0; index < cells.Length; index++)
            {
                cells[index] = Workbook.CreateCell(values[index]);
            }

            yield return cells;
        }
    }

    private static List<object?[]> GetSummaryRows(RecordingFile file)
    {
        var summary = file.Summary;
        var source = summary.Simulated == true ? ExportMessages.Simulated
            : summary.Replayed == true ? ExportMessages.Replayed
            : ExportMessages.Measured;
        return
        [
            [ExportMessages.Name, summary.DisplayName],
            [ExportMessages.Recording, summary.Id],
            [ExportMessages.Started, $"{summary.StartedUtc:yyyy-MM-dd HH:mm:ss}"],
            [ExportMessages.Length, summary.Seconds],
            [ExportMessages.State, Message.Join(": ", summary.State.ToKebabCase(), summary.Problem)],
            [ExportMessages.Signals, source],
            [ExportMessages.TwinColumns, ExportMessages.Derived],
            [ExportMessages.FlowProbe, summary.FlowPosition?.ToKebabCase()],
            [ExportMessages.Calibration, file.Events.FirstOrDefault(rigEvent => rigEvent.Kind == "calibration")?.Text],
            [ExportMessages.Gaps, (double)file.Events.Count(rigEvent => rigEvent.Kind == RigEvent.Gap)],
            [ExportMessages.Faults, (double)file.Events.Count(rigEvent => rigEvent.Kind == RigEvent.Fault)],
            [ExportMessages.Beats, (double)file.ReadCells("beats", ["t"]).Count()],
            .. RecordingSchema.BeatColumns.Zip(BeatHeader, object?[] (column, title) =>
                [ExportMessages.BeatMean(title), file.ReadCells("beats", [column]).Average(row => row[0] as double?)])
                .Skip(1),
            [ExportMessages.Notes, summary.Notes],
        ];
    }
}
