using System.Text.Json;
using System.Text.Json.Nodes;

namespace RigGateway.Host.Practice;

/// <summary>Keeps an answer's rows and options recognisable from one text of a question to the next.</summary>
internal static class AnswerWording
{
    /// <summary>Sets the id of each row and option that the answer names in the words of this question.</summary>
    public static Answer AddIds(Answer answer, Question question)
    {
        var words = answer.Value.ValueKind == JsonValueKind.Object
            ? answer.Value.EnumerateObject().SelectMany(row => new[] { row.Name, $"{row.Value}" }).ToHashSet()
            : [$"{answer.Value}"];
        return question switch
        {
            ChoiceQuestion choose => answer with { Options = MergeIds(answer.Options, choose.Options) },
            ChecklistQuestion tick => answer with { Rows = MergeIds(answer.Rows, tick.Items) },
            MatchingQuestion pairs => answer with
            {
                Rows = MergeIds(answer.Rows, [.. pairs.Rows.Select(row => row.Left)]),
                Options = MergeIds(answer.Options, pairs.Options, pairs.OptionIds),
            },
            _ => answer,
        };

        Dictionary<string, string> MergeIds(
            Dictionary<string, string> existing, IReadOnlyList<string> items, IReadOnlyList<string>? ids = null)
        {
            var merged = existing.ToDictionary();
            foreach (var (item, id) in items.Zip(ids ?? Answer.CreatePositionalIds(items.Count)))
            {
                if (words.Contains(item))
                {
                    merged[item] = id;
                }
            }

            return merged;
        }
    }

    /// <summary>
    /// The answer to store when its question changes: in the words and ids of the outgoing text, from which the
    /// incoming one differs by a single edit. It stays as it is if that would lose a part.
    /// </summary>
    public static Answer MigrateAnswer(Answer answer, Question outgoing, Question? incoming)
    {
        JsonNode? value = outgoing switch
        {
            ChoiceQuestion choose => answer.GetSelection(choose),
            ChecklistQuestion tick => CreateRows(tick.Items.Zip(answer.GetCheckedItems(tick), (item, isTicked) =>
                (item, isTicked ? (JsonNode)true : null))),
            MatchingQuestion pairs => CreateRows(pairs.Rows.Zip(answer.GetSelection(pairs), (row, chosen) =>
                (row.Left, (JsonNode?)chosen))),
            _ => null,
        };
        if (value is null || CountRecognisedParts(answer, outgoing) < CountParts(answer.Value))
        {
            return answer;
        }

        var reworded = AddIds(new Answer(JsonElement.Parse(value.ToJsonString())), outgoing);
        return CountRecognisedParts(reworded, incoming) >= CountRecognisedParts(answer, incoming) ? reworded : answer;
    }

    /// <summary>How many of the answer's choices, ticks or values the question can take.</summary>
    public static int CountRecognisedParts(Answer answer, Question? question) => question switch
    {
        ChoiceQuestion choose => answer.GetSelection(choose) is null ? 0 : 1,
        ChecklistQuestion tick => answer.GetCheckedItems(tick).Count(isTicked => isTicked),
        MatchingQuestion pairs => answer.GetSelection(pairs).Count(chosen => chosen is not null),
        NumericQuestion => answer.GetNumber() is null ? 0 : 1,
        FreeTextQuestion or BestModelQuestion => string.IsNullOrWhiteSpace(answer.GetText()) ? 0 : 1,
        _ => 0,
    };

    private static int CountParts(JsonElement value) => value.ValueKind == JsonValueKind.Object
        ? value.EnumerateObject().Count(row => row.Value.ValueKind != JsonValueKind.False && $"{row.Value}" != "")
        : 1;

    private static JsonObject CreateRows(IEnumerable<(string Row, JsonNode? Value)> rows) =>
        new(rows.Where(row => row.Value is not null).DistinctBy(row => row.Row)
            .Select(row => KeyValuePair.Create(row.Row, row.Value)));
}
