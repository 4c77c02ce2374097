using RigGateway.Files.Recordings;
using RigGateway.Files.Writers;

namespace RigGateway.Files.Exports;

/// <param name="OnProgress">Receives the time of the row being written, and may throw to cancel.</param>
internal sealed record ExportOptions(
    Action<double> OnProgress, CsvDialect Dialect = CsvDialect.Plain, MessageFormatter? Formatter = null);

/// <summary>An export format of a recording. Each is streamed in constant memory.</summary>
internal sealed record ExportFormat(
    string Name,
    string Extension,
    string ContentType,
    Action<RecordingFile, Stream, ExportOptions> Write)
{
    public static readonly ExportFormat Csv = new(
        "csv", ".csv", "text/csv; charset=utf-8",
        (file, output, options) => CsvExport.WriteSamples(
            SampleRows.FromRecording(file), output, options.OnProgress, options.Dialect,
            ExportMetadata.FromRecording(file)));

    public static readonly ExportFormat Xlsx = new(
        "xlsx", ".xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        (file, output, options) => WorkbookExport.WriteRecording(file, output, options.OnProgress, options.Formatter));

    public static readonly ExportFormat Legacy = new(
        "legacy", ".zip", "application/zip",
        (file, output, options) => LegacyExport.WriteZip(SampleRows.FromRecording(file), output, options.OnProgress));

    public static IReadOnlyList<ExportFormat> All { get; } = [Csv, Xlsx, Legacy];

    public string GetFileName(RecordingSummary recording) =>
        Labels.CreateFileName(recording.Name, recording.Id) + Extension;
}
