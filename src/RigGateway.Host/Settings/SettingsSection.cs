namespace RigGateway.Host.Settings;

/// <summary>A <c>[board NAME]</c> or a <c>[channel NAME]</c> of the settings file, with its keys.</summary>
/// <param name="Location">Its line and its file.</param>
internal sealed record SettingsSection(string Type, string Name, Message Location, List<InputValue> Values)
{
    public const string Board = "board", Channel = "channel";

    public Message Origin => SettingsMessages.AtLocation($"[{Type} {Name}]", Location);

    /// <summary>Returns a copy with more keys. One from a flag or a variable overrides the file's.</summary>
    public SettingsSection WithValues(IEnumerable<InputValue> additional)
    {
        var values = Values.ToDictionary(value => value.Name);
        foreach (var value in additional)
        {
            values[value.Name] = value.Line is not null && values.TryGetValue(value.Name, out var first)
                && first.Text != value.Text
                ? throw value.CreateError("given-twice", SettingsMessages.SameKey(value.Origin, first.Origin))
                : value;
        }

        return this with { Values = [.. values.Values] };
    }

    /// <summary>Passes its keys to a parser, and rejects any key that the parser does not read.</summary>
    public T ReadKeys<T>(Func<InputValues, T> read)
    {
        var keys = new InputValues(Values, Origin);
        var result = read(keys);
        ThrowIfUnknownKeys(keys);
        return result;
    }

    public void ThrowIfUnknownKeys(InputValues keys)
    {
        if (keys.FindUnknownField() is ({ } unknown, var known))
        {
            var hint =
                NameSuggester.GetHint(unknown.Name, known.Concat(SettingsTable.All.Select(setting => setting.Key)));
            throw unknown.CreateError(
                "unknown-setting", SettingsMessages.UnknownKey(unknown.Origin, Type, Name, hint, known));
        }
    }

    /// <summary>The error for a missing key, which may be misspelt.</summary>
    public ValidationException CreateMissingKeyError(string key, Message expected) =>
        new("missing", SettingsMessages.MissingKey(
            Origin, key, expected, NameSuggester.FindNearest(key, Values.Select(value => value.Name)) is { } nearest
                ? SettingsMessages.NearestKey(NameSuggester.TruncateText(nearest)) : Message.Empty));
}
