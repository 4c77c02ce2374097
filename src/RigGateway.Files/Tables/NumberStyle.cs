namespace RigGateway.Files.Tables;

/// <param name="DecimalComma">Whether 1,234 is a little more than one, and 1.234 more than a thousand.</param>
/// <param name="Suffix">The unit typed beside each number, or empty.</param>
/// <param name="IsClock">Whether they are clock times, which are read as seconds since midnight.</param>
/// <param name="HasNumbers">Whether the first rows have any number in this column.</param>
internal sealed record NumberStyle(bool DecimalComma, string Suffix = "", bool IsClock = false, bool HasNumbers = true)
{
    /// <summary>The style of each column, inferred from the first rows of numbers.</summary>
    /// <param name="hasUniformStyle">False for a workbook, whose numeric cells say nothing about its text
    /// cells.</param>
    public static NumberStyle[] DetectAll(IReadOnlyList<string[]> rows, int width, bool hasUniformStyle)
    {
        var columns = Enumerable.Range(0, width)
            .Select(
                index => rows.Select(row => row.ElementAtOrDefault(index) ?? "").Where(CellParser.IsNumber).ToList())
            .ToList();
        var all = columns.SelectMany(cells => cells).ToList();
        var defaultUsesComma = DetectDecimalComma(all) ?? all.Any(cell => cell.Contains(','));
        return [.. columns.Select(cells => new NumberStyle(
            DetectDecimalComma(cells) ?? (hasUniformStyle ? defaultUsesComma : cells.Any(cell => cell.Contains(','))),
            cells.Select(CellParser.GetUnitSuffix).FirstOrDefault(unit => unit != "") ?? "",
            cells.Count(cell => cell.Contains(':')) * 2 > cells.Count,
            cells.Count > 0))];
    }

    private static bool? DetectDecimalComma(List<string> cells) =>
        cells.Sum(cell => GetDecimalMark(cell) switch { ',' => 1, '.' => -1, _ => 0 }) is not 0 and var votes
            ? votes > 0
            : null;

    /// <summary>Of a clock time only the seconds count, since the points of 02.01.2027 group no thousands.</summary>
    private static char? GetDecimalMark(string cell) =>
        CellParser.GetDecimalMark(
            cell.LastIndexOf(':') is >= 0 and var colon ? cell[(colon + 1)..].Split(' ')[0] : cell);
}
