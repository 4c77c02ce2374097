using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.WebUtilities;
using RigGateway.Rig.Commands;

namespace RigGateway.Host.Http;

/// <summary>A command's fields as a URL-encoded form, which is all that Octave's webwrite can send.</summary>
internal static partial class CommandForm
{
    [GeneratedRegex("^[a-z_]+=")]
    private static partial Regex FirstField { get; }

    /// <summary>Null if it is too long or no form, as curl -d calls JSON and bare values a form too.</summary>
    public static byte[]? ToJson(byte[] body)
    {
        var form = Encoding.UTF8.GetString(body);
        if (body.Length > CommandPayload.MaxBytes || !FirstField.IsMatch(form))
        {
            return null;
        }

        var json = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(json, new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            writer.WriteStartObject();
            foreach (var field in new QueryStringEnumerable(form))
            {
                var (name, value) = (field.DecodeName(), field.DecodeValue());
                if (value.Span is "true" or "false")
                {
                    writer.WriteBoolean(name.Span, value.Span is "true");
                }
                else
                {
                    writer.WriteString(name.Span, value.Span);
                }
            }

            writer.WriteEndObject();
        }

        return json.WrittenSpan.ToArray();
    }
}
