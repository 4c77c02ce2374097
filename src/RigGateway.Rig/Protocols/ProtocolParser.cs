using RigGateway.Device.Pacing;
using RigGateway.Files.Recordings;

namespace RigGateway.Rig.Protocols;

/// <summary>
/// Parses a protocol's text, which docs/lessons.md describes. Any error rejects all of it, with the line number.
/// </summary>
internal sealed class ProtocolParser
{
    public const int Version = 1;
    private const int MaxRepeats = 1000, MaxNesting = 4, MaxExpandedLines = 50_000, MaxLineLength =
        1000, MaxPromptLength = 300;
    private const int MaxWarnings = 5;

    // Any other word above a column of intervals is its heading, as stored files depend on that.
    private static readonly string[] OriginalKeywords =
    [
        "hold", "ramp", "sinus", "irregular", "premature", "intervals", "repeat", "end", "prompt", "mark", "record",
        "record-stop", "name", "about", "version",
    ];

    private static readonly string[] Keywords = [.. OriginalKeywords, "sweep", "wait", "pause"];

    private readonly (int Number, string Text)[] _lines;
    private readonly ProtocolBuilder _builder;
    private readonly Func<string, string?> _readStoredText;
    private readonly Stack<(int Index, int Remaining)> _repeats = [];
    private readonly bool _isStored;
    private readonly List<Message> _warnings = [];
    private (string? Name, string? About) _heading;
    private bool _isRecording;
    private int _index;

    private ProtocolParser(string text, SafetyLimits limits, Func<string, string?> readStoredText, bool isStored) =>
        (_lines, _builder, _readStoredText, _isStored) =
            (SplitLines(text), new ProtocolBuilder(limits), readStoredText, isStored);

    /// <param name="readStoredText">
    /// Returns the text of another stored file, for <c>intervals file=</c>; null if there is none.
    /// </param>
    /// <param name="isStored">
    /// Whether the text is on the disk already. It then keeps its reading of a number such as 1,200, with a warning.
    /// </param>
    /// <exception cref="ValidationException">The message starts with the line.</exception>
    public static Protocol Parse(
        string text, SafetyLimits limits, Func<string, string?> readStoredText, bool isStored = false) =>
        new ProtocolParser(text, limits, readStoredText, isStored).Parse();

    private static (int Number, string Text)[] SplitLines(string text)
    {
        (int Number, string Text)[] lines =
        [
            .. text.TrimStart('\uFEFF').ReplaceLineEndings("\n").Split('\n', StringSplitOptions.TrimEntries)
                .Select((line, index) => (Number: index + 1, Text: line))
                .Where(line => line.Text is not ("" or ['#', ..])),
        ];

        // A column of intervals from a spreadsheet has a heading.
        var hasHeading = lines is [var first, _, ..] && !OriginalKeywords.Contains(SplitKeyword(first.Text).Keyword)
            && !first.Text.Any(char.IsDigit)
            && lines.Skip(1).All(line => ParseInterval(line.Text) is not null);
        return hasHeading ? lines[1..] : lines;
    }

    private static (string Keyword, string Arguments) SplitKeyword(string line)
    {
        var parts = line.Split((char[]?)null, 2, StringSplitOptions.TrimEntries);
        return (parts[0].ToLowerInvariant(), parts is [_, var rest] ? rest : "");
    }

    // "0,85" is a decimal comma, but "800,900" is two columns. "1,200" is 1.2 s in seconds and in milliseconds alike.
    private static double? ParseInterval(string line) =>
        line.Trim('"', ';', ',') is var cell && cell.IndexOf(',') is -1 or 1
        && NumberParser.ParseDecimal(cell) is { } interval && double.IsFinite(interval) ? interval : null;

    private static string ValidateLength(string text, int maxLength) =>
        text.Length <= maxLength
            ? text
            : throw new ValidationException("too-long", ProtocolMessages.TextTooLong(maxLength));

    private static string TrimAroundSeparator(string text, char separator) =>
        string.Join(separator, text.Split(separator, StringSplitOptions.TrimEntries));

    private Protocol Parse()
    {
        for (var lineCount = 0; _index < _lines.Length; _index++)
        {
            var (number, text) = _lines[_index];
            try
            {
                if (++lineCount > MaxExpandedLines)
                {
                    throw new ValidationException("too-many-lines", ProtocolMessages.TooManyLines(MaxExpandedLines));
                }

                ParseLine(number, text);
            }
            catch (ValidationException error)
            {
                throw new ValidationException(error.Error.WithLine(number));
            }
        }

        return _repeats.TryPeek(out var open)
            ? throw new ValidationException(
                new ValidationError("repeat-without-end", ProtocolMessages.RepeatWithoutEnd)
                .WithLine(_lines[open.Index].Number))
            : _builder.BuildProtocol(_heading.Name, _heading.About) with
            {
                Warning = _warnings is [] ? null : Message.Join(" ", _warnings.Distinct().Take(MaxWarnings)),
            };
    }

    /// <summary>The <c>name=value</c> pairs after a step's word.</summary>
    private IEnumerable<InputValue> ParsePairs(int line, string text) =>
        from pair in TrimAroundSeparator(text, '=').Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
        select pair.Split('=') is [{ Length: > 0 } name, { Length: > 0 } value]
            ? new InputValue(name.ToLowerInvariant(), value, name.ToLowerInvariant())
            {
                OnAmbiguousNumber = _isStored ? warning => _warnings.Add(ProtocolMessages.LineWarning(line, warning))
                : null
            }
            : throw new ValidationException(
                "not-name-and-value", ProtocolMessages.NotAPair(NameSuggester.TruncateText(pair)));

