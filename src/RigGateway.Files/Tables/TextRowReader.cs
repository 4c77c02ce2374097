using System.Buffers;
using System.Text;

namespace RigGateway.Files.Tables;

/// <summary>Splits text into rows and cells, with any line end, and without allocating for each.</summary>
internal sealed class TextRowReader(InputFile file) : RowReader
{
    /// <summary>As a separator, any run of spaces and tabs.</summary>
    public const char Blanks = ' ';

    private const int MaxQuotedLength = 1000;

    private readonly Encoding _encoding = TextFile.DetectEncoding(file);
    private readonly char[] _buffer = new char[4 * FileLimits.MaxLineLength];
    private readonly List<Range> _cells = [];
    private SearchValues<char> _cellEnds = SearchValues.Create("\r\n");
    private StreamReader _reader = StreamReader.Null;
    private List<string>? _headLines;
    private int _next;
    private int _end;
    private bool _stampedWords;

    /// <summary>Takes effect at the next <see cref="Reset"/>.</summary>
    public char Separator { get; set; } = '\t';

    /// <summary>Whether lines begin with an <see cref="ArrivalTimestamp"/>, which is then their first cell.</summary>
    public bool HasTimestamps { get; set; }

    public override int Width => _cells.Count;

    public override double Progress => (double)file.Stream.Position / file.Stream.Length;

    public override void Reset()
    {
        file.Stream.Position = 0;
        _reader = new StreamReader(
            file.Stream, _encoding, detectEncodingFromByteOrderMarks: true, 1 << 14, leaveOpen: true);
        _cellEnds = SearchValues.Create(Separator == Blanks ? " \t\r\n" : $"{Separator}\r\n");
        (_next, _end, Line) = (0, 0, 0);
    }

    public override bool ReadNext()
    {
        RefillBuffer();
        var text = _buffer.AsSpan(0, Math.Min(_end, _next + FileLimits.MaxLineLength));
        if (_next == _end || !text[_next..].ContainsAnyExcept('\0'))
        {
            return false;
        }

        Line++;
        _cells.Clear();
        _stampedWords = false;
        var (clock, stamp) = HasTimestamps ? ArrivalTimestamp.MeasurePrefix(text[_next..]) : default;
        if (stamp > 0)
        {
            _cells.Add(_next..(_next + clock));
        }

        var position = _next + stamp - 1;
        do
        {
            position = ReadCell(text, position + 1);
        }
        while (position < text.Length && text[position] is not ('\r' or '\n'));

        if (position == text.Length && position < _end && text[^1] != '\0')
        {
            throw new ValidationException(
                "line-too-long", TableMessages.LineTooLong(Line, file.Name, FileLimits.MaxLineLength));
        }

        // A line of text is a header, so its timestamp is no sample's. A line with no timestamp was truncated.
        _stampedWords = stamp > 0 && GetText(1) is [var first, ..] && !char.IsAsciiDigit(first)
            && !CellParser.IsMissing(GetText(1)) && !GetCells().Skip(1).Any(CellParser.IsNumber);
        if (HasTimestamps && stamp == 0 && CellParser.IsNumber(GetText(Width - 1).ToString()))
        {
            _cells.Clear();
        }

        _next = Math.Min(text.Length, position + (text[position..] is ['\r', '\n', ..] ? 2 : 1));
        return true;
    }

    public override ReadOnlySpan<char> GetText(int index)
    {
        var text = index < _cells.Count ? _buffer.AsSpan(_cells[index]).Trim().Trim('\uFEFF') : [];
        return _stampedWords && index == 0 ? ArrivalTimestamp.Name
            : text is ['"', .., '"'] or ['\'', .., '\''] ? text[1..^1].Trim()
            : text;
    }

    /// <summary>The first lines that are not empty. It leaves each line as a single cell.</summary>
    public List<string> ReadLines()
    {
        (Separator, HasTimestamps) = ('\n', false);
        if (_headLines is null)
        {
            _headLines = [];
            Reset();
            while (_headLines.Count < FileLimits.MaxHeadLines && Line < 2 * FileLimits.MaxHeadLines && ReadNext())
            {
                _headLines.AddRange(GetText(0).IsEmpty ? [] : [GetText(0).ToString()]);
            }
        }

        return _headLines;
    }

    public override void Dispose() => _reader.Dispose();

    /// <summary>Records the cell that begins at <paramref name="position"/>, and returns its end.</summary>
    private int ReadCell(ReadOnlySpan<char> text, int position)
    {
        while (position < text.Length && (text[position] == ' ' || (text[position] == '\t' && Separator != '\t')))
        {
            position++;
        }

        var start = position;
        position += Separator == Blanks && text[position..] is ['[' or '\'', ..] ? GetEnclosedLength(text[position..])
            : 0;
        position += GetQuotedLength(text[position..]);
        position = text[position..].IndexOfAny(_cellEnds) is >= 0 and var length ? position + length : text.Length;
        _cells.Add(start..position);
        return position;
    }

    /// <summary>
    /// The length of the quoted text at the start, or 0. A quote that is never closed is just a letter.
    /// </summary>
    private static int GetQuotedLength(ReadOnlySpan<char> text)
    {
        var length = 0;
        while (text[length..] is ['"', .. var rest] && rest.IndexOf('"') is >= 0 and < MaxQuotedLength and var close)
        {
            length += close + 2;
        }

        return length;
    }

    /// <summary>The length of a clock time or a name in brackets or single quotes, which may hold blanks.</summary>
    private static int GetEnclosedLength(ReadOnlySpan<char> text) =>
        text[1..Math.Min(text.Length, 40)].IndexOfAny("]'\r\n") + 1 is > 0 and var close
        && text[close] is ']' or '\'' && (text[0] == '\'' || text[..close].Contains(':'))
            ? close + 1
            : 0;

    /// <summary>Keeps more than the longest line in the buffer, so that no line is ever split.</summary>
    private void RefillBuffer()
    {
        if (_end - _next <= FileLimits.MaxLineLength && !_reader.EndOfStream)
        {
            _buffer.AsSpan(_next.._end).CopyTo(_buffer);
            (_next, _end) = (0, _end - _next);
            _end += _reader.ReadBlock(_buffer.AsSpan(_end));
        }
    }
}
