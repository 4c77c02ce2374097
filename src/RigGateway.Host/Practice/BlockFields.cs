using System.Text.RegularExpressions;

namespace RigGateway.Host.Practice;

/// <summary>A block as written: <c>[kind id]</c>, then lines of <c>name: value</c> and <c>- item</c>.</summary>
internal sealed partial class BlockFields
{
    private readonly InputValues _values;
    private readonly List<SourceLine> _items;
    private bool _wereItemsRead;

    public BlockFields(IReadOnlyList<SourceLine> lines)
    {
        Header = lines[0];
        var head = HeadPattern.Match(Header.Text.ToLowerInvariant());
        Kind = head.Success ? head.Groups[1].Value : throw Header.CreateError(
            "bad-block", PracticeMessages.InvalidBlock);
        Id = head.Groups[2].Value;
        var isItem = lines.Skip(1).ToLookup(line => line.Text is ['-' or '+', ' ' or '\t', ..]);
        _items = [.. isItem[true]];
        Values = [.. isItem[false].Select(line => FieldPattern.Match(line.Text) is { Success: true, Groups: var field }
            ? line.CreateValue(field[1].Value.ToLowerInvariant(), field[2].Value)
            : throw line.CreateError("bad-line", PracticeMessages.InvalidLine))];
        _values = new InputValues(Values, $"[{Kind}]");
    }

    public SourceLine Header { get; }

    public string Kind { get; }

    /// <summary>Empty if the block has no name.</summary>
    public string Id { get; }

    public IReadOnlyList<InputValue> Values { get; }

    [GeneratedRegex(@"^\[\s*([a-z-]{1,40})(?:\s+([a-z][a-z0-9-]{0,39}))?\s*\]$")]
    private static partial Regex HeadPattern { get; }

    [GeneratedRegex(@"^([\w-]{1,40})\s*:\s*(.*)$")]
    private static partial Regex FieldPattern { get; }

    public static string ParseChoice(InputValue value, Message subject, IReadOnlyCollection<string> known) =>
        known.Count > 0
            ? (value with { Origin = subject }).GetChoice(known, name => name)
            : throw value.CreateError(
                "not-a-choice", PracticeMessages.NoSuchChoice(subject, NameSuggester.TruncateText(value.Text)));

    /// <summary>The parts of a value between separators, each still knowing its line.</summary>
    public static InputValue[] SplitValue(InputValue? value, char separator, int count = int.MaxValue) =>
    [
        .. (value?.Text ?? "").Split(separator, count, StringSplitOptions.TrimEntries)
            .Where(part => part != "").Select(part => value! with { Text = part }),
    ];

    public InputValue? GetOptional(string name) => _values[name] is { Text: not "" } value ? value : null;

    public InputValue GetRequired(string name) =>
        GetOptional(name) ?? throw Header.CreateError("missing", PracticeMessages.MissingField(Kind, name));

    /// <summary>Each item, named by its mark: a minus or a plus.</summary>
    public IReadOnlyList<InputValue> GetItems(int minCount)
    {
        _wereItemsRead = true;
        var items = _items.ConvertAll(line => line.CreateValue(line.Text[..1], line.Text[1..].Trim()));
        if (items.GroupBy(item => item.Text).FirstOrDefault(same => same.Count() > 1) is { } duplicates)
        {
            throw duplicates.Last().CreateError("given-twice", PracticeMessages.DuplicateItem);
        }

        return items.Count >= minCount ? items : throw Header.CreateError(
            "too-few-items", PracticeMessages.TooFewItems(Kind, minCount));
    }

    /// <summary>Rejects any field or item that was not read, so that a typo is never ignored.</summary>
    public void ThrowIfUnknownFields()
    {
        _values.ThrowIfUnknownFields();
        if (!_wereItemsRead && _items is [var item, ..])
        {
            throw item.CreateError("stray-item", PracticeMessages.StrayItem(Kind));
        }
    }
}
