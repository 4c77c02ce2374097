namespace RigGateway.Files.Writers;

/// <param name="Rows">Enumerated as they are written. A cell is a double, a string, a Message or null.</param>
internal sealed record OutputTable(string Name, IReadOnlyList<string> Header, IEnumerable<object?[]> Rows)
{
    /// <summary>
    /// The widths of a sheet's first columns, in characters. The others are as wide as their headers.
    /// </summary>
    public int[] Widths { get; init; } = [];

    public static OutputTable Create<T>(
        string name, IEnumerable<T> rows, params (string Header, int Decimals, Func<T, double?> Of)[] columns) => new(
        name, [.. columns.Select(column => column.Header)],
        rows.Select(
            row => Array.ConvertAll(columns, object? (column) => column.Of(row).RoundToDecimals(column.Decimals))));
}
