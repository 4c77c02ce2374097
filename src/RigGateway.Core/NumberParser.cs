using System.Globalization;
using System.Text.RegularExpressions;

namespace RigGateway;

/// <summary>
/// The policy for a decimal comma: it equals a decimal point, unless it could also separate thousands, as in 1,234.
/// That is an error in a typed value. In a file, the other numbers of its column decide.
/// </summary>
internal static partial class NumberParser
{
    private static readonly NumberFormatInfo DecimalComma =
        new() { NumberDecimalSeparator = ",", NumberGroupSeparator = "." };

    [GeneratedRegex(@"^\s*[-+]?[1-9]\d{0,2},\d{3}\s*$")]
    private static partial Regex ThousandsPattern { get; }

    public static double? Parse(string text) => DescribeAmbiguity(text) is null ? ParseDecimal(text) : null;

    /// <summary>With any comma taken as the decimal mark. Null if the text is no number.</summary>
    public static double? ParseDecimal(ReadOnlySpan<char> text) =>
        double.TryParse(text, NumberStyles.Float, GetFormat(text.Contains(',')), out var value) ? value : null;

    public static NumberFormatInfo GetFormat(bool hasDecimalComma) =>
        hasDecimalComma ? DecimalComma : NumberFormatInfo.InvariantInfo;

    /// <summary>Null unless the comma could also separate thousands.</summary>
    /// <param name="max">The largest value that can be meant. Above it, only the decimal reading is possible.</param>
    public static Message? DescribeAmbiguity(string text, double max = double.PositiveInfinity) =>
        ThousandsPattern.IsMatch(text) && ParseDecimal(text.Replace(",", "")) <= max
            ? InputMessages.AmbiguousNumber(text, text.Replace(",", ""), text.Replace(',', '.'))
            : null;
}
