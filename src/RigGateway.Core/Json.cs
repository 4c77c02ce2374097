using System.Collections.Concurrent;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace RigGateway;

/// <summary>The JSON dialect of the command line, MQTT and HTTP: snake_case names, kebab-case enums, no NaN.</summary>
internal static class Json
{
    public static JsonSerializerOptions ConfigureOptions(JsonSerializerOptions options)
    {
        options.PropertyNamingPolicy = new SnakeCaseNamingPolicy();
        options.UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow;
        options.Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping;
        options.Converters.Add(new KebabCaseEnumConverter());
        options.Converters.Add(new FiniteDoubleConverter());
        return options;
    }

    /// <summary>An enum value as users read and write it, such as <c>wrong-device</c>.</summary>
    public static string ToKebabCase(this Enum value) => KebabCaseEnumConverter.GetName(value);

    /// <summary>Keeps the unit in a name such as <c>MeanMmHg</c> in one piece.</summary>
    private sealed class SnakeCaseNamingPolicy : JsonNamingPolicy
    {
        public override string ConvertName(string name) => SnakeCaseLower.ConvertName(name.Replace("MmHg", "Mmhg"));
    }

    /// <summary>
    /// Converts every enum. The converter of .NET needs dynamic code for that, or a line for each enum.
    /// </summary>
    // It converts object, because the serializer rejects a JsonConverter<Enum> for a nullable enum.
    private sealed class KebabCaseEnumConverter : JsonConverter<object>
    {
        private static readonly ConcurrentDictionary<Enum, string> Names = [];

        public static string GetName(Enum value) =>
            Names.GetOrAdd(value, key => JsonNamingPolicy.KebabCaseLower.ConvertName(key.ToString()));

        public override bool CanConvert(Type typeToConvert) =>
            (Nullable.GetUnderlyingType(typeToConvert) ?? typeToConvert).IsEnum;

        public override object Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.GetString()?.Replace("-", "") is var name
            && (Nullable.GetUnderlyingType(typeToConvert) ?? typeToConvert) is var enumType
            && Enum.GetNames(enumType).Contains(name, StringComparer.OrdinalIgnoreCase)
                ? Enum.Parse(enumType, name!, ignoreCase: true)
                : throw new JsonException();

        public override object ReadAsPropertyName(
            ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            Read(ref reader, typeToConvert, options);

        public override void Write(Utf8JsonWriter writer, object value, JsonSerializerOptions options) =>
            writer.WriteStringValue(GetName((Enum)value));

        public override void WriteAsPropertyName(Utf8JsonWriter writer, object value, JsonSerializerOptions options) =>
            writer.WritePropertyName(GetName((Enum)value));
    }

    /// <summary>Writes NaN and infinity as null.</summary>
    private sealed class FiniteDoubleConverter : JsonConverter<double>
    {
        public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.GetDouble() is var value && double.IsFinite(value) ? value : throw new JsonException();

        public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options)
        {
            if (double.IsFinite(value))
            {
                writer.WriteNumberValue(value);
            }
            else
            {
                writer.WriteNullValue();
            }
        }
    }
}
