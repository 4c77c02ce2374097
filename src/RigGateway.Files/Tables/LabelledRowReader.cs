namespace RigGateway.Files.Tables;

/// <summary>
/// Makes a table of a serial plotter's lines, such as <c>Pressure:80.1,Flow:3</c> or <c>P = 80 mmHg</c>. Its first row
/// is the labels. A line joins the row before it if it repeats none of that row's labels, and other lines are skipped.
/// </summary>
internal sealed class LabelledRowReader : RowReader
{
    private const int MaxLabelCount = 64;

    private readonly NumberLine _parser = new();
    private readonly TextRowReader _lines;
    private readonly string[] _labels;
    private string[] _row = [];
    private string[]? _lookahead;

    private LabelledRowReader(TextRowReader lines, string[] labels) => (_lines, _labels) = (lines, labels);

    public override int Width => _labels.Length;

    public override double Progress => _lines.Progress;

    /// <summary>Null unless most of the first lines are values under labels that come again.</summary>
    public static LabelledRowReader? TryCreate(TextRowReader lines)
    {
        var parser = new NumberLine();
        var head = lines.ReadLines().ConvertAll(line => ParsePairs(parser, line));
        var labels = head.SelectMany(pairs => pairs).CountBy(pair => pair.Label)
            .Where(label => label.Value > 2).Select(label => label.Key).Take(MaxLabelCount).ToArray();
        var labelled = head.Count(
            pairs => pairs.Any(pair => pair.Label != ArrivalTimestamp.Name && labels.Contains(pair.Label)));
        return 2 * labelled > head.Count ? new LabelledRowReader(lines, labels) : null;
    }

    public override void Reset()
    {
        _lines.Reset();
        (_row, _lookahead, Line) = ([], null, 0);
    }

    public override bool ReadNext()
    {
        if (_row is [])
        {
            (_row, _lookahead) = (_labels, ReadNextLine());
            return true;
        }

        if (_lookahead is null)
        {
            return false;
        }

        (_row, Line) = (_lookahead, _lines.Line);
        while ((_lookahead = ReadNextLine()) is { } next && !HasRepeatedLabel(next))
        {
            _row = [.. _row.Zip(next, (existing, added) => existing == "" ? added : existing)];
        }

        return true;
    }

    public override ReadOnlySpan<char> GetText(int index) => index < _row.Length ? _row[index] : "";

    public override void Dispose() => _lines.Dispose();

    private bool HasRepeatedLabel(string[] line) => Enumerable.Range(0, Width)
        .Any(index => line[index] != "" && _row[index] != "" && _labels[index] != ArrivalTimestamp.Name);

    private string[]? ReadNextLine()
    {
        while (_lines.ReadNext())
        {
            var pairs = ParsePairs(_parser, _lines.GetText(0));
            if (pairs.Any(pair => pair.Label != ArrivalTimestamp.Name && _labels.Contains(pair.Label)))
            {
                return Array.ConvertAll(_labels, label => pairs.Find(pair => pair.Label == label).Value ?? "");
            }
        }

        return null;
    }

    /// <summary>None unless the whole line is pairs. A unit after a value becomes part of its label.</summary>
    private static List<(string Label, string Value)> ParsePairs(NumberLine parser, ReadOnlySpan<char> line)
    {
        var (clock, offset) = ArrivalTimestamp.MeasurePrefix(line);
        List<(string, string)> pairs = clock > 0 ? [(ArrivalTimestamp.Name, line[..clock].ToString())] : [];
        parser.Parse(line[offset..]);
        for (var i = 0; i < parser.Count; i++)
        {
            if (parser.GetValueText(i).IsEmpty)
            {
                continue;
            }

            if (parser.GetLabel(i) is not [var initial, ..] || !char.IsLetter(initial))
            {
                return [];
            }

            var label = parser.GetUnitSuffix(i) is [_, ..] unit
                ? $"{parser.GetLabel(i)} ({unit})"
                : parser.GetLabel(i).ToString();
            pairs.Add((label, parser.GetValueText(i).ToString()));
        }

        return parser.Remainder.ContainsAnyInRange('0', '9') ? [] : pairs;
    }
}
