using System.Reflection;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace RigGateway.Host.Tests.Design;

/// <summary>JSON names are derived from C# names, so a rename could change an interface or a stored format.</summary>
public sealed class JsonNameTests
{
    private const string PinnedPath = "tests/RigGateway.Host.Tests/Design/json-names.txt";

    [Fact]
    public void The_names_of_every_serialized_type_are_the_pinned_ones()
    {
        var lines = (
            from assembly in (string[])["RigGateway.Files", "RigGateway.Rig", "RigGateway.Reports", "rig-gateway"]
            from contextType in Assembly.Load(assembly).GetTypes()
            where contextType.IsSubclassOf(typeof(JsonSerializerContext))
            let codec = new JsonCodec((JsonSerializerContext)contextType.GetProperty("Default")!.GetValue(null)!)
            from property in contextType.GetProperties()
            where property.PropertyType.IsSubclassOf(typeof(JsonTypeInfo))
            select FormatNames(codec.GetTypeInfo(property.PropertyType.GenericTypeArguments[0])))
            .Where(line => line != "").Distinct().Order(StringComparer.Ordinal).ToList();
        var actualPath = Path.Combine(AppContext.BaseDirectory, "json-names.txt");
        File.WriteAllLines(actualPath, lines);

        var pinned = File.ReadAllLines(Repository.GetPath(PinnedPath));
        Assert.True(pinned.SequenceEqual(lines), $"""
            If no released name has changed, copy {actualPath} to {PinnedPath}.
            Removed: {string.Join("; ", pinned.Except(lines))}
            Added: {string.Join("; ", lines.Except(pinned))}
            """);
    }

    /// <summary>The names of an object's properties, or of an enum's values.</summary>
    private static string FormatNames(JsonTypeInfo info) => info.Type.IsEnum
        ? string.Join('|', Enum.GetValues(info.Type).Cast<Enum>().Select(value => value.ToKebabCase()))
        : string.Join(' ', info.Properties.Where(property => property.Get is not null)
            .Select(property => property.Name).Order(StringComparer.Ordinal));
}