    private InputValues ParseValues(int line, string text) => new(ParsePairs(line, text), ProtocolMessages.ThisStep);

    private void ParseLine(int number, string line)
    {
        var (keyword, rest) = SplitKeyword(ValidateLength(line, MaxLineLength));
        var values = rest.Split('#')[0].Trim();
        switch (keyword)
        {
            case "hold" or "ramp" or "sinus" or "irregular" or "premature":
                _builder.AddCue(number, CueKind.Step, NameSuggester.TruncateText($"{keyword} {values}"));
                _builder.AddStep(number, keyword, ParseValues(number, values));
                break;
            case "sweep":
                AddSweep(number, values);
                break;
            case "pause":
                _builder.AddCue(number, CueKind.Step, NameSuggester.TruncateText($"{keyword} {values}"));
                _builder.AddPause(ParseValues(number, values));
                break;
            case "wait":
                _builder.AddCue(number, CueKind.Step, keyword);
                _builder.AddWait(ValidateLength(rest, MaxPromptLength));
                break;
            case "intervals":
                _builder.AddCue(number, CueKind.Step, NameSuggester.TruncateText($"{keyword} {values}"));
                AddFile(ParseValues(number, values));
                break;
            case "repeat":
                BeginRepeat(values);
                break;
            case "end" when values == "":
                EndRepeat();
                break;
            case "prompt":
                _builder.AddCue(number, CueKind.Prompt, ValidateLength(rest, MaxPromptLength));
                break;
            case "mark":
                _builder.AddCue(number, CueKind.Mark, ValidateLength(rest, Labels.MaxMarkLength));
                break;
            case "record" when _isRecording:
                throw new ValidationException("recording", ProtocolMessages.AlreadyRecording);
            case "record-stop" when !_isRecording:
                throw new ValidationException("not-recording", ProtocolMessages.NotRecording);
            case "record" or "record-stop":
                _isRecording = !_isRecording;
                _builder.AddCue(
                    number, _isRecording ? CueKind.Record : CueKind.RecordStop,
                    ValidateLength(rest, Labels.MaxNameLength));
                break;
            case "name":
                _heading.Name = rest == "" ? null : ValidateLength(rest, Labels.MaxNameLength);
                break;
            case "about":
                _heading.About = ValidateLength(rest, MaxPromptLength);
                break;
            case "version" when values != $"{Version}":
                throw new ValidationException("newer-format", ProtocolMessages.NewerFormat(Version));
            case "version":
                break;
            case var _ when ParseInterval(line) is { } interval:
                _builder.AddInterval(interval, duty: null);
                break;
            default:
                throw new ValidationException("not-a-step", char.IsDigit(line[0])
                    ? ProtocolMessages.OneIntervalPerLine
                    : ProtocolMessages.NotAStep(
                        NameSuggester.TruncateText(line), NameSuggester.GetHint(keyword, Keywords), Keywords));
        }
    }

    private void AddSweep(int line, string text)
    {
        var (sweptName, holds) = Sweep.ExpandLists([.. ParsePairs(line, TrimAroundSeparator(text, ';'))]);
        if (!_isRecording)
        {
            _warnings.Add(ProtocolMessages.SweepNotRecorded(line));
        }

        foreach (var hold in holds)
        {
            var pairs = string.Join(' ', hold.Select(value => $"{value.Name}={value.Text}"));
            _builder.AddCue(line, CueKind.Step, NameSuggester.TruncateText($"hold {pairs}"));
            _builder.AddStep(line, "hold", new InputValues(hold, ProtocolMessages.ThisStep), sweptName);
        }
    }

    private void BeginRepeat(string count)
    {
        if (_repeats.Count == MaxNesting || !int.TryParse(count, out var times) || times is < 1 or > MaxRepeats)
        {
            throw new ValidationException("bad-repeat", ProtocolMessages.BadRepeat(MaxRepeats, MaxNesting));
        }

        _repeats.Push((_index, times));
    }

    private void EndRepeat()
    {
        var (start, remaining) = _repeats.TryPop(out var repeat)
            ? repeat
            : throw new ValidationException("end-without-repeat", ProtocolMessages.EndWithoutRepeat);
        if (remaining > 1)
        {
            _repeats.Push((start, remaining - 1));
            _index = start;
        }
    }

    private void AddFile(InputValues values)
    {
        var (name, duty) = (values["file"]?.Text, values["duty"]?.GetNumber(0, 1));
        values.ThrowIfUnknownFields();
        var text = _readStoredText(name ?? throw new ValidationException("no-file-named", ProtocolMessages.NoFileNamed))
            ?? throw new ValidationException(
                "no-such-file", ProtocolMessages.NoSuchFile(NameSuggester.TruncateText(name)));
        if (SplitLines(text) is not { Length: > 0 } lines)
        {
            throw new ValidationException("empty-file", ProtocolMessages.EmptyFile(name));
        }

        foreach (var (number, line) in lines)
        {
            _builder.AddInterval(
                ParseInterval(line) ?? throw new ValidationException(
                    "not-an-interval", ProtocolMessages.NotAnInterval(number, name)), duty);
        }
    }
}
