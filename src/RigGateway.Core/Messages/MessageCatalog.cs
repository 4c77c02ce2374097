using System.Collections.Concurrent;
using System.Reflection;

namespace RigGateway.Messages;

/// <summary>The embedded files of <c>src/Catalog</c>. Each is parsed on first use.</summary>
internal static class MessageCatalog
{
    public const string DefaultLanguage = "en";

    private static readonly Assembly Resources = typeof(MessageCatalog).Assembly;

    /// <summary>Resource names by <c>LANGUAGE/AREA</c>. A name has the path separators of the build machine.</summary>
    private static readonly Dictionary<string, string> FileNames = Resources.GetManifestResourceNames()
        .ToDictionary(name => name.Replace('\\', '/').Replace("/gateway", ""));

    private static readonly ConcurrentDictionary<string, Dictionary<string, MessageTemplate>> Files = [];

    public static bool HasLanguage(string language) => FileNames.ContainsKey($"{language}/common");

    /// <summary>Null for an id that another version stored and this one lacks.</summary>
    public static MessageTemplate? FindTemplate(string language, string id) =>
        id.Split('.', 2) is [var area, var key] && FileNames.TryGetValue($"{language}/{area}", out var name)
            ? Files.GetOrAdd(name, ReadFile).GetValueOrDefault(key)
            : null;

    private static Dictionary<string, MessageTemplate> ReadFile(string name)
    {
        using var reader = new StreamReader(Resources.GetManifestResourceStream(name)!);
        return MessageTemplate.ParseFile(reader.ReadToEnd());
    }
}
