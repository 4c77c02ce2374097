namespace RigGateway.Files.Tables;

/// <summary>Named columns of numbers in a user's file. Opening one reads only its heading.</summary>
internal abstract class Table : IDisposable
{
    public abstract Message Name { get; }

    /// <summary>The name of its file, followed by that of its sheet if the workbook has several.</summary>
    public abstract string SourceName { get; }

    public abstract IReadOnlyList<Column> Columns { get; }

    public abstract TableHeader Heading { get; }

    public static Table Open(string path) => FromFile(InputFile.Open(path));

    /// <summary>Takes ownership of <paramref name="file"/>.</summary>
    /// <param name="inputPaths">The paths that were given with it, among which a header's signal files may be.</param>
    /// <param name="sheet">For a workbook, the name or number of the sheet to read.</param>
    public static Table FromFile(InputFile file, IReadOnlyList<string>? inputPaths = null, string? sheet = null)
    {
        try
        {
            return file.IsMatFile ? throw CreateMatFileError(file.Name)
                : file.IsEdf ? new ChannelTable(file, EdfHeader.ReadChannels(file))
                : WfdbHeader.IsHeader(file.Name)
                    ? new ChannelTable(file, WfdbHeader.ReadChannels(file, inputPaths ?? []))
                : new RowTable(file, sheet);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>Reads the whole of some columns, in time and memory proportional to their length.</summary>
    public abstract TableData ReadColumns(
        IEnumerable<Column> columns, Action<double>? progress = null, CancellationToken cancellation = default);

    public abstract void Dispose();

    private static ValidationException CreateMatFileError(string name) => new("mat-file", TableMessages.MatFile(name));
}
