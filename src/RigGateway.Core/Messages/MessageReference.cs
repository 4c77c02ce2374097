using System.Buffers;
using System.Text;
using System.Text.Json;

namespace RigGateway.Messages;

internal static class MessageReference
{
    private static readonly MessageReferenceConverter Converter = new();
    private static readonly JsonSerializerOptions Options = new();

    /// <summary>The JSON is one line of ASCII.</summary>
    public static string ToJson(Message message)
    {
        var bytes = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(bytes))
        {
            Converter.Write(writer, message, Options);
        }

        return Encoding.UTF8.GetString(bytes.WrittenSpan);
    }

    /// <summary>Returns null if <paramref name="json"/> is null or is not a message reference.</summary>
    public static Message? Parse(string? json)
    {
        if (json is null)
        {
            return null;
        }

        try
        {
            var reader = new Utf8JsonReader(Encoding.UTF8.GetBytes(json));
            return Converter.Read(ref reader, typeof(Message), Options);
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
