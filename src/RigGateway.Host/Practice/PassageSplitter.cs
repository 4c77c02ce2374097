using System.Text.RegularExpressions;

namespace RigGateway.Host.Practice;

/// <summary>A line of the practice's text, with the indented lines that continue it.</summary>
internal sealed record SourceLine(int Number, string Text)
{
    /// <summary>Prefixes an error's message with its line and the file's name.</summary>
    public static ValidationException CreateLocatedError(ValidationError error) =>
        new(error with { Message = PracticeMessages.OnLine(error.Line, PracticeFile.Name, error.Message) });

    public ValidationException CreateError(string code, Message problem) =>
        new(new ValidationError(code, problem) { Line = Number });

    public InputValue CreateValue(string name, string text) => new(name, text, name) { Line = Number };
}

internal static partial class PassageSplitter
{
    [GeneratedRegex(@"^(?:[-+*]|\d+\.)\s+")]
    public static partial Regex BulletPattern { get; }

    public static IEnumerable<IReadOnlyList<SourceLine>> SplitPassages(string text)
    {
        var (lines, lastIndent) = (new List<SourceLine>(), 0);
        foreach (var (index, raw) in text.ReplaceLineEndings("\n").Split('\n').Append("").Index())
        {
            var line = new SourceLine(index + 1, raw.Trim());
            if (raw.Any(character => char.IsControl(character) && character != '\t'))
            {
                throw line.CreateError("not-text", PracticeMessages.NotText);
            }

            if (line.Text.StartsWith("//", StringComparison.Ordinal))
            {
                continue;
            }

            if (lines.Count > 0 && IsPassageBoundary(lines[0].Text, line.Text))
            {
                yield return lines;
                lines = [];
            }

            var indent = raw.Length - raw.TrimStart().Length;
            if (lines is [.., { Text: not ['[', ..] } last] && indent > lastIndent && !BulletPattern.IsMatch(line.Text))
            {
                lines[^1] = last with { Text = $"{last.Text} {line.Text}" };
            }
            else if (line.Text != "")
            {
                lines.Add(line);
                lastIndent = indent;
            }
        }
    }

    private static bool IsPassageBoundary(string first, string next) =>
        next is "" or ['#' or '[', ..]
        || first is ['#', ..]
        || (first is not ['[', ..] && !BulletPattern.IsMatch(first) && BulletPattern.IsMatch(next));
}
