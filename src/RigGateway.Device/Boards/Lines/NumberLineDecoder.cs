using System.Text;

namespace RigGateway.Device.Boards.Lines;

/// <summary>Parses each line of a board's text, and rejects banners, debug output and noise.</summary>
internal abstract class NumberLineDecoder : TextDecoder
{
    public const int MaxFieldCount = 32;

    // Above any sensor's range, and small enough that sums stay finite.
    private const double MaxMagnitude = 1e15;

    private readonly NumberLine _line = new();

    protected abstract Reading? ReadFields(NumberLine line);

    protected sealed override Reading? DecodeLine(ReadOnlySpan<byte> line)
    {
        Span<char> text = stackalloc char[MaxLineLength];
        text = text[..Encoding.UTF8.GetChars(line, text)];
        _line.Parse(text);
        return IsValid(text) ? ReadFields(_line) : RejectLine(SensorMessages.NotNumbers);
    }

    private bool IsValid(ReadOnlySpan<char> text)
    {
        if (_line.Count is < 1 or > MaxFieldCount || text.ContainsAnyInRange('\0', '\b'))
        {
            return false;
        }

        for (var i = 0; i < _line.Count; i++)
        {
            var isMalformed = double.IsNaN(_line[i]) && _line.GetLabel(i).IsEmpty && !_line.IsEnclosed
                && _line.GetValueText(i).ContainsAnyInRange('0', '9');
            if (isMalformed || Math.Abs(_line[i]) > MaxMagnitude)
            {
                return false;
            }
        }

        // Words may follow a labelled value. Anything attached to the value itself may be a damaged digit.
        var remainder = _line.Remainder;
        return remainder.IsEmpty
            || (!_line.GetLabel(_line.Count - 1).IsEmpty && char.IsLetter(remainder[0])
                && !remainder.ContainsAnyInRange('0', '9'));
    }
}
