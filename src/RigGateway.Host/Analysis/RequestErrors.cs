namespace RigGateway.Host.Analysis;

/// <summary>Restates an error of a job, which knows only paths, in terms of the HTTP request.</summary>
internal static class RequestErrors
{
    /// <summary>
    /// Adds the values <c>settings</c> and <c>uploads</c>: the fields and the uploads' numbers that the message names.
    /// </summary>
    /// <param name="recordingNames">The display name of each recording, by file name.</param>
    public static ValidationError RestateError(
        ValidationError error, IReadOnlyList<string> uploadPaths, Dictionary<string, string> recordingNames)
    {
        var parts = GetParts(error.Message).ToList();
        string[] settings = [.. parts.SelectMany(GetFieldNames).Distinct()];
        double[] uploads =
        [
            .. from upload in uploadPaths.Index()
               where parts.OfType<VerbatimMessage>().Any(part => part.Text.Contains(Path.GetFileName(upload.Item)))
               select upload.Index + 1.0,
        ];
        return error with
        {
            Message = ReplaceFileNames(error.Message, recordingNames),
            Values = new([.. error.Values?.Entries ?? [], ("settings", settings), ("uploads", uploads)]),
        };
    }

    /// <summary>A message and all that are nested in it.</summary>
    private static IEnumerable<Message> GetParts(Message message) =>
        ((message as CompositeMessage)?.Parts ?? message.Values?.Entries.Select(entry => entry.Value).OfType<Message>()
            ?? [])
        .SelectMany(GetParts).Prepend(message);

    private static IEnumerable<string> GetFieldNames(Message part) => part switch
    {
        FieldMessage field => [field.Name],
        CatalogMessage entry when MessageCatalog.FindTemplate(MessageCatalog.DefaultLanguage, entry.Id)
            is { } template =>
            MessageTemplate.Placeholder.Matches(template.Text).Select(match => match.Groups["field"].Value)
                .Where(name => name != ""),
        _ => [],
    };

    private static Message ReplaceFileNames(Message message, Dictionary<string, string> names) => message switch
    {
        VerbatimMessage verbatim when names.TryGetValue(verbatim.Text, out var name) =>
            new VerbatimMessage($"'{name}'"),
        CompositeMessage composite =>
            new CompositeMessage([.. composite.Parts.Select(part => ReplaceFileNames(part, names))]),
        CatalogMessage { Values: { } values } entry => new CatalogMessage(entry.Id, new([.. values.Entries.Select(
            item => (item.Name, item.Value is Message nested ? ReplaceFileNames(nested, names) : item.Value))])),
        _ => message,
    };
}
