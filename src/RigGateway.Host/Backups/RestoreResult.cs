using System.Text.Json.Serialization;

namespace RigGateway.Host.Backups;

internal enum CalibrationConflictPolicy
{
    Ask,
    Keep,
    Replace,
}

/// <param name="Same">How many the gateway had already.</param>
internal sealed record RestoreCounts(int Added, int Same);

/// <param name="Notes">Whatever was not simply added, or there already.</param>
internal sealed record RestoreResult(
    RestoreCounts Recordings, RestoreCounts Calibrations, RestoreCounts Protocols, RestoreCounts Practice,
    RestoreCounts Classes, IReadOnlyList<Warning> Notes);

[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(RestoreResult))]
internal sealed partial class BackupJsonContext : JsonSerializerContext
{
    public static JsonCodec Codec => field ??= new(Default);
}
