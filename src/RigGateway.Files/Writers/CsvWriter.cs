using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace RigGateway.Files.Writers;

internal enum CsvDialect
{
    /// <summary>Comma separators and a decimal point.</summary>
    Plain,

    /// <summary>Semicolon separators, a decimal comma and a byte-order mark, as Excel needs in such locales.</summary>
    DecimalComma,
}

/// <summary>Writes every CSV file of the program, in UTF-8. NaN is an empty cell. The stream is left open.</summary>
internal sealed partial class CsvWriter : IDisposable
{
    private static readonly CultureInfo DecimalCommaCulture =
        new("") { NumberFormat = { NumberDecimalSeparator = "," } };

    private readonly SepWriter _writer;

    public CsvWriter(Stream output, IEnumerable<string> header, CsvDialect dialect = CsvDialect.Plain)
    {
        var isPlain = dialect == CsvDialect.Plain;
        var text = new StreamWriter(output, new UTF8Encoding(!isPlain), 1 << 15, leaveOpen: true) { NewLine = "\n" };
        _writer = new SepWriterOptions(Sep.New(isPlain ? ',' : ';'))
        {
            CultureInfo = isPlain ? CultureInfo.InvariantCulture : DecimalCommaCulture,
            WriteHeader = false,
            DisableColCountCheck = true,
            Escape = true,
        }.To(text);
        WriteRow([.. header], MessageFormatter.Default);
    }

    /// <summary>Where a spreadsheet could start a formula. It may split at the other dialect's separator.</summary>
    [GeneratedRegex(@"(?<=^|[,;])(?=[-=+@\t\r])")]
    private static partial Regex FormulaStart { get; }

    public static void WriteTable(OutputTable table, Stream output, CsvDialect dialect = CsvDialect.Plain) =>
        WriteTable(table, output, dialect, MessageFormatter.Default);

    public static void WriteTable(OutputTable table, Stream output, CsvDialect dialect, MessageFormatter formatter)
    {
        using var csv = new CsvWriter(output, table.Header, dialect);
        foreach (var row in table.Rows)
        {
            csv.WriteRow(row, formatter);
        }
    }

    public void WriteRow(ReadOnlySpan<double> cells)
    {
        using var row = _writer.NewRow();
        for (var index = 0; index < cells.Length; index++)
        {
            SetNumber(row[index], cells[index]);
        }
    }

    public void Dispose() => _writer.Dispose();

    private static void SetNumber(SepWriter.Col cell, double value)
    {
        if (double.IsFinite(value))
        {
            cell.Format(value);
        }
        else
        {
            cell.Set("");
        }
    }

    private void WriteRow(object?[] cells, MessageFormatter formatter)
    {
        using var row = _writer.NewRow();
        for (var index = 0; index < cells.Length; index++)
        {
            if ((cells[index] as string ?? formatter.Format(cells[index] as Message)) is { } text)
            {
                row[index].Set(FormulaStart.Replace(text, "'"));
            }
            else
            {
                SetNumber(row[index], cells[index] as double? ?? double.NaN);
            }
        }
    }
}
