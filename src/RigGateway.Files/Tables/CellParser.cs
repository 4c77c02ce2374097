using System.Globalization;
using System.Text.RegularExpressions;

namespace RigGateway.Files.Tables;

internal static partial class CellParser
{
    private const int MaxNumberLength = 64;

    /// <summary>The cell's finite value, or NaN.</summary>
    public static double Parse(ReadOnlySpan<char> text, NumberStyle style)
    {
        if (style.IsClock)
        {
            return ClockTime.ParseSeconds(text);
        }

        if (text.EndsWith(style.Suffix, StringComparison.Ordinal))
        {
            text = text[..^style.Suffix.Length].TrimEnd();
        }

        if (!double.TryParse(text, NumberStyles.Float, NumberParser.GetFormat(style.DecimalComma), out var value))
        {
            value = text.Length is 0 or > MaxNumberLength ? double.NaN
                : ParseTyped(text.ToString(), style.DecimalComma);
        }

        return double.IsFinite(value) ? value : double.NaN;
    }

    public static bool IsNumber(string text)
    {
        if (text.Length is 0 or > MaxNumberLength)
        {
            return false;
        }

        // Most cells are plain numbers, which need no regular expression.
        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            ? double.IsFinite(value)
            : text.Any(char.IsDigit) && double.IsFinite(
                Parse(text, new NumberStyle(GetDecimalMark(text) == ',', GetUnitSuffix(text), text.Contains(':'))));
    }

    /// <summary>Whether the cell is empty, or is one of the usual ways to say that a value is missing.</summary>
    public static bool IsMissing(ReadOnlySpan<char> text) => text.IsEmpty || Missing.IsMatch(text);

    /// <summary>The unit that follows the number, as in <c>12 kPa</c>, or empty.</summary>
    public static string GetUnitSuffix(string text) =>
        text.AsSpan().ContainsAnyExceptInRange(' ', '9') && Trailer.Match(text) is { Success: true, Value: var unit }
        && Unit.FindUnit(unit) is not null
            ? unit
            : "";

    /// <summary>The number's decimal mark, or null if it has none or, like 1,234, can be read in two ways.</summary>
    public static char? GetDecimalMark(string text)
    {
        var last = text.AsSpan().LastIndexOfAny('.', ',');
        if (last < 0 || Ambiguous.IsMatch(text))
        {
            return null;
        }

        var repeated = text.IndexOf(text[last]) < last;
        return text[last] == ',' != repeated ? ',' : '.';
    }

    public static string TruncateText(string text) => NameSuggester.TruncateText(text, maxLength: 40);

    /// <summary>Reads grouped digits, full-width digits, and the minus signs of typesetters and accountants.</summary>
    private static double ParseTyped(string text, bool decimalComma)
    {
        text = string.Concat(text.Select(character => character switch
        {
            '−' or '–' => '-',
            >= '！' and <= '～' => (char)(character - '！' + '!'),
            _ => character,
        }));
        var comma = GetDecimalMark(text) is { } mark ? mark == ',' : decimalComma;
        var plain = (comma ? GroupMarkBeforeComma : GroupMarkBeforePoint).Replace(text, "");
        const NumberStyles Typed = NumberStyles.Float | NumberStyles.AllowParentheses | NumberStyles.AllowTrailingSign;
        return double.TryParse(plain, Typed, NumberParser.GetFormat(comma), out var value) ? value : double.NaN;
    }

    [GeneratedRegex(@"(?<=^[-+(]?[1-9]\d{0,2}(\D\d{3})*)[,'’\u00A0\u202F](?=\d{3}(\D|$))")]
    private static partial Regex GroupMarkBeforePoint { get; }

    [GeneratedRegex(@"(?<=^[-+(]?[1-9]\d{0,2}(\D\d{3})*)[.'’\u00A0\u202F](?=\d{3}(\D|$))")]
    private static partial Regex GroupMarkBeforeComma { get; }

    [GeneratedRegex(@"^[-+(−]?[1-9]\d{0,2}[.,]\d{3}([^\d.,eE]|$)")]
    private static partial Regex Ambiguous { get; }

    [GeneratedRegex(@"(?<=\d\s*)[\p{L}-[eE]].*$")]
    private static partial Regex Trailer { get; }

    [GeneratedRegex(
        @"^([-+]?(nan|inf|infinity|∞)|n/?a|null|none|[-–—?*.]+|#[\w/¡¿]+[!?]|#n/[ad])$", RegexOptions.IgnoreCase)]
    private static partial Regex Missing { get; }
}
