using System.Buffers;

namespace RigGateway;

/// <summary>
/// Parses one line as a microcontroller prints it, whether it arrives on a port or was saved in a file. Fields are
/// separated by commas, semicolons, bars, tabs or blanks. Each is a number with an optional <c>Label:</c> or
/// <c>Label=</c> before it and an optional unit after it, which covers JSON objects and Python's tuples too.
/// An instance is reused for each line, and then allocates nothing.
/// </summary>
internal sealed class NumberLine
{
    public const int MaxLabelLength = 61;
    private const int MaxUnitLength = 10;

    public static readonly SearchValues<char> LabelTerminators = SearchValues.Create(":=,;|\t");

    private static readonly SearchValues<char> WordTerminators = SearchValues.Create(":=,;|\t \u00A0}");

    private readonly List<(Range Label, Range Text, Range Unit, double Value)> _fields = [];
    private char[] _buffer = new char[256];
    private int _length;
    private int _index;

    public int Count => _fields.Count;

    /// <summary>Is equal for lines with the same count of fields, the same labels and the same units.</summary>
    public int Shape { get; private set; }

    /// <summary>Whether the fields are enclosed in brackets, as a tuple, a list or an object.</summary>
    public bool IsEnclosed { get; private set; }

    /// <summary>The text after the last field, which is no field.</summary>
    public ReadOnlySpan<char> Remainder => _buffer.AsSpan(_index, _length - _index);

    /// <summary>NaN for a missing value, and for a value that is text or a clock time.</summary>
    public double this[int index] => _fields[index].Value;

    /// <summary>Empty for a bare number.</summary>
    public ReadOnlySpan<char> GetLabel(int index) => _buffer.AsSpan(_fields[index].Label);

    public ReadOnlySpan<char> GetValueText(int index) => _buffer.AsSpan(_fields[index].Text);

    /// <summary>The unit after the number, or empty.</summary>
    public ReadOnlySpan<char> GetUnitSuffix(int index) => _buffer.AsSpan(_fields[index].Unit);

    /// <summary>The unit after the number, or else the one in brackets that ends the label, or empty.</summary>
    public ReadOnlySpan<char> GetUnit(int index) =>
        GetUnitSuffix(index) is [_, ..] suffix ? suffix
        : FindLabelUnit(GetLabel(index)) is > 0 and var start ? GetLabel(index)[(start + 1)..^1]
        : [];

    /// <summary>The label without a unit in brackets at its end.</summary>
    public ReadOnlySpan<char> GetName(int index) =>
        FindLabelUnit(GetLabel(index)) is > 0 and var start ? GetLabel(index)[..start].TrimEnd() : GetLabel(index);

    /// <summary>
    /// The index of a field given by its number from 1, or by its label or name in any case; -1 if it has none.
    /// </summary>
    public int IndexOf(string field)
    {
        if (char.IsAsciiDigit(field[0]))
        {
            return int.Parse(field) is var number && number <= Count ? number - 1 : -1;
        }

        var index = Count - 1;
        while (index >= 0 && !GetLabel(index).Equals(field, StringComparison.OrdinalIgnoreCase)
            && !GetName(index).Equals(field, StringComparison.OrdinalIgnoreCase))
        {
            index--;
        }

        return index;
    }

    /// <summary>Reads fields up to the first text that is none, which becomes the <see cref="Remainder"/>.</summary>
    public void Parse(ReadOnlySpan<char> line)
    {
        line = line.Trim();
        IsEnclosed = line is ['(', .., ')'] or ['[', .., ']'] or ['{', .., '}'];
        line = IsEnclosed ? line[1..^1].Trim() : line;
        if (line.Length > _buffer.Length)
        {
            _buffer = new char[2 * line.Length];
        }

        line.CopyTo(_buffer);
        (_length, _index, Shape) = (line.Length, 0, 0);
        _fields.Clear();

        // Where semicolons separate the fields, a comma between digits can only be a decimal one.
        var hasDecimalComma = line.Contains(';');
        for (var fieldEnd = 0; SkipSeparators() && TryReadField(hasDecimalComma, _index > fieldEnd || Count == 0);)
        {
            fieldEnd = _index;
        }
    }

    private static int FindLabelUnit(ReadOnlySpan<char> label) =>
        label is [.., ')' or ']'] ? label.LastIndexOfAny('(', '[') : -1;

    private static int GetWordLength(ReadOnlySpan<char> text) =>
        text.IndexOfAny(WordTerminators) is >= 0 and var length ? length : text.Length;

