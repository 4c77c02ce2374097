using System.Text.Json.Serialization;

namespace RigGateway.Files.Recordings;

/// <param name="Kind"><c>mark</c>, <c>command</c>, <c>fault</c>, <c>gap</c>, or the topic whose state changed.</param>
/// <param name="Text">The display text.</param>
/// <param name="Data">The JSON that was published or sent, if any.</param>
internal sealed record RigEvent(double T, string Kind, Message Text, [property: JsonIgnore] string? Data = null)
{
    public const string Mark = "mark";
    public const string Fault = "fault";
    public const string Gap = "gap";

    public long Id { get; init; }
}
