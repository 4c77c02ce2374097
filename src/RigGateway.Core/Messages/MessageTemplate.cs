using System.Text.Json;
using System.Text.RegularExpressions;

namespace RigGateway.Messages;

/// <summary>A catalogue entry in one language. The source generator compiles this file too.</summary>
/// <param name="One">The variant for a <c>count</c> of 1, if the entry has plural forms.</param>
internal sealed partial record MessageTemplate(string Text, string? One = null)
{
    /// <summary>Matches <c>{name}</c>, <c>{name:format}</c> and <c>{@field}</c>.</summary>
    [GeneratedRegex(@"\{(?:@(?<field>[\w.-]+)|(?<name>[a-z]\w*)(?::(?<format>[^{}]+))?)\}")]
    public static partial Regex Placeholder { get; }

    /// <summary>Reads a catalogue file: an object of templates by key.</summary>
    public static Dictionary<string, MessageTemplate> ParseFile(string json)
    {
        using var document = JsonDocument.Parse(json);
        return document.RootElement.EnumerateObject().ToDictionary(entry => entry.Name, entry => Parse(entry.Value));
    }

    private static MessageTemplate Parse(JsonElement entry) => entry.ValueKind == JsonValueKind.Object
        ? new(entry.GetProperty("other").ToString(), entry.GetProperty("one").ToString())
        : new(entry.ToString());
}
