using System.Text.Json;
using System.Text.Json.Serialization;

namespace RigGateway.Messages;

internal sealed class MessageTextConverter(MessageFormatter formatter) : JsonConverter<Message>
{
    public MessageTextConverter()
        : this(MessageFormatter.Default)
    {
    }

    public override Message? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.GetString();

    public override void Write(Utf8JsonWriter writer, Message value, JsonSerializerOptions options) =>
        writer.WriteStringValue(formatter.Format(value));
}

internal sealed class MessageValuesConverter : JsonConverter<MessageValues>
{
    public override MessageValues Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        MessageReferenceConverter.ReadValues(JsonElement.ParseValue(ref reader));

    public override void Write(Utf8JsonWriter writer, MessageValues value, JsonSerializerOptions options) =>
        MessageReferenceConverter.WriteValues(
            writer, value, options.Converters.OfType<MessageTextConverter>().FirstOrDefault() ?? new(), options);
}

/// <summary>
/// Writes a message as its id and values, for a reader who renders it from the catalogue. The schema is
/// <c>messageRef</c> in asyncapi.yaml.
/// </summary>
internal sealed class MessageReferenceConverter : JsonConverter<Message>
{
    public static MessageValues ReadValues(JsonElement json) =>
        new([.. json.EnumerateObject().Select(entry => (entry.Name, ReadValue(entry.Value)))]);

    public static void WriteValues(
        Utf8JsonWriter writer, MessageValues values, JsonConverter<Message> nested, JsonSerializerOptions options)
    {
        writer.WriteStartObject();
        foreach (var (name, value) in values.Entries)
        {
            writer.WritePropertyName(name);
            WriteValue(writer, value, nested, options);
        }

        writer.WriteEndObject();
    }

    public override Message Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        ReadMessage(JsonElement.ParseValue(ref reader));

    public override void Write(Utf8JsonWriter writer, Message value, JsonSerializerOptions options)
    {
        switch (value)
        {
            case VerbatimMessage verbatim:
                writer.WriteStringValue(verbatim.Text);
                break;
            case CompositeMessage composite when composite.Parts.All(part => part is VerbatimMessage):
                // An array of strings would be read back as a list.
                writer.WriteStringValue(composite.ToString());
                break;
            case CompositeMessage composite:
                WriteValue(writer, composite.Parts.ToArray(), this, options);
                break;
            case NumberMessage number:
                WriteValues(writer, new([("number", number.Digits)]), this, options);
                break;
            case FieldMessage field:
                WriteValues(writer, new([("field", field.Name)]), this, options);
                break;
            case CatalogMessage entry:
                WriteValues(writer, new([("id", entry.Id), ("values", entry.Values ?? new([]))]), this, options);
                break;
        }
    }

    private static void WriteValue(
        Utf8JsonWriter writer, object? value, JsonConverter<Message> nested, JsonSerializerOptions options)
    {
        switch (value)
        {
            case Message message:
                nested.Write(writer, message, options);
                break;
            case MessageValues values:
                WriteValues(writer, values, nested, options);
                break;
            case Array items:
                writer.WriteStartArray();
                foreach (var item in items)
                {
                    WriteValue(writer, item, nested, options);
                }

                writer.WriteEndArray();
                break;
            case string text:
                writer.WriteStringValue(text);
                break;
            case bool flag:
                writer.WriteBooleanValue(flag);
                break;
            case double number when double.IsFinite(number):
                writer.WriteNumberValue(number);
                break;
            default:
                writer.WriteNullValue();
                break;
        }
    }

    private static Message ReadMessage(JsonElement json) => json.ValueKind switch
    {
        JsonValueKind.String => new VerbatimMessage(json.ToString()),
        JsonValueKind.Array => new CompositeMessage([.. json.EnumerateArray().Select(ReadMessage)]),
        JsonValueKind.Object when json.TryGetProperty("number", out var digits) => new NumberMessage($"{digits}"),
        JsonValueKind.Object when json.TryGetProperty("field", out var name) => new FieldMessage($"{name}"),
        JsonValueKind.Object when json.TryGetProperty("id", out var id) && json.TryGetProperty("values", out var values)
            && values.ValueKind == JsonValueKind.Object =>
            new CatalogMessage($"{id}", values.GetPropertyCount() > 0 ? ReadValues(values) : null),
        _ => throw new JsonException("The value is not a message reference."),
    };

    private static object? ReadValue(JsonElement json) => json.ValueKind switch
    {
        JsonValueKind.Null => null,
        JsonValueKind.Number => json.GetDouble(),
        JsonValueKind.True or JsonValueKind.False => json.GetBoolean(),
        JsonValueKind.Array when IsArrayOf(json, JsonValueKind.String) =>
            json.EnumerateArray().Select(item => item.ToString()).ToArray(),
        JsonValueKind.Array when IsArrayOf(json, JsonValueKind.Number) =>
            json.EnumerateArray().Select(item => item.GetDouble()).ToArray(),
        _ => ReadMessage(json),
    };

    private static bool IsArrayOf(JsonElement array, JsonValueKind kind) =>
        array.EnumerateArray().All(item => item.ValueKind == kind);
}
