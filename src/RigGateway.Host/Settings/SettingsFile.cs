using System.Text.RegularExpressions;

namespace RigGateway.Host.Settings;

internal sealed record SettingsDocument(IReadOnlyList<InputValue> Values, IReadOnlyList<SettingsSection> Sections)
{
    public static SettingsDocument Empty { get; } = new([], []);
}

/// <summary>
/// The settings file: lines of <c>key = value</c>, with comments after <c>#</c>, and a section for a board or a
/// channel. A setting of the whole gateway may appear anywhere, since no section has a key of the same name.
/// </summary>
internal static partial class SettingsFile
{
    public const int Version = 1;
    private const int MaxCharacters = 65_536;

    /// <summary>A file with every setting described, and commented out at its default.</summary>
    public static string Template =>
        $"# RigGateway's settings. To change one, remove the # before it.\nversion = {Version}\n"
        + string.Concat(
            SettingsTable.All.Select(setting =>
                $"\n# {setting.Description}.\n{$"#{setting.Key} = {setting.Default}".TrimEnd()}\n"))
        + "\n# Other boards and channels are sections, as here; the manual's page on other rigs has their keys.\n"
        + "# [channel distal]\n# board = pressure\n# field = 2\n# quantity = pressure\n";

    public static SettingsDocument ReadFile(string path) => Parse(ReadText(path), path);

    public static string ReadText(string path)
    {
        var text = new char[MaxCharacters + 1];
        try
        {
            using var reader = new StreamReader(path);
            var length = reader.ReadBlock(text);
            return length switch
            {
                // Treating it as the defaults would silently discard the rig's safety limits.
                0 => throw new ValidationException(
                    "empty-file", SettingsMessages.EmptyFile(path, SettingsMessages.RestoreFile)),
                > MaxCharacters => throw new ValidationException(
                    "file-too-large", SettingsMessages.FileTooLarge(path, MaxCharacters)),
                _ => new string(text, 0, length),
            };
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new ValidationException("cannot-open", SettingsMessages.CannotOpen(path, error.Message));
        }
    }

    public static SettingsDocument Parse(string text, Message path)
    {
        var (values, sections) = (new List<InputValue>(), new List<SettingsSection>());
        foreach (var (index, line) in text.ReplaceLineEndings("\n").Split('\n', StringSplitOptions.TrimEntries).Index())
        {
            if (line is "" or ['#', ..])
            {
                continue;
            }

            var location = SettingsMessages.Location(index + 1, path);
            if (line[0] == '[')
            {
                sections.Add(ParseSection(line, location, sections));
                continue;
            }

            if (GetAssignmentPattern().Match(line) is not { Success: true, Groups: var parts } || line.Contains('\0'))
            {
                throw new ValidationException("not-a-setting", line.Contains('\0')
                    ? SettingsMessages.DamagedLine(location, SettingsMessages.RestoreFile)
                    : SettingsMessages.NotASetting(location));
            }

            var key = NormalizeKey(parts);
            var value = new InputValue(
                key, parts["value"].Value, SettingsMessages.AtLocation(NameSuggester.TruncateText(key), location))
            { Line = index + 1 };
            if (key == "version" && value.GetInt32(1, int.MaxValue) > Version)
            {
                throw new ValidationException("newer-format", SettingsMessages.NewerFormat(path, value.Text));
            }

            var target = key == "version" || SettingsTable.All.Any(setting => setting.Key == key)
                ? values
                : sections.LastOrDefault()?.Values ?? values;
            target.Add(target.Find(existing => existing.Name == key) is { } first
                ? throw new ValidationException("given-twice", SettingsMessages.SetAgain(first.Origin, index + 1))
                : value);
        }

        return new SettingsDocument(values.FindAll(value => value.Name != "version"), sections);
    }

    /// <summary>
    /// Returns the text with a key set: on its existing line, else replacing its commented default, else appended.
    /// </summary>
    public static string SetValue(string text, string key, string value)
    {
        var lines = text.ReplaceLineEndings("\n").TrimEnd('\n').Split('\n').ToList();
        var target = lines.FindIndex(line => NormalizeKey(GetAssignmentPattern().Match(line.Trim()).Groups) == key);
        var index = target >= 0 ? target
            : lines.FindIndex(line => line.StartsWith($"#{key} =", StringComparison.Ordinal));
        if (index >= 0)
        {
            lines[index] = FormatLine(key, value);
        }
        else
        {
            lines.Add(FormatLine(key, value));
        }

        return string.Join('\n', lines) + '\n';
    }

    /// <summary>The simplest line that parses to this value.</summary>
    private static string FormatLine(string key, string value)
    {
        if (value.Any(char.IsControl) || value.ReplaceLineEndings("") != value)
        {
            throw new ValidationException("wrong-value", SettingsMessages.MultiLineValue(key));
        }

        string[] candidates = [value, $"\"{value}\"", $"'{value}'"];
        return candidates.Select(candidate => $"{key} = {candidate}".TrimEnd())
                .FirstOrDefault(line => GetAssignmentPattern().Match(line).Groups["value"].Value == value)
            ?? throw new ValidationException("wrong-value", SettingsMessages.UnquotableValue(key));
    }

    private static SettingsSection ParseSection(string line, Message location, List<SettingsSection> previous)
    {
        var parts = GetHeadingPattern().Match(line).Groups;
        var (type, name) = (parts["type"].Value.ToLowerInvariant(), parts["name"].Value);
        if (type is not (SettingsSection.Board or SettingsSection.Channel))
        {
            var hint = NameSuggester.FindNearest(type, [SettingsSection.Board, SettingsSection.Channel]) is { } nearest
                ? " " + InputMessages.DidYouMean($"[{nearest} NAME]")
                : null;
            throw new ValidationException("not-a-section", SettingsMessages.NotASection(location, hint));
        }

        if (!Channel.IsValidName(name) || name is "none" or "unknown")
        {
            throw new ValidationException(
                "wrong-value",
                SettingsMessages.BadSectionName(NameSuggester.TruncateText(name), location, Channel.MaxNameLength));
        }

        return previous.Find(existing => existing.Type == type && existing.Name == name) is { } first
            ? throw new ValidationException("given-twice", SettingsMessages.RepeatedSection(first.Origin, location))
            : new SettingsSection(type, name, location, []);
    }

    private static string NormalizeKey(GroupCollection parts) =>
        parts["key"].Value.ToLowerInvariant().Replace('-', '_');

    // A # starts a comment only after whitespace, so that a password can contain one. Quotes preserve whitespace.
    [GeneratedRegex(
        """^(?<key>[\w-]+)\s*=(?:\s*(?:"(?<value>[^"]*)"|'(?<value>[^']*)'|(?<value>\S.*?)))??(?:\s+#.*)?$""")]
    private static partial Regex GetAssignmentPattern();

    [GeneratedRegex(@"^\[\s*(?<type>\w+)\s*(?<name>[^\]]*?)\s*\](?:\s*#.*)?$", RegexOptions.NonBacktracking)]
    private static partial Regex GetHeadingPattern();
}
