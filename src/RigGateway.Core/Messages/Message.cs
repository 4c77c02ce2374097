using System.Diagnostics.CodeAnalysis;
using System.Text.Json.Serialization;

namespace RigGateway.Messages;

/// <summary>
/// Text for a person, not yet in any language. A <see cref="MessageFormatter"/> renders it, and
/// <see cref="ToString"/> renders it in English. Two messages are equal if their ids and values are.
/// </summary>
[JsonConverter(typeof(MessageTextConverter))]
internal abstract record Message
{
    public static Message Empty { get; } = new VerbatimMessage("");

    public virtual MessageValues? Values => null;

    /// <summary>For text that no language changes: a user's own words, a path, a unit or a symbol.</summary>
    [return: NotNullIfNotNull(nameof(text))]
    public static implicit operator Message?(string? text) => text is null ? null : new VerbatimMessage(text);

    public static Message operator +(Message first, Message? second) => Join("", first, second);

    /// <summary>Joins messages, numbers and punctuation, as in <c>$"{label}: {value:0.0}"</c>.</summary>
    public static Message Concat(MessageBuilder parts) => parts.ToMessage();

    public static Message Join(string separator, params IEnumerable<Message?> parts) =>
        parts.OfType<Message>().SelectMany(part => new Message[] { separator, part }).Skip(1).ToArray() switch
        {
            [] => Empty,
            [var only] => only,
            var all => new CompositeMessage(all),
        };

    /// <summary>Joins as in "a, b and c".</summary>
    public static Message JoinWithAnd(params IEnumerable<Message> parts) =>
        parts.ToArray() is [_, _, ..] all ? CommonMessages.And(Join(", ", all[..^1]), all[^1]) : Join("", parts);

    public sealed override string ToString() => MessageFormatter.Default.Format(this);
}

/// <summary>
/// An entry of the catalogue. Only the generated classes, such as <see cref="CommonMessages"/>, create it.
/// </summary>
/// <param name="Id">The catalogue file's name, a dot and the key.</param>
internal sealed record CatalogMessage(string Id, MessageValues? Values = null) : Message
{
    public override MessageValues? Values { get; } = Values;

    /// <summary>Adds a value for programs that the text does not show.</summary>
    public CatalogMessage With(string name, double? value) => WithValue(name, value);

    /// <inheritdoc cref="With(string, double?)"/>
    public CatalogMessage With(string name, bool value) => WithValue(name, value);

    /// <inheritdoc cref="With(string, double?)"/>
    public CatalogMessage With(string name, Message? value) => WithValue(name, value);

    /// <inheritdoc cref="With(string, double?)"/>
    public CatalogMessage With(string name, IEnumerable<string> values) => WithValue(name, values.ToArray());

    /// <inheritdoc cref="With(string, double?)"/>
    public CatalogMessage With(string name, IEnumerable<double> values) => WithValue(name, values.ToArray());

    private CatalogMessage WithValue(string name, object? value) =>
        new(Id, new([.. Values?.Entries.Where(entry => entry.Name != name) ?? [], (name, value)]));
}

internal sealed record VerbatimMessage(string Text) : Message;

/// <summary>Digits with a decimal point, which is rendered as the language's decimal mark.</summary>
internal sealed record NumberMessage(string Digits) : Message;

internal sealed record FieldMessage(string Name) : Message;

internal sealed record CompositeMessage(IReadOnlyList<Message> Parts) : Message
{
    public override MessageValues? Values =>
        Parts.SelectMany(part => part.Values?.Entries ?? []).DistinctBy(entry => entry.Name).ToArray()
            is [_, ..] entries ? new(entries) : null;

    public bool Equals(CompositeMessage? other) => other is not null && Parts.SequenceEqual(other.Parts);

    public override int GetHashCode() => Parts.Count;
}
