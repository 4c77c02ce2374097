using System.Collections;
using System.Text.Json.Serialization;

namespace RigGateway.Messages;

/// <summary>
/// A message's values by placeholder name. Each is null, a <see cref="double"/>, a <see cref="bool"/>, a
/// <see cref="Message"/>, or an array of strings or of doubles.
/// </summary>
[JsonConverter(typeof(MessageValuesConverter))]
internal sealed record MessageValues((string Name, object? Value)[] Entries)
{
    public object? this[string name] => Array.Find(Entries, entry => entry.Name == name).Value;

    public bool Equals(MessageValues? other) => other?.Entries.Length == Entries.Length
        && Entries.All(
            entry => StructuralComparisons.StructuralEqualityComparer.Equals(entry.Value, other[entry.Name]));

    public override int GetHashCode() => Entries.Length;
}