    private static bool IsMissingValue(ReadOnlySpan<char> word)
    {
        foreach (var spelling in (ReadOnlySpan<string>)["nan", "inf", "ovf", "null", "none"])
        {
            if (word.TrimStart('-').Equals(spelling, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The length of the number or clock time at the start of <paramref name="text"/>, or 0.</summary>
    private static int GetNumberLength(ReadOnlySpan<char> text, bool hasDecimalComma)
    {
        var length = text is ['-' or '+', ..] ? 1 : 0;
        if (text[length..] is not ([>= '0' and <= '9', ..] or ['.', >= '0' and <= '9', ..]))
        {
            return 0;
        }

        while (text[length..] is [(>= '0' and <= '9') or '.', ..] or [':', >= '0' and <= '9', ..]
            || (hasDecimalComma && text[length..] is [',', >= '0' and <= '9', ..]))
        {
            length++;
        }

        if (text[length..] is ['e' or 'E', >= '0' and <= '9', ..] or ['e' or 'E', '-' or '+', >= '0' and <= '9', ..])
        {
            length += 2;
            while (text[length..] is [>= '0' and <= '9', ..])
            {
                length++;
            }
        }

        return length;
    }

    private static int GetQuotedLength(ReadOnlySpan<char> text) =>
        text is [('"' or '\'') and var quote, .. var rest] && rest.IndexOf(quote) is >= 0 and var end ? end + 2 : 0;

    /// <returns>False at the end of the line.</returns>
    private bool SkipSeparators()
    {
        for (; Remainder is [var next, ..] && (char.IsWhiteSpace(next) || ",;|>}".Contains(next)); _index++)
        {
            // An empty field keeps its index, or those after it would be read as their neighbours.
            if (next is ',' or ';' && _buffer.AsSpan(0, _index).TrimEnd() is [] or [.., ',' or ';'])
            {
                AddField(default, default, default);
            }
        }

        return !Remainder.IsEmpty;
    }

    private bool TryReadField(bool hasDecimalComma, bool followsSeparator)
    {
        var start = _index;
        var label = ReadLabel();
        var hasLabel = _index > start;

        // The key of a nested object labels no value. Its members are the fields.
        if (hasLabel && Remainder is ['{', ..])
        {
            _index++;
            return true;
        }

        if ((hasLabel || followsSeparator) && ReadValue(hasDecimalComma, hasLabel) is { } value)
        {
            AddField(label, value, ReadUnit());
            return true;
        }

        _index = start;
        return false;
    }

    /// <summary>Empty, with the index unchanged, if no label comes next.</summary>
    private Range ReadLabel()
    {
        var text = Remainder;
        var quotedLength = GetQuotedLength(text);
        var wordLength = GetWordLength(text);
        if (GetNumberLength(text, hasDecimalComma: false) > 0
            || (IsMissingValue(text[..wordLength]) && text[wordLength..].TrimStart() is not [':' or '=', ..]))
        {
            return default;
        }

        var end = quotedLength + text[quotedLength..].IndexOfAny(LabelTerminators);
        if (end < Math.Max(1, quotedLength) || end > MaxLabelLength || text[end] is not (':' or '='))
        {
            return default;
        }

        var label = quotedLength > 0
            ? (_index + 1)..(_index + quotedLength - 1)
            : _index..(_index + text[..end].TrimEnd().Length);
        _index = _length - text[(end + 1)..].TrimStart().Length;
        return label;
    }

    private Range? ReadValue(bool hasDecimalComma, bool hasLabel)
    {
        var text = Remainder;
        var start = _index;
        var word = text[..GetWordLength(text)];
        if (GetNumberLength(text, hasDecimalComma) is > 0 and var length)
        {
            return start..(_index += length);
        }

        if (IsMissingValue(word) || (hasLabel && (bool.TryParse(word, out _) || text is [',' or ';', ..])))
        {
            return start..(_index += word.Length);
        }

        if (GetQuotedLength(text) is > 0 and var quotedLength && IsEnclosed)
        {
            _index += quotedLength;
            return (start + 1)..(_index - 1);
        }

        return null;
    }

    private Range ReadUnit()
    {
        var start = Remainder is [' ' or '\u00A0', ..] ? _index + 1 : _index;
        var text = _buffer.AsSpan(start, _length - start);
        var word = text[..GetWordLength(text)];
        if (word is not [var first, ..] || !(char.IsLetter(first) || first is '°' or '%')
            || word.Length > MaxUnitLength || IsMissingValue(word))
        {
            return default;
        }

        // A word before a colon or an equals sign is the next field's label.
        return text[word.Length..].TrimStart(' ') is [':' or '=', ..] ? default : start..(_index = start + word.Length);
    }

    private void AddField(Range label, Range text, Range unit)
    {
        var digits = _buffer.AsSpan(text);
        digits.Replace(',', '.');
        _fields.Add((label, text, unit, NumberParser.ParseDecimal(digits) ?? double.NaN));
        Shape = HashCode.Combine(
            Shape, string.GetHashCode(_buffer.AsSpan(label)), string.GetHashCode(_buffer.AsSpan(unit)));
    }
}
