namespace RigGateway.Files.Tables;

internal sealed class TupleRowReader : RowReader
{
    private readonly TextRowReader _lines;
    private readonly NumberLine _line = new();

    private TupleRowReader(TextRowReader lines) => _lines = lines;

    public override int Width => _line.Count;

    public override double Progress => _lines.Progress;

    /// <summary>Null unless most of the first lines are tuples of two or more values.</summary>
    public static TupleRowReader? TryCreate(TextRowReader lines)
    {
        var (rows, head) = (new TupleRowReader(lines), lines.ReadLines());
        return 2 * head.Count(line => rows.TryParseTuple(line)) > head.Count ? rows : null;
    }

    public override void Reset()
    {
        _lines.Reset();
        Line = 0;
    }

    public override bool ReadNext()
    {
        while (_lines.ReadNext())
        {
            if (TryParseTuple(_lines.GetText(0)))
            {
                Line = _lines.Line;
                return true;
            }
        }

        return false;
    }

    public override ReadOnlySpan<char> GetText(int index) => index < _line.Count ? _line.GetValueText(index) : "";

    public override void Dispose() => _lines.Dispose();

    private bool TryParseTuple(ReadOnlySpan<char> text)
    {
        _line.Parse(text);
        return _line is { IsEnclosed: true, Count: >= 2, Remainder.IsEmpty: true };
    }
}
