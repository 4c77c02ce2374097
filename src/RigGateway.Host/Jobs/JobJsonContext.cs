using System.Text.Json.Serialization;

namespace RigGateway.Host.Jobs;

[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(Job))]
[JsonSerializable(typeof(JobState))]
[JsonSerializable(typeof(JobError))]
[JsonSerializable(typeof(WorkerError))]
internal sealed partial class JobJsonContext : JsonSerializerContext
{
    public static JsonCodec Codec => field ??= new(Default);
}
