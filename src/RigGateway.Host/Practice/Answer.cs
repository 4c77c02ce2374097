using System.Text.Json;

namespace RigGateway.Host.Practice;

/// <summary>
/// An answer in the words that the student saw, with the ids of those words. A row or an option is found by its
/// wording, so that it can be moved, and failing that by its id, so that it can be reworded.
/// </summary>
/// <param name="Value">A number; a text or a chosen option; or what was chosen for each row.</param>
internal sealed record Answer(JsonElement Value)
{
    public Dictionary<string, string> Rows { get; set; } = [];

    public Dictionary<string, string> Options { get; set; } = [];

    /// <summary>An id holds the count too, so that no answer slides to a neighbour when an item is added.</summary>
    public static string[] CreatePositionalIds(int count) =>
        [.. Enumerable.Range(1, count).Select(position => $"{position}/{count}")];

    public double? GetNumber() => Value.ValueKind == JsonValueKind.Number ? Value.GetDouble() : null;

    public string? GetText() => GetStringOrNull(Value);

    public string? GetSelection(ChoiceQuestion question) =>
        ResolveItem(GetText(), Options, question.Options, CreatePositionalIds(question.Options.Count));

    /// <summary>The option chosen for each row, or null.</summary>
    public string?[] GetSelection(MatchingQuestion question) => Array.ConvertAll(
        GetValuesByRow([.. question.Rows.Select(row => row.Left)]),
        chosen => ResolveItem(GetStringOrNull(chosen), Options, question.Options, question.OptionIds));

    public bool[] GetCheckedItems(ChecklistQuestion question) =>
        Array.ConvertAll(GetValuesByRow(question.Items), tick => tick.ValueKind == JsonValueKind.True);

    /// <summary>As it reads in the question's present wording. Null if nothing of it is left.</summary>
    public object? GetDisplayValue(Question question) => question switch
    {
        ChoiceQuestion choose => GetSelection(choose),
        MatchingQuestion pairs =>
            string.Join("; ", pairs.Rows.Zip(GetSelection(pairs), (row, chosen) => $"{row.Left}: {chosen}")),
        ChecklistQuestion tick => string.Join(
            "; ", tick.Items.Zip(GetCheckedItems(tick)).Where(pair => pair.Second).Select(pair => pair.First)),
        _ => (object?)GetNumber() ?? GetText(),
    };

    private static string? GetStringOrNull(JsonElement value) =>
        value.ValueKind == JsonValueKind.String ? value.GetString() : null;

    private static string? ResolveItem(
        string? wording, Dictionary<string, string> storedIds, IReadOnlyList<string> items,
        IReadOnlyList<string> ids) =>
        wording is null || items.Contains(wording)
            ? wording
            : items.Where((_, index) => ids[index] == storedIds.GetValueOrDefault(wording)).FirstOrDefault();

    private JsonElement[] GetValuesByRow(IReadOnlyList<string> rows)
    {
        var ids = CreatePositionalIds(rows.Count);
        var valuesByRow = (Value.ValueKind == JsonValueKind.Object ? Value.EnumerateObject().ToArray() : [])
            .ToLookup(row => ResolveItem(row.Name, Rows, rows, ids), row => row.Value);
        return [.. rows.Select(row => valuesByRow[row].LastOrDefault())];
    }
}
