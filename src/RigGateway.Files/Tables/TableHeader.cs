namespace RigGateway.Files.Tables;

/// <summary>The rows above a table's numbers.</summary>
/// <param name="FirstRow">The index of the first row of numbers.</param>
/// <param name="Names">The columns' names, or none.</param>
/// <param name="Units">The row of units, or none.</param>
internal sealed record TableHeader(int FirstRow, string[] Names, string[] Units)
{
    /// <summary>The titles and comments above the names.</summary>
    public string Preamble { get; init; } = "";

    /// <summary>The seconds between rows, where the heading states them.</summary>
    public double? Interval { get; init; }

    /// <summary>Whether <see cref="Interval"/> is exact, and any column of times only a rounded copy.</summary>
    public bool IsUniform { get; init; }

    /// <summary>A warning about what the heading says.</summary>
    public Message? Warning { get; init; }

    /// <summary>
    /// Whether a logger wrote it, which repeats it before each block with a keyword in the first cell.
    /// </summary>
    public bool IsKeyed { get; init; }

    /// <summary>Finds the heading in a file's first rows. It is null if they hold no numbers.</summary>
    public static TableHeader? FromRows(List<string[]> head, char separator) =>
        VendorHeaders.DetectLabChart(head) ?? VendorHeaders.DetectLabView(head)
            ?? VendorHeaders.DetectBiopac(head, separator)
        ?? VendorHeaders.DetectRdsamp(head) ?? DetectPlain(head, separator);

    private static TableHeader? DetectPlain(List<string[]> head, char separator)
    {
        string JoinRow(string[] row) => string.Join(separator, row);
        var shapes = head.Select(GetShape).ToList();
        var typicalShape = shapes.Where(shape => shape.Contains('9')).GroupBy(shape => shape)
            .MaxBy(rows => rows.Count() * rows.Key.Count('9'))?.Key;
        if (typicalShape is null)
        {
            return null;
        }

        // The first rows may have a gap or a typo, so search upwards from a typical one to the last row of text.
        var first = shapes.LastIndexOf(typicalShape, Math.Min(shapes.Count - 1, FindFirstRun(shapes, typicalShape)));
        while (first > 0 && !IsTextRow(head[first - 1], shapes[first - 1], typicalShape)
            && !PreambleParser.IsStatement(JoinRow(head[first - 1])))
        {
            first--;
        }

        var width = typicalShape.TrimEnd('a', ' ').Length;

        // R numbers its rows in a first column, for which it leaves out the heading.
        var numbered = width > 2 && head.Skip(first).Take(3).Select(row => row[0]).SequenceEqual(["1", "2", "3"]);
        var above = head[..first].Select(row => numbered && row.Length == typicalShape.Length - 1 ? ["", .. row]
            : separator == TextRowReader.Blanks ? WhitespaceHeader.RegroupWords(row, width, typicalShape.Length)
            : row).ToList();
        var needed = Math.Max(typicalShape.Count('9') / 2, Math.Min(2, width));

        // pandas numbers its rows too, and leaves that column's heading empty.
        var firstRows = head.Where((_, index) => index >= first && shapes[index] == typicalShape).Take(3).ToList();
        var counterIndex = Enumerable.Range(0, width).FirstOrDefault(index => IsRowCounter(firstRows, index), -1);
        int CountNames(string[] row) =>
            row.Count(cell => cell != "") is > 0 and var count
                ? count + (row.ElementAtOrDefault(counterIndex) == "" ? 1 : 0)
                : 0;
        var rows = Enumerable.Range(0, first)
            .Where(index => CountNames(above[index]) >= needed && !PreambleParser.IsStatement(JoinRow(head[index])))
            .ToList();
        var units = rows is [.., _, var last] && IsUnits(above[last]) ? above[last] : [];
        var names = rows.Count == 0 ? first : rows[units.Length > 0 ? ^2 : ^1];
        var heading = new TableHeader(
            first, names < first ? [.. above[names].Select(name => name.TrimStart('#', '%', ' '))] : [], units)
        {
            Preamble = string.Join(
                '\n', head[..first].Where((_, index) => index != names).Select(row => string.Join(' ', row))),
        };
        return PreambleParser.CompleteHeader(heading, [.. head[..first].Select(JoinRow)], width);
    }

    private static bool IsRowCounter(List<string[]> rows, int columnIndex) =>
        rows.ConvertAll(row => int.TryParse(row[columnIndex], out var number) ? number : -1)
            is [>= 0 and var first, var second, var third] && second == first + 1 && third == first + 2;

    /// <summary>One letter for each cell: 9 for a number, a for words, a space for a missing value.</summary>
    private static string GetShape(string[] row) =>
        string.Concat(row.Select(cell => CellParser.IsNumber(cell) ? '9' : CellParser.IsMissing(cell) ? ' ' : 'a'))
            .TrimEnd();

    /// <summary>
    /// The first typical row that no row of words follows at once, as one follows a lone number in a title.
    /// </summary>
    private static int FindFirstRun(List<string> shapes, string typicalShape) => Enumerable.Range(0, shapes.Count)
        .FirstOrDefault(
        index => shapes[index] == typicalShape
            && shapes.Skip(index + 1).FirstOrDefault(shape => shape != "")?.Contains('9') != false,
        shapes.IndexOf(typicalShape));

    private static bool IsTextRow(string[] row, string shape, string typicalShape) => shape.Contains('a')
        && (row[0].StartsWith('#') && !CellParser.IsMissing(row[0]) || !shape.Zip(typicalShape).Contains(('9', '9')));

    public static bool IsUnits(string[] row)
    {
        var cells = row.Where(cell => !CellParser.IsMissing(cell)).ToList();
        return 2 * cells.Count(cell => cell is ['(' or '[', .., ')' or ']'] || Unit.FindUnit(cell) is not null
            || cell.ToLowerInvariant() is "hz" or "deg" or "rad" or "°" or "v" or "mv") >= cells.Count;
    }
}
