using System.Text.RegularExpressions;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace RigGateway.Files.Writers;

/// <summary>
/// Streams an xlsx file in constant memory. Text never becomes a formula, and NaN is an empty cell. It blocks on the
/// stream, as its callers block on SQLite.
/// </summary>
internal sealed partial class Workbook : IDisposable
{
    public const int MaxExcelRows = 1_048_576;

    private readonly Spreadsheet _spreadsheet;
    private readonly StyleId _headerStyle;
    private readonly MessageFormatter _formatter;
    private readonly int _rowsPerSheet;

    public Workbook(Stream output, MessageFormatter? formatter = null, int rowsPerSheet = MaxExcelRows)
    {
        // Some readers, such as Octave's, locate a cell only by its reference. The properties would hold the time of
        // the export, so that two exports of one recording would differ.
        var options = new SpreadCheetahOptions { WriteCellReferenceAttributes = true, DocumentProperties = null };
        _spreadsheet = Spreadsheet.CreateNewAsync(output, options).AsTask().GetAwaiter().GetResult();
        _headerStyle = _spreadsheet.AddStyle(new Style { Font = { Bold = true } });
        (_formatter, _rowsPerSheet) = (formatter ?? MessageFormatter.Default, rowsPerSheet);
    }

    /// <summary>Characters that XML cannot hold, and text that Excel would read as its escape of one.</summary>
    [GeneratedRegex(@"[\x00-\x08\x0B-\x1F\uFFFE\uFFFF]|_(?=x[0-9A-Fa-f]{4}_)")]
    private static partial Regex EscapedCharacter { get; }

    public static void WriteTables(IEnumerable<OutputTable> tables, Stream output, MessageFormatter? formatter = null)
    {
        using var workbook = new Workbook(output, formatter);
        foreach (var table in tables)
        {
            workbook.AddTable(table);
        }

        workbook.FinishFile();
    }

    public static DataCell CreateCell(double value) => new(double.IsFinite(value) ? value : null);

    public void AddTable(OutputTable table) =>
        AddSheet(table.Name, table.Header, table.Rows.Select(row => Array.ConvertAll(row, CreateCell)), table.Widths);

    /// <summary>Adds rows under a frozen header. Rows beyond one sheet continue in "Name 2", "Name 3", ….</summary>
    /// <param name="rows">May yield the same array for every row.</param>
    public void AddSheet(string name, IReadOnlyList<string> header, IEnumerable<DataCell[]> rows, params int[] widths)
    {
        var options = new WorksheetOptions { FrozenRows = 1 };
        foreach (var (index, title) in header.Index())
        {
            options.Column(index + 1).Width =
                index < widths.Length ? widths[index] : Math.Clamp(title.Length + 3, 11, 255);
        }

        using var row = rows.GetEnumerator();
        var hasNext = row.MoveNext();
        for (var number = 1; hasNext || number == 1; number++)
        {
            WaitFor(_spreadsheet.StartWorksheetAsync(number == 1 ? name : $"{name} {number}", options));
            WaitFor(_spreadsheet.AddHeaderRowAsync(header.Select(EscapeText).ToArray(), _headerStyle));
            for (; hasNext && _spreadsheet.NextRowNumber <= _rowsPerSheet; hasNext = row.MoveNext())
            {
                WaitFor(_spreadsheet.AddRowAsync(row.Current));
            }
        }
    }

    /// <summary>Completes the file. Call it after the last sheet.</summary>
    public void FinishFile() => WaitFor(_spreadsheet.FinishAsync());

    public void Dispose() => _spreadsheet.Dispose();

    private DataCell CreateCell(object? value) => (value as string ?? _formatter.Format(value as Message)) is { } text
        ? new DataCell(EscapeText(text))
        : CreateCell(value as double? ?? double.NaN);

    private static string EscapeText(string text) =>
        EscapedCharacter.Replace(text, match => $"_x{(int)match.Value[0]:X4}_");

    private static void WaitFor(ValueTask task) => task.AsTask().GetAwaiter().GetResult();
}
