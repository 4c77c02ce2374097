using System.Text.Json.Serialization;

namespace RigGateway.Host.Classes;

internal sealed record OpenClassInfo(ClassSummary? Open);

internal sealed record StudentNameRequest(string Name);

internal sealed record TextChangeRequest(string Confirmation);

internal sealed record OpenClassRequest(string Name, bool Marked = false);

internal sealed record ClassStateRequest(Files.Classes.ClassState State);

internal sealed record AwardPointsRequest(string Question, double? Points, long? Revision = null);

[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(OpenClassInfo))]
[JsonSerializable(typeof(StudentNameRequest))]
[JsonSerializable(typeof(TextChangeRequest))]
[JsonSerializable(typeof(OpenClassRequest))]
[JsonSerializable(typeof(ClassStateRequest))]
[JsonSerializable(typeof(AwardPointsRequest))]
[JsonSerializable(typeof(SyncRequest))]
[JsonSerializable(typeof(VerdictRequest))]
[JsonSerializable(typeof(Verdicts))]
[JsonSerializable(typeof(List<ClassSummary>))]
[JsonSerializable(typeof(StudentSession))]
[JsonSerializable(typeof(StudentReport))]
[JsonSerializable(typeof(ClassOverview))]
[JsonSerializable(typeof(TextChange))]
internal sealed partial class ClassJsonContext : JsonSerializerContext
{
    public static JsonCodec Codec => field ??= new(Default);

    public static JsonCodec RequestCodec => field ??= new(Default) { RequiresMembers = true };
}
