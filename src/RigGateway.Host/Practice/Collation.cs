using System.Globalization;
using System.Text.RegularExpressions;

namespace RigGateway.Host.Practice;

/// <summary>Compares names as a reader does. With InvariantGlobalization, .NET compares only code units.</summary>
internal static partial class Collation
{
    /// <summary>Letters with no decomposition, and Ñ, which Spanish sorts between N and O.</summary>
    private static readonly (string Letter, string Key)[] LetterKeys =
    [
        ("N\u0303", "N\uFFFF"), ("Æ", "AE"), ("Œ", "OE"), ("ß", "SS"), ("Ø", "O"), ("Ł", "L"), ("Đ", "D"), ("Ð", "D"),
        ("Ħ", "H"), ("ı", "I"),
    ];

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits { get; }

    /// <summary>Equal for texts that differ only in case, composition, apostrophe or invisible characters.</summary>
    public static string GetIdentityKey(string text) => string.Concat(UnicodeNormalizer.ToFormD(text)
        .Where(character => char.GetUnicodeCategory(character) != UnicodeCategory.Format))
        .Replace('\u2019', '\'').ToUpperInvariant();

    /// <summary>In ordinal order of these keys, accents and case only break ties, and 2 precedes 10.</summary>
    public static string GetSortKey(string text)
    {
        var letters = LetterKeys.Aggregate(GetIdentityKey(text), (key, pair) => key.Replace(pair.Letter, pair.Key));
        var unaccented = string.Concat(
            letters.Where(character => char.GetUnicodeCategory(character) != UnicodeCategory.NonSpacingMark));
        return $"{Digits.Replace(unaccented, number => number.Value.PadLeft(20, '0'))}\0{letters}\0{text}";
    }
}
