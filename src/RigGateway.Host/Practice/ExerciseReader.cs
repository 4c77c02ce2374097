using System.Text.RegularExpressions;

namespace RigGateway.Host.Practice;

internal sealed partial class ExerciseReader
{
    private const int Version = 1;

    private static readonly string[] Views = ["live", "control", "lab", "recordings", "analysis", "patient", "cuff"];

    private readonly BlockReader _reader = new();
    private readonly IReadOnlyDictionary<string, string>? _shippedWords;
    private readonly bool _isStrict;
    private readonly Dictionary<string, string> _words;
    private readonly List<Block> _introduction = [];
    private readonly List<(SourceLine Heading, List<ExerciseStep> Steps)> _parts = [];
    private List<Block>? _blocks;

    private ExerciseReader(Exercise? shipped, bool strict)
    {
        (_shippedWords, _words, _isStrict) = (shipped?.Words, shipped?.Words.ToDictionary() ?? [], strict);
        _blocks = _introduction;
    }

    /// <summary>What is left of a block after a blank line would otherwise be shown as text, answer and all.</summary>
    [GeneratedRegex(@"^(\+\s|(ask|answer|unit|within|hint|why|others|of|on|show|marks|label|seconds):)")]
    private static partial Regex DetachedFieldPattern { get; }

    [GeneratedRegex(@"\{[^{}]*\}")]
    private static partial Regex PlaceholderPattern { get; }

    /// <param name="shipped">Gives the labels that this text leaves out. Null when reading that text itself.</param>
    /// <param name="strict">Rejects a label with an unknown placeholder. Otherwise the shipped one is used.</param>
    /// <exception cref="ValidationException">The text has a mistake.</exception>
    public static Exercise ReadExercise(string text, Exercise? shipped, bool strict = false)
    {
        try
        {
            return ReadPassages(text, shipped, strict);
        }
        catch (ValidationException error) when (error.Error.Line is not null)
        {
            throw SourceLine.CreateLocatedError(error.Error);
        }
    }

    private static Exercise ReadPassages(string text, Exercise? shipped, bool strict)
    {
        var passages = PassageSplitter.SplitPassages(text).ToList();
        var first = passages is [[var line, ..], ..] ? line : new SourceLine(1, "");
        var head = first.Text.Equals("[practice]", StringComparison.OrdinalIgnoreCase)
            ? new BlockFields(passages[0])
            : throw first.CreateError("no-head", PracticeMessages.NoHeader);
        if (head.GetRequired("version") is var version && version.GetNumber(1, 1000) > Version)
        {
            throw version.CreateError("newer-version", PracticeMessages.NewerVersion(version.Text));
        }

        var (title, language) = (head.GetRequired("title").Text, head.GetOptional("language")?.Text ?? "en");
        head.ThrowIfUnknownFields();
        var reader = new ExerciseReader(shipped, strict);
        passages.Skip(1).ToList().ForEach(reader.AddPassage);
        return new Exercise(
            title, language, reader._words, reader._reader.Models, reader._introduction, reader.BuildParts(first));
    }

    private static Block CreateTextBlock(IReadOnlyList<SourceLine> lines) =>
        PassageSplitter.BulletPattern is var bullet && bullet.IsMatch(lines[0].Text)
            ? new ListBlock(char.IsDigit(lines[0].Text[0]), [.. lines.Select(line => bullet.Replace(line.Text, ""))])
            : new ParagraphBlock(string.Join(' ', lines.Select(line => line.Text)));

    private List<ExercisePart> BuildParts(SourceLine start) => _parts.Count == 0
        ? throw start.CreateError("no-part", PracticeMessages.NoPart)
        : _parts.ConvertAll(part => part.Steps.Count > 0
            ? new ExercisePart(part.Heading.Text, part.Steps)
            : throw part.Heading.CreateError("no-step", PracticeMessages.PartWithoutStep));

    private void AddPassage(IReadOnlyList<SourceLine> lines)
    {
        var line = lines[0];
        var heading = line with { Text = line.Text.TrimStart('#').Trim() };
        switch (line.Text)
        {
            case ['#', ..] when heading.Text == "":
                throw line.CreateError("no-title", PracticeMessages.NoTitle);
            case ['#', '#', ..] when _parts.Count == 0:
                throw line.CreateError("no-part", PracticeMessages.StepWithoutPart);
            case ['#', '#', ..]:
                _parts[^1].Steps.Add(new ExerciseStep(heading.Text, View: null, _blocks = []));
                break;
            case ['#', ..]:
                _parts.Add((heading, []));
                _blocks = null;
                break;
            case ['[', ..]:
                AddFields(new BlockFields(lines));
                break;
            case var text when DetachedFieldPattern.IsMatch(text):
                throw line.CreateError("stray-line", PracticeMessages.StrayLine);
            default:
                AddBlock(CreateTextBlock(lines), line);
                break;
        }
    }

    private void AddFields(BlockFields fields)
    {
        if (fields.Kind == "words")
        {
            foreach (var word in fields.Values)
            {
                _words[word.Name] = ResolveLabel(word, fields.GetOptional(word.Name)?.Text);
            }
        }
        else if (fields.Kind == "view")
        {
            SetStepView(fields.GetRequired("open"));
        }
        else if (_reader.ReadBlock(fields) is { } block)
        {
            AddBlock(block, fields.Header);
        }

        fields.ThrowIfUnknownFields();
    }

    private string ResolveLabel(InputValue word, string? text)
    {
        if (_shippedWords is null)
        {
            return word.Text;
        }

        if (!_shippedWords.TryGetValue(word.Name, out var original))
        {
            throw word.CreateError(
                "unknown-field",
                PracticeMessages.UnknownLabel(word.Name, NameSuggester.GetHint(word.Name, _shippedWords.Keys)));
        }

        var unknown = PlaceholderPattern.Matches(word.Text).Select(match => match.Value)
            .FirstOrDefault(placeholder => !original.Contains(placeholder, StringComparison.Ordinal));
        return unknown is null ? text ?? _words[word.Name]
            : !_isStrict ? original
            : throw new ValidationException(new ValidationError(
                "unknown-placeholder",
                PracticeMessages.UnknownPlaceholder(word.Name, NameSuggester.TruncateText(unknown), original))
            { Line = word.Line });
    }

    /// <summary>Takes a whole link as copied from the browser, or only what follows its <c>#/</c>.</summary>
    private void SetStepView(InputValue link)
    {
        if (_parts is not [.., (_, [.., { View: null } step] steps)])
        {
            throw link.CreateError("stray-view", PracticeMessages.StrayView);
        }

        var address = link.Text.Split("#/")[^1].Split('?', 2);
        address[0] = BlockFields.ParseChoice(link with { Text = address[0] }, PracticeMessages.TheView, Views);
        steps[^1] = step with { View = string.Join('?', address) };
    }

    private void AddBlock(Block block, SourceLine line)
    {
        if (_blocks is null || (_parts.Count == 0 && block is Question or CaptureBlock))
        {
            throw line.CreateError("no-step", PracticeMessages.BlockWithoutStep);
        }

        _blocks.Add(block);
    }
}
