using System.Text.Json;
using System.Text.RegularExpressions;
using RigGateway.Files.Classes;
using RigGateway.Host.Practice;
using RigGateway.Models.Windkessels;

namespace RigGateway.Host.Classes;

/// <summary>A student's work, or a change to it, in which a null answer is one that is withdrawn.</summary>
internal sealed partial record StudentWork
{
    public const int MaxText = ApiLimits.Opinion.Comment.MaxLength;

    public Dictionary<string, Answer?> Answers { get; set; } = [];

    public Dictionary<string, StoredCapture> Captures { get; set; } = [];

    /// <summary>Only in a change. It is stored apart from the work, and never returned.</summary>
    public Opinion? Opinion { get; init; }

    [GeneratedRegex(@"\A[a-z][a-z0-9-]{0,39}\z")]
    private static partial Regex BlockNamePattern { get; }

    public static StudentWork FromEntries(IReadOnlyList<StoredEntry> entries)
    {
        Dictionary<string, T> DeserializeEntries<T>(EntryKind kind) => entries
            .Where(entry => entry.Kind == kind && entry.Json is not null)
            .ToDictionary(entry => entry.Name, entry => ClassJsonContext.Codec.Deserialize<T>(entry.Json!));
        return new StudentWork
        {
            Answers = DeserializeEntries<Answer?>(EntryKind.Answer),
            Captures = DeserializeEntries<StoredCapture>(EntryKind.Capture),
        };
    }

    /// <summary>Null for a capture, and for an answer that was withdrawn.</summary>
    public static Answer? ParseAnswer(
        StoredEntry entry) => entry is { Kind: EntryKind.Answer, Json: { } json and not "null" }
        ? ClassJsonContext.Codec.Deserialize<Answer>(json)
        : null;

    public static ValidationException CreateInvalidWorkError(string name) => new(
        "bad-work", ClassroomMessages.InvalidWork(NameSuggester.TruncateText(name), MaxText));

    /// <exception cref="ValidationException">A part is not what the page can show.</exception>
    public List<StoredEntry> ToEntries() =>
    [
        .. Answers.Select(item =>
            CreateEntry(EntryKind.Answer, item.Key, item.Value, item.Value is null || IsValidAnswer(item.Value.Value))),
        .. Captures.Select(item => CreateEntry(EntryKind.Capture, item.Key, item.Value, item.Value?.IsValid() == true)),
    ];

    private static StoredEntry CreateEntry(EntryKind kind, string name, object? value, bool isValid) =>
        isValid && BlockNamePattern.IsMatch(name)
            ? new StoredEntry(kind, name, value is null ? null : ClassJsonContext.Codec.Serialize(value))
            : throw CreateInvalidWorkError(name);

    private static bool IsValidAnswer(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Number => double.IsFinite(value.GetDouble()),
        JsonValueKind.String => value.GetString()!.Length <= MaxText,
        JsonValueKind.Object => value.EnumerateObject().All(row => row.Value.ValueKind
            is JsonValueKind.String or JsonValueKind.True or JsonValueKind.False),
        _ => false,
    };
}

/// <summary><see cref="CapturedBeats"/> as the page keeps them.</summary>
internal sealed record StoredCapture(
    string Label, DateTime TakenUtc, string Rig, bool Simulated, bool Steady, StoredCurve Pressure, StoredCurve Flow,
    Dictionary<string, double?> Quantities, StoredCurve MeanBeat, ShapeFit[] Fits)
{
    public bool IsValid() =>
        new[] { Pressure, Flow, MeanBeat }.All(curve => curve.T.Length == curve.V.Length)
        && Fits.Length <= Enum.GetValues<WindkesselKind>().Length && Array.TrueForAll(Fits, fit => fit is not null);
}

internal sealed record StoredCurve(double[] T, double?[] V);

/// <summary>How far a student agrees with three statements, from 1 to 5, and what else they have to say.</summary>
internal sealed record Opinion(int? Learned = null, int? Clear = null, int? Recommended = null, string Comment = "")
{
    public static readonly (string Name, Func<Opinion, int?> GetRating)[] Statements =
        [("learned", item => item.Learned), ("clear", item => item.Clear), ("recommended", item => item.Recommended)];

    public static Opinion Parse(string json) => ClassJsonContext.Codec.Deserialize<Opinion>(json);

    public bool IsWithinLimits() =>
        Comment.Length <= StudentWork.MaxText
            && Statements.All(statement => statement.GetRating(this)
                is null or (>= ApiLimits.Opinion.Learned.Min and <= ApiLimits.Opinion.Learned.Max));
}
