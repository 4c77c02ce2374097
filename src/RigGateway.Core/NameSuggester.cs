namespace RigGateway;

internal static class NameSuggester
{
    private const int MaxQuotedLength = 60;

    // Each of these has an opposite that is spelt much like it, or turns the word beside it into one.
    private static readonly string[] WordsWithOpposites =
        ["start", "stop", "end", "on", "off", "no", "min", "max", "high", "low", "in", "out", "inflow", "outflow"];

    /// <summary>
    /// The known word that was probably meant. Null if none is near, or if the nearest is its opposite.
    /// </summary>
    public static string? FindNearest(string word, IEnumerable<string> known)
    {
        var input = TruncateText(word).ToLowerInvariant();
        var wordsWithOpposites = SplitWords(input).Intersect(WordsWithOpposites).ToList();
        return (from candidate in known
                let lower = candidate.ToLowerInvariant()
                let distance = GetEditDistance(input, lower)
                where distance <= Math.Max(1, SplitWords(input).Sum(part => part.Length) / 3)
                    || SplitWords(input) is [_, ..] parts && !parts.Except(SplitWords(lower)).Any()
                where !wordsWithOpposites.Except(SplitWords(lower)).Any()
                orderby distance
                select candidate).FirstOrDefault();
    }

    /// <summary>A sentence to append to an error, with its leading space; null if no known word is near.</summary>
    public static Message? GetHint(string word, IEnumerable<string> known) =>
        FindNearest(word, known) is { } nearest ? " " + InputMessages.DidYouMean(nearest) : null;

    /// <summary>Makes a user's text fit in a one-line message.</summary>
    public static string TruncateText(string text, int maxLength = MaxQuotedLength) =>
        string.Concat(
            text.EnumerateRunes().Take(maxLength)
                .Select(rune => System.Text.Rune.IsControl(rune) ? " " : rune.ToString()))
        + (text.EnumerateRunes().Skip(maxLength).Any() ? "…" : "");

    private static string[] SplitWords(string word) =>
        word.Split(['-', '_', ' '], StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Counts insertions, deletions, substitutions and adjacent transpositions.</summary>
    private static int GetEditDistance(string from, string to)
    {
        var distances = new int[from.Length + 1, to.Length + 1];
        for (var i = 0; i <= from.Length; i++)
        {
            for (var j = 0; j <= to.Length; j++)
            {
                distances[i, j] = i == 0 || j == 0 ? i + j : Math.Min(
                    distances[i - 1, j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1),
                    Math.Min(distances[i - 1, j], distances[i, j - 1]) + 1);
                if (i > 1 && j > 1 && (from[i - 1], from[i - 2]) == (to[j - 2], to[j - 1]))
                {
                    distances[i, j] = Math.Min(distances[i, j], distances[i - 2, j - 2] + 1);
                }
            }
        }

        return distances[from.Length, to.Length];
    }
}
