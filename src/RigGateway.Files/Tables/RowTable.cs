using System.Text.RegularExpressions;

namespace RigGateway.Files.Tables;

/// <summary>
/// Columns of numbers in a text file or a workbook, as people save them. Opening one reads only its first rows, and
/// finds the encoding, the separator, the heading and the way each column's numbers are written.
/// </summary>
internal sealed partial class RowTable : Table
{
    private readonly InputFile _file;
    private readonly RowReader _rows;

    public RowTable(InputFile file, string? sheet = null)
    {
        _file = file;
        _rows = file.IsWorkbook ? new WorkbookRowReader(file, sheet) : CreateRowReader(new TextRowReader(file));
        Head = [.. _rows.ReadHead().Select(row => row is [] ? [""] : row)];
        var heading = TableHeader.FromRows(Head, (_rows as TextRowReader)?.Separator ?? '\t')
            ?? throw new ValidationException("no-numbers", TableMessages.NoNumbers(Name, FileLimits.MaxHeadLines));

        // Names that were typed above a serial monitor's lines may have none for the stamp.
        Heading = _rows is TextRowReader { HasTimestamps: true } && heading.Names is [not ArrivalTimestamp.Name, ..]
            && heading.Names.Length + 1 == Head[^1].Length
            ? heading with { Names = [ArrivalTimestamp.Name, .. heading.Names] }
            : heading;
        Columns = FindColumns();
    }

    public override Message Name => _rows is WorkbookRowReader { Sheet: { } sheet }
        ? TableMessages.SheetOfFile(_file.Name, CellParser.TruncateText(sheet))
        : new VerbatimMessage(_file.Name);

    public override string SourceName => $"{_file.Name} {Workbook?.Sheet}".TrimEnd();

    public WorkbookRowReader? Workbook => _rows as WorkbookRowReader;

    public override IReadOnlyList<Column> Columns { get; }

    public override TableHeader Heading { get; }

    /// <summary>The first rows as they are written, the heading's among them.</summary>
    public List<string[]> Head { get; }

    public override TableData ReadColumns(
        IEnumerable<Column> columns, Action<double>? progress = null, CancellationToken cancellation = default)
    {
        const int RowsBetweenReports = 1 << 14;
        var collector = new RowCollector(this, [.. columns.Distinct()]);
        _rows.Reset();
        for (var index = 0; _rows.ReadNext(); index++)
        {
            if (index >= Heading.FirstRow)
            {
                collector.Add(_rows);
            }

            if (index % RowsBetweenReports == 0)
            {
                cancellation.ThrowIfCancellationRequested();
                progress?.Invoke(Math.Min(1, _rows.Progress));
            }
        }

        return collector.ToTableData();
    }

    public override void Dispose()
    {
        _rows.Dispose();
        _file.Dispose();
    }

    private static RowReader CreateRowReader(TextRowReader text)
    {
        if (LabelledRowReader.TryCreate(text) is { } labelled)
        {
            return labelled;
        }

        if (TupleRowReader.TryCreate(text) is { } tuples)
        {
            return tuples;
        }

        SeparatorDetector.DetectSeparator(text);
        return text;
    }

    private Column[] FindColumns()
    {
        var body = Head.Skip(Heading.FirstRow)
            .Where(row => row.Any(CellParser.IsNumber) && !(Heading.IsKeyed && IsKeyword(row[0]))).ToList();
        var widths = body.Select(row => Array.FindLastIndex(row, CellParser.IsNumber) + 1).Order().ToList();
        var (typicalWidth, named) = (widths.ElementAtOrDefault(widths.Count / 2), Heading.Names.Length);
        if (named > 0 && typicalWidth > named && _rows is TextRowReader { Separator: ',' }
            && !body.Any(row => row.Any(cell => cell.Contains('.'))))
        {
            throw new ValidationException("ambiguous-commas", TableMessages.AmbiguousCommas(Name, named, typicalWidth));
        }

        return
        [
            .. NumberStyle.DetectAll(body, Math.Max(typicalWidth, named), hasUniformStyle: _rows is TextRowReader)
                .Select((style, index) =>
            {
                var name = Heading.Names.ElementAtOrDefault(index) ?? "";
                string?[] units = [style.Suffix, Heading.Units.ElementAtOrDefault(index), FindUnitInBrackets(name)];
                double[] first = [.. body.Select(row => CellParser.Parse(row.ElementAtOrDefault(index), style))
                    .Where(double.IsFinite)];
                return new Column(
                    index, name, units.FirstOrDefault(unit => !CellParser.IsMissing(unit))?.Trim('(', ')', '[', ']'),
                    style)
                {
                    RateHz = Heading.IsUniform ? 1 / Heading.Interval : null,
                    Range = first is [] ? null : (first.Min(), first.Max()),
                    IsIncreasing =
                        first is [var start, .., var end] && end > start && first.SequenceEqual(first.Order()),
                    IsSparse = 2 * first.Length < body.Count,
                };
            }),
        ];
    }

    /// <summary>A known unit in any brackets, or else whatever stands in those that end the name.</summary>
    private static string? FindUnitInBrackets(string name) =>
        (Bracketed.Matches(name).LastOrDefault(match => Unit.FindUnit(match.Value) is not null)
            ?? Bracketed.Matches(name).LastOrDefault(match => match.Index + match.Length == name.Length - 1))?.Value;

    /// <summary>Whether the first cell of a row in a logger's file makes it part of a heading.</summary>
    public static bool IsKeyword(ReadOnlySpan<char> cell) =>
        cell is [var first, ..] && (char.IsLetter(first) || first == '*') && !CellParser.IsMissing(cell);

    [GeneratedRegex(@"(?<=[(\[])[^()\[\]]+(?=[)\]])")]
    private static partial Regex Bracketed { get; }
}
