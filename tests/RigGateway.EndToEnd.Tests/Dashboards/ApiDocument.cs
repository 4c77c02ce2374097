using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;
using YamlDotNet.Serialization;

namespace RigGateway.EndToEnd.Tests.Dashboards;

/// <summary>An AsyncAPI or OpenAPI document in docs/, to hold against what a gateway really sends.</summary>
internal static class ApiDocument
{
    private static readonly ConcurrentDictionary<string, JsonElement> Files = [];

    /// <summary>The document with each reference replaced by what it names.</summary>
    public static JsonNode ReadDocument(string file) => ResolveReferences(ReadUnresolved(file), file)!;

    /// <summary>
    /// Asserts that the values fit. The documents let later versions add fields; here an object must have exactly those
    /// described, unless its schema says otherwise.
    /// </summary>
    public static void AssertMatchesSchema(JsonNode schema, string description, IEnumerable<JsonNode?> values)
    {
        var closed = ForbidExtraProperties(schema.DeepClone())!;
        closed["$schema"] = "https://json-schema.org/draft/2020-12/schema";
        var validator = JsonSchema.FromText(closed.ToJsonString());
        foreach (var value in values)
        {
            var result = validator.Evaluate(
                JsonSerializer.SerializeToElement(value),
                new() { OutputFormat = OutputFormat.List, RequireFormatValidation = true });
            if (!result.IsValid)
            {
                var errors = result.Details!.SelectMany(part =>
                    part.Errors?.Select(error => $"{part.InstanceLocation}: {error.Value}") ?? []);
                Assert.Fail($"{description} is not as described:\n{string.Join('\n', errors.Distinct().Take(20))}");
            }
        }
    }

    private static JsonObject ReadUnresolved(string file) => JsonObject.Create(
        Files.GetOrAdd(
            file, name => JsonSerializer.SerializeToElement(
                new DeserializerBuilder().WithAttemptingUnquotedStringTypeDeserialization().Build()
                    .Deserialize(File.ReadAllText(Repository.GetPath($"docs/{name}"))))))!;

    private static JsonNode? ResolveReferences(JsonNode? node, string file) => node switch
    {
        JsonObject fields when fields["$ref"]?.ToString().Split("#/") is [var other, var path] =>
            (other == "" ? file : other) is var source
                ? ResolveReferences(
                    path.Split('/').Aggregate((JsonNode)ReadUnresolved(source), (inner, name) => inner[name]!), source)
                : null,
        JsonObject fields => new JsonObject(
            fields.Select(field => KeyValuePair.Create(field.Key, ResolveReferences(field.Value, file)))),
        JsonArray items => new JsonArray([.. items.Select(item => ResolveReferences(item, file))]),
        _ => node?.DeepClone(),
    };

    private static JsonNode? ForbidExtraProperties(JsonNode? node)
    {
        foreach (var inner in (node as JsonObject)?.Select(field => field.Value) ?? node as JsonArray ?? [])
        {
            ForbidExtraProperties(inner);
        }

        if (node is JsonObject schema && schema["properties"] is JsonObject properties
            && (schema.TryAdd("additionalProperties", false) || $"{schema["additionalProperties"]}" == "true"))
        {
            schema.TryAdd("required", JsonSerializer.SerializeToNode(properties.Select(property => property.Key)));
        }

        return node;
    }
}
