using System.Text;

namespace RigGateway.Host.Practice;

/// <summary>
/// Unicode's normalisation forms D and C (UAX #15). With InvariantGlobalization, <c>string.Normalize</c> returns its
/// argument unchanged.
/// </summary>
internal static class UnicodeNormalizer
{
    // Hangul syllables are composed arithmetically from a leading consonant, a vowel and a trailing consonant.
    private const int SyllableBase = 0xAC00, LeadingBase = 0x1100, VowelBase = 0x1161, TrailingBase = 0x11A7;
    private const int LeadingCount = 19, VowelCount = 21, TrailingCount = 28;
    private const int SyllableCount = LeadingCount * VowelCount * TrailingCount;

    private static readonly Dictionary<int, int[]> Decompositions =
        ParseTable(UnicodeTable.Decompositions).ToDictionary(row => row.Values[0], row => row.Values[1..]);

    private static readonly Dictionary<(int, int), int> Compositions = ParseTable(UnicodeTable.Decompositions)
        .Where(row => !row.IsExcluded).ToDictionary(row => (row.Values[1], row.Values[2]), row => row.Values[0]);

    private static readonly Dictionary<int, int> CombiningClasses =
        ParseTable(UnicodeTable.CombiningClasses).ToDictionary(row => row.Values[0], row => row.Values[1]);

    public static string ToFormD(string text) => CreateString(GetDecomposedCodePoints(text));

    public static string ToFormC(string text)
    {
        List<int> result = [];
        var starterIndex = -1;
        foreach (var codePoint in GetDecomposedCodePoints(text))
        {
            var combiningClass = CombiningClasses.GetValueOrDefault(codePoint);
            var isBlocked = starterIndex < 0
                || (starterIndex < result.Count - 1 && CombiningClasses[result[^1]] >= combiningClass);
            if (!isBlocked && FindComposite(result[starterIndex], codePoint) is { } composite)
            {
                result[starterIndex] = composite;
                continue;
            }

            starterIndex = combiningClass == 0 ? result.Count : starterIndex;
            result.Add(codePoint);
        }

        return CreateString(result);
    }

    private static List<int> GetDecomposedCodePoints(string text)
    {
        List<int> result = [];
        foreach (var codePoint in text.EnumerateRunes().SelectMany(rune => DecomposeCodePoint(rune.Value)))
        {
            // A combining mark goes before those of a higher class.
            var (index, combiningClass) = (result.Count, CombiningClasses.GetValueOrDefault(codePoint));
            while (combiningClass > 0 && index > 0
                && CombiningClasses.GetValueOrDefault(result[index - 1]) > combiningClass)
            {
                index--;
            }

            result.Insert(index, codePoint);
        }

        return result;
    }

    private static IEnumerable<int> DecomposeCodePoint(int codePoint)
    {
        if (codePoint - SyllableBase is >= 0 and < SyllableCount and var syllable)
        {
            int[] parts =
            [
                LeadingBase + syllable / TrailingCount / VowelCount, VowelBase + syllable / TrailingCount % VowelCount,
                TrailingBase + syllable % TrailingCount,
            ];
            return parts[2] == TrailingBase ? parts[..2] : parts;
        }

        return Decompositions.TryGetValue(codePoint, out var mapping)
            ? mapping.SelectMany(DecomposeCodePoint)
            : [codePoint];
    }

    private static int? FindComposite(int first, int second)
    {
        if (first - LeadingBase is >= 0 and < LeadingCount && second - VowelBase is >= 0 and < VowelCount)
        {
            return SyllableBase + ((first - LeadingBase) * VowelCount + second - VowelBase) * TrailingCount;
        }

        if (first - SyllableBase is >= 0 and < SyllableCount && (first - SyllableBase) % TrailingCount == 0
            && second - TrailingBase is > 0 and < TrailingCount)
        {
            return first + second - TrailingBase;
        }

        return Compositions.TryGetValue((first, second), out var composite) ? composite : null;
    }

    private static string CreateString(List<int> codePoints) =>
        string.Concat(codePoints.Select(codePoint => new Rune(codePoint).ToString()));

    private static IEnumerable<(int[] Values, bool IsExcluded)> ParseTable(string table) =>
        table.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Select(row =>
            (Array.ConvertAll(row.Split('=', '>', '+'), hex => Convert.ToInt32(hex, 16)), row.Contains('>')));
}
