using System.Globalization;
using System.Text.RegularExpressions;

namespace RigGateway.Files.Tables;

/// <summary>
/// Reads <c>12:12:15.591</c> or <c>12:15,591</c>, bare or in brackets, with AM, PM or an offset after it, and with
/// <c>::</c> or a fourth colon before the milliseconds. A date on either side is left to <see cref="DatedClock"/>.
/// </summary>
internal static partial class ClockTime
{
    public const double Hour = 3600;
    public const double Day = 24 * Hour;

    private const string Date = "[0-9]{1,4}[-/. ]([0-9]{1,2}|[a-z]{3})[-/. ][0-9]{1,4}";

    /// <summary>The seconds since midnight, or NaN.</summary>
    public static double ParseSeconds(ReadOnlySpan<char> text)
    {
        text = text is ['[' or '(' or '\'', .. var enclosed, ']' or ')' or '\''] ? enclosed.Trim() : text;
        if (!Pattern.IsMatch(text))
        {
            return double.NaN;
        }

        text = text[(text[..text.IndexOf(':')].LastIndexOfAnyExceptInRange('0', '9') + 1)..];
        var seconds = ReadDigits(ref text);
        for (var colons = 0; colons < 2 && text is [':', not ':', ..]; colons++)
        {
            text = text[1..];
            seconds = seconds * 60 + ReadDigits(ref text);
        }

        if (text is ['.' or ',', .. var fraction])
        {
            text = fraction;
            seconds += ReadDigits(ref text) / Math.Pow(10, fraction.Length - text.Length);
        }
        else if (text is [':', ..])
        {
            text = text.TrimStart(':');
            seconds += ReadDigits(ref text) / 1000;
        }

        return text.TrimStart() switch
        {
            ['a' or 'A', ..] => seconds % (Day / 2),
            ['p' or 'P', ..] => seconds % (Day / 2) + Day / 2,
            [('+' or '-') and var sign, .. var offset] => seconds - (sign == '+' ? 1 : -1) * ParseOffset(offset),
            _ => seconds,
        };
    }

    private static double ParseOffset(ReadOnlySpan<char> text) =>
        int.Parse(text[..2]) * Hour + int.Parse(text[2..].TrimStart(':')[..2]) * 60;

    private static double ReadDigits(ref ReadOnlySpan<char> text)
    {
        var count = text.IndexOfAnyExceptInRange('0', '9') is >= 0 and var end ? end : text.Length;
        var value = double.Parse(text[..count], NumberStyles.None);
        text = text[count..];
        return value;
    }

    [GeneratedRegex(
        $@"^(([a-z]{{3}},? )?{Date}/?,?[T_ ]+|([a-z]{{3,9}} ){{1,2}}[0-9]{{1,2}},? ([0-9]{{4}},? )?)?"
        + @"[0-9]{1,4}((:[0-5]?[0-9]){1,2}([.,][0-9]{1,24})?|(:[0-5]?[0-9]){2}(::[0-9]{1,3}|:[0-9]{3}))"
        + $@"\s?([ap]\.? ?m\.?|Z|UTC|[-+][0-9]{{2}}:?[0-9]{{2}})?( +{Date})?\z",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex Pattern { get; }
}
