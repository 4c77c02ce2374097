namespace RigGateway.Files.Tables;

/// <param name="Index">Counting from 0.</param>
/// <param name="Name">Its heading as written, or empty.</param>
/// <param name="Unit">The unit stated in a row of units, beside the numbers or in the heading's brackets.</param>
internal sealed record Column(int Index, string Name, string? Unit, NumberStyle Style)
{
    /// <summary>Its own samples a second, in a format that states them. It then needs no column of times.</summary>
    public double? RateHz { get; init; }

    /// <summary>The minimum and the maximum of its first numbers.</summary>
    public (double Min, double Max)? Range { get; init; }

    public bool IsIncreasing { get; init; }

    /// <summary>Whether most of the first rows have no number in it.</summary>
    public bool IsSparse { get; init; }

    public static implicit operator Message(Column column) => column.Name == ""
        ? TableMessages.NumberedColumn(column.Index + 1)
        : TableMessages.NamedColumn(CellParser.TruncateText(column.Name));
}
