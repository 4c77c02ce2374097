using System.Text.Json.Serialization;
using RigGateway.Files.Recordings;

namespace RigGateway.Host.Recordings;

[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(List<RecordingSummary>))]
[JsonSerializable(typeof(List<RigEvent>))]
[JsonSerializable(typeof(RecordingEnvelopes))]
[JsonSerializable(typeof(RecordingChange))]
[JsonSerializable(typeof(MarkChange))]
[JsonSerializable(typeof(StepTable))]
internal sealed partial class RecordingJsonContext : JsonSerializerContext
{
    public static JsonCodec Codec => field ??= new(Default);
}
