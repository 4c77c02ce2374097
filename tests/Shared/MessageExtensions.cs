namespace RigGateway.Tests;

internal static class MessageExtensions
{
    /// <summary>The catalogue ids of a message and of all the messages inside it.</summary>
    public static IEnumerable<string> GetIds(this Message? message) => message switch
    {
        CatalogMessage entry =>
            [entry.Id, .. entry.Values?.Entries.SelectMany(value => GetIds(value.Value as Message)) ?? []],
        CompositeMessage composite => composite.Parts.SelectMany(GetIds),
        _ => [],
    };

    /// <summary>
    /// What a message says apart from its wording: each id, each <c>name=value</c>, and each <c>@field</c> it names.
    /// </summary>
    public static IEnumerable<string> GetTerms(this Message? message) => message switch
    {
        CatalogMessage entry =>
        [
            entry.Id,
            .. MessageTemplate.Placeholder.Matches(MessageCatalog.FindTemplate("en", entry.Id)!.Text)
                .Where(match => match.Groups["field"].Success).Select(match => $"@{match.Groups["field"]}"),
            .. entry.Values?.Entries.SelectMany(GetTerms) ?? [],
        ],
        CompositeMessage composite => composite.Parts.SelectMany(GetTerms),
        FieldMessage field => [$"@{field.Name}"],
        _ => [],
    };

    /// <summary>Whether <see cref="GetTerms(Message?)"/> has all of <paramref name="terms"/>.</summary>
    public static bool HasTerms(this Message? message, params string[] terms) =>
        !terms.Except(message.GetTerms()).Any();

    private static IEnumerable<string> GetTerms((string Name, object? Value) entry) => entry.Value switch
    {
        string[] items => items.Select(item => $"{entry.Name}={item}"),
        _ => [$"{entry.Name}={entry.Value}", .. GetTerms(entry.Value as Message)],
    };
}
