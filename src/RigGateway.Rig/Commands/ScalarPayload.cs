using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace RigGateway.Rig.Commands;

internal static partial class ScalarPayload
{
    /// <summary>A press, or a Unix time in seconds or milliseconds. Values that may mean "off" are excluded.</summary>
    [GeneratedRegex(@"^(press|on|true|1|[1-9][0-9]{9}([0-9]{3}){0,3}(\.[0-9]+)?)\z", RegexOptions.IgnoreCase)]
    private static partial Regex ButtonPattern { get; }

    /// <summary>
    /// Returns the equivalent JSON object; null if it is an object already, or the command accepts no scalar.
    /// </summary>
    /// <exception cref="ValidationException">A button's command has a payload that is no press.</exception>
    public static byte[]? ToJsonObject(string command, ReadOnlySpan<byte> payload)
    {
        var text = Encoding.UTF8.GetString(payload).Trim();
        return text is "" or ['{', ..] ? null : command switch
        {
            "pace" when RemoveQuotes(text) is var value =>
                CreateJsonObject(char.IsLetter(value.FirstOrDefault()) ? "preset" : "bpm", value),
            "mark" => CreateJsonObject("text", RemoveQuotes(text)),
            "start" or "reset" => ButtonPattern.IsMatch(text) ? "{}"u8.ToArray() : throw new ValidationException(
                "not-a-press", CommandMessages.NotAPress(command, NameSuggester.TruncateText(text))),
            _ => null,
        };
    }

    private static string RemoveQuotes(string text)
    {
        try
        {
            return text is ['"', .., '"'] ? JsonElement.Parse(text).GetString()! : text;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return text;
        }
    }

    private static byte[] CreateJsonObject(string field, string value) =>
        Encoding.UTF8.GetBytes(
            $$"""{"{{field}}":"{{JsonEncodedText.Encode(value, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}}"}""");
}
