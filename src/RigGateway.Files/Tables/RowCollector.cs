namespace RigGateway.Files.Tables;

internal sealed class RowCollector(RowTable table, Column[] columns)
{
    private readonly double[][] _values = [.. columns.Select(_ => new double[1024])];
    private readonly List<int> _blockStarts = [];

    private readonly DatedClock?[] _clocks = Array.ConvertAll(columns, column =>
        column.Style.IsClock ? DatedClock.TryCreate(table.Head.Skip(table.Heading.FirstRow), column) : null);

    private (int Count, Message? First) _unreadable;

    private int RowCount { get; set; }

    private Message[] Warnings => [.. new[] { table.Heading.Warning, UnreadableWarning }.OfType<Message>()];

    private Message? UnreadableWarning => _unreadable.Count switch
    {
        0 => null,
        1 => TableMessages.UnreadableRow(table.Name, _unreadable.First),
        var count => TableMessages.UnreadableRows(table.Name, _unreadable.First, count - 1),
    };

    public TableData ToTableData() =>
        new(columns.Zip(_values)
            .ToDictionary(pair => pair.First, pair => pair.Second.AsMemory(0, RowCount)), [.. Warnings])
        {
            BlockStarts = _blockStarts,
            FirstDate = _clocks.OfType<DatedClock>().FirstOrDefault()?.FirstDate,
        };

    /// <summary>Takes the reader's current row, unless it is empty, a comment or part of a heading.</summary>
    public void Add(RowReader row)
    {
        if (table.Heading.IsKeyed && RowTable.IsKeyword(row.GetText(0)))
        {
            CheckSameAsFirstBlock(row);
            StartBlock();
            return;
        }

        EnsureCapacity(row);
        var complete = true;
        for (var index = 0; index < columns.Length; index++)
        {
            var value = row.GetNumber(columns[index].Index, columns[index].Style);
            _values[index][RowCount] = _clocks[index] is { } clock && !double.IsNaN(value)
                ? value + clock.GetDayOffset(row)
                : value;
            complete &= !double.IsNaN(value);
        }

        if (row.Width > table.Columns.Count && !table.Heading.IsKeyed
            && CellParser.IsNumber(row.GetText(table.Columns.Count).ToString())
            && table.Heading.Names.Length > 0 && row is TextRowReader { Separator: ',' })
        {
            // A decimal comma has split a cell, and moved every later one.
            RecordUnreadable(TableMessages.TooManyCells(row.Line));
            Array.ForEach(_values, values => values[RowCount] = double.NaN);
            RowCount++;
        }
        else if (complete || IsSample(row))
        {
            RowCount++;
        }
    }

    private bool IsSample(RowReader row)
    {
        var first = row.GetText(0);
        if (IsBlank(row))
        {
            // Where few rows have a time, a row's index determines its time.
            return row.Width > 1 && columns.Any(column => column is { IsSparse: true, IsIncreasing: true });
        }

        if (first is ['#' or '%' or '`', ..] or ['/', '/', ..] && !CellParser.IsMissing(first))
        {
            return false;
        }

        for (var index = 0; index < columns.Length; index++)
        {
            var (column, text) = (columns[index], row.GetText(columns[index].Index).ToString());
            if (!double.IsNaN(_values[index][RowCount]) || CellParser.IsMissing(text))
            {
                continue;
            }

            if (text == column.Name || text == table.Heading.Units.ElementAtOrDefault(column.Index))
            {
                StartBlock();
                return false;
            }

            RecordUnreadable(TableMessages.NotANumber(row.Line, CellParser.TruncateText(text), column));
            break;
        }

        return true;
    }

    private static bool IsBlank(RowReader row)
    {
        var index = 0;
        while (index < row.Width && row.GetText(index).IsEmpty)
        {
            index++;
        }

        return index == row.Width;
    }

    private void RecordUnreadable(Message problem) =>
        _unreadable = (_unreadable.Count + 1, _unreadable.First ?? problem);

    private void StartBlock()
    {
        if (_blockStarts.LastOrDefault() != RowCount)
        {
            _blockStarts.Add(RowCount);
        }
    }

    private void CheckSameAsFirstBlock(RowReader row)
    {
        var cells = row.GetCells();
        if (VendorHeaders.InvariantKeywords.Contains(cells[0])
            && !cells.SequenceEqual(VendorHeaders.FindRow(table.Head, cells[0])))
        {
            throw new ValidationException("blocks-differ", TableMessages.BlocksDiffer(row.Line, table.Name));
        }
    }

    /// <summary>Grows to the length that the part read so far suggests, so that a long file is seldom copied.</summary>
    private void EnsureCapacity(RowReader row)
    {
        if (_values is [var any, ..] && RowCount == any.Length)
        {
            var length = RowCount < FileLimits.MaxSamples
                ? Math.Min(
                    Math.Clamp(1.05 * RowCount / row.Progress, 1.25 * RowCount, 64.0 * RowCount), FileLimits.MaxSamples)
                : throw FileLimits.CreateTooLongError(table.Name);
            for (var index = 0; index < _values.Length; index++)
            {
                Array.Resize(ref _values[index], (int)length);
            }
        }
    }
}
