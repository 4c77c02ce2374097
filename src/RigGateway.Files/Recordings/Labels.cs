namespace RigGateway.Files.Recordings;

internal static class Labels
{
    public const int MaxNameLength = ApiLimits.CmdRecord.Name.MaxLength;
    public const int MaxMarkLength = ApiLimits.CmdMark.Text.MaxLength;
    public const int MaxNotesLength = ApiLimits.Recordings.Notes.MaxLength;

    /// <summary>The text without line breaks and padding, or null if nothing else is left.</summary>
    public static string? NormalizeText(string? text) =>
        string.Concat((text ?? "").Select(character => char.IsControl(character) ? ' ' : character)).Trim() is not ""
            and var normalized
            ? normalized
            : null;

    public static Message? NormalizeMessage(Message? text) =>
        text is VerbatimMessage verbatim ? NormalizeText(verbatim.Text) : text;

    /// <summary>Normalizes multi-line text. The result is empty if nothing is left.</summary>
    public static string NormalizeLines(string text) =>
        string.Join('\n', text.ReplaceLineEndings("\n").Split('\n').Select(NormalizeText)).Trim();

    /// <summary>A file name that is valid on any system. The id distinguishes recordings with the same name.</summary>
    public static string CreateFileName(string name, string id)
    {
        var words = string.Concat(name.Take(50).Select(character => char.IsLetterOrDigit(character) ? character : ' '));
        return string.Join('-', [.. words.Split(' ', StringSplitOptions.RemoveEmptyEntries), id]);
    }
}
