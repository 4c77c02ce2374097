using RigGateway.Files.Recordings;
using RigGateway.Files.Writers;

namespace RigGateway.Files.Exports;

internal static class CsvExport
{
    /// <param name="onProgress">Periodically receives the current row's time, and may throw to cancel.</param>
    public static void WriteSamples(
        SampleRows table, Stream output, Action<double> onProgress, CsvDialect form = CsvDialect.Plain,
        ExportMetadata? metadata = null)
    {
        metadata ??= ExportMetadata.Empty;
        using var csv = new CsvWriter(output, metadata.CreateHeader(table), form);
        Span<double> cells = metadata.CreateCells(table);
        foreach (var row in table.ReadRows().WithProgress(row => onProgress(row.Time)))
        {
            table.FillCells(cells, row);
            csv.WriteRow(cells);
        }
    }
}
