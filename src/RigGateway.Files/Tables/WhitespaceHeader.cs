namespace RigGateway.Files.Tables;

/// <summary>Rejoins a name such as <c>Aortic pressure (mm Hg)</c> where whitespace separates the columns.</summary>
internal static class WhitespaceHeader
{
    /// <summary>
    /// Joins the words of a row into one name for each column, or gives none if their number never fits.
    /// </summary>
    public static string[] RegroupWords(string[] row, int minCount, int maxCount)
    {
        var line = string.Join(' ', row).TrimStart('#', '%');
        var words = line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        string[][] candidates =
        [
            [.. row.Where(cell => cell is not ("" or "#" or "%"))],
            JoinWords(words, (name, word) => word[0] is '(' or '[' || HasOpenBracket(name)),
            JoinWords(words, (name, _) => HasOpenBracket(name)),
            JoinWords(words, (name, _) => name[^1] is not (')' or ']')),
            line.Split([',', ';'], StringSplitOptions.TrimEntries),
        ];
        var hasSeparateUnit = candidates[0].Any(word => word[0] is '(' or '[')
            && candidates[0].Any(word => char.IsLetter(word[0]));
        return candidates.Skip(hasSeparateUnit ? 1 : 0).FirstOrDefault(
            names => names.Length >= minCount && names.Length <= maxCount)
            ?? [];
    }

    private static bool HasOpenBracket(string name) =>
        name.AsSpan().LastIndexOfAny('(', '[') > name.AsSpan().LastIndexOfAny(')', ']');

    private static string[] JoinWords(string[] words, Func<string, string, bool> isContinuation)
    {
        var names = new List<string>();
        foreach (var word in words)
        {
            if (names.Count > 0 && isContinuation(names[^1], word))
            {
                names[^1] += $" {word}";
            }
            else
            {
                names.Add(word);
            }
        }

        return [.. names];
    }
}
