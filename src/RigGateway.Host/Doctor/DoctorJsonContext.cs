using System.Text.Json.Serialization;

namespace RigGateway.Host.Doctor;

internal sealed record DoctorReport(bool Ok, IReadOnlyList<CheckResult> Findings);

[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(DoctorReport))]
[JsonSerializable(typeof(CheckResult[]))]
internal sealed partial class DoctorJsonContext : JsonSerializerContext
{
    public static JsonCodec Codec => field ??= new(Default);
}
