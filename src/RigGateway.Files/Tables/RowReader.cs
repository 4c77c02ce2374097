namespace RigGateway.Files.Tables;

internal abstract class RowReader : IDisposable
{
    /// <summary>The current row's number as an editor shows it.</summary>
    public int Line { get; protected set; }

    public abstract int Width { get; }

    /// <summary>The fraction of the file that has been read.</summary>
    public abstract double Progress { get; }

    public abstract bool ReadNext();

    public abstract void Reset();

    /// <summary>A cell without its padding and quotes. It is empty beyond the end of the row.</summary>
    public abstract ReadOnlySpan<char> GetText(int index);

    public virtual double GetNumber(int index, NumberStyle style) => CellParser.Parse(GetText(index), style);

    public string[] GetCells() => [.. Enumerable.Range(0, Width).Select(index => GetText(index).ToString())];

    /// <summary>The first rows, from which the layout is detected.</summary>
    public List<string[]> ReadHead()
    {
        const int MaxCellCount = 50_000;
        Reset();
        var rows = new List<string[]>();
        for (var cells = 0; rows.Count < FileLimits.MaxHeadLines && cells < MaxCellCount && ReadNext(); cells += Width)
        {
            rows.Add(GetCells());
        }

        return rows;
    }

    public abstract void Dispose();
}
