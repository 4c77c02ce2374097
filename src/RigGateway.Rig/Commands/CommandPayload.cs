using System.Text;
using System.Text.Json;

namespace RigGateway.Rig.Commands;

/// <param name="Id">The optional <c>id</c>, to echo in the reply.</param>
internal sealed record CommandPayload(string Text, InputValues Fields, JsonElement? Id)
{
    public const int MaxBytes = 4096;
    private const int MaxIdBytes = 130;

    public InputValue? Deadline { get; private init; }

    /// <summary>An empty payload is <c>{}</c>, and some commands take a <see cref="ScalarPayload"/>.</summary>
    /// <exception cref="ValidationException">It is too long, or no JSON object.</exception>
    public static CommandPayload Parse(string command, ReadOnlySpan<byte> payload)
    {
        if (payload.Length > MaxBytes)
        {
            throw new ValidationException("too-long", CommandMessages.TooLong(MaxBytes));
        }

        payload = payload.StartsWith("\uFEFF"u8) ? payload[3..] : payload;
        payload = ScalarPayload.ToJsonObject(command, payload) ?? payload;
        try
        {
            var root = JsonElement.Parse(payload.Trim(" \t\r\n"u8).IsEmpty ? "{}"u8 : payload);
            if (root.ValueKind != JsonValueKind.Object)
            {
                throw new ValidationException("not-an-object", CommandMessages.NotAnObject);
            }

            List<InputValue> fields = [.. root.EnumerateObject().Select(InputValue.FromJson)];
            var values = new InputValues(
                fields.Where(field => field.Name is not ("id" or CommandDeadline.FieldName)),
                InputMessages.ThisCommand);
            var deadline = fields.Find(
                field => field is { Name: CommandDeadline.FieldName, Kind: not JsonValueKind.Null });
            return new CommandPayload(Encoding.UTF8.GetString(payload), values, ReadId(root)) { Deadline = deadline };
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            // The second is how System.Text.Json reports text that is not valid Unicode.
            throw new ValidationException("not-json", error is JsonException { BytePositionInLine: { } offset }
                ? CommandMessages.NotJsonAt(offset + 1)
                : CommandMessages.NotJson);
        }
    }

    /// <summary>
    /// Dashboard buttons send arbitrary payloads, so a stop's is parsed only for its id, and errors are ignored.
    /// </summary>
    public static CommandPayload ParseStop(ReadOnlySpan<byte> payload)
    {
        try
        {
            return Parse(CommandRequest.Stop, payload) with { Deadline = null };
        }
        catch (ValidationException)
        {
            return Parse(CommandRequest.Stop, []);
        }
    }

    private static JsonElement? ReadId(JsonElement root) =>
        !root.TryGetProperty("id", out var id) ? null
        : id.ValueKind is JsonValueKind.String or JsonValueKind.Number or JsonValueKind.Null
            && id.GetRawText().Length <= MaxIdBytes ? id
        : throw new InputValue("id", id.GetRawText()).CreateInvalidValueError(CommandMessages.ExpectedId);
}
