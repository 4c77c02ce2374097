namespace RigGateway.Files.Tables;

/// <summary>The numbers of some columns. A cell that holds none is NaN.</summary>
/// <param name="Warnings">What could not be read, or is ambiguous.</param>
internal sealed record TableData(IReadOnlyDictionary<Column, Memory<double>> Values, IReadOnlyList<Message> Warnings)
{
    public int RowCount => Values.Values.Max(column => column.Length);

    /// <summary>The rows that follow a repeated heading, where the time may start again.</summary>
    public IReadOnlyList<int> BlockStarts { get; init; } = [];

    /// <summary>The date from whose start the clock times count, if the rows have dates.</summary>
    public CalendarDate? FirstDate { get; init; }

    public Memory<double> this[Column column] => Values[column];
}
