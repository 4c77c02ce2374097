using System.Text;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;
using RigGateway.Files.Classes;

namespace RigGateway.Files.Backups;

/// <param name="Path">The same in the archive and in the data directory.</param>
/// <param name="Unreadable">The gateway could not read it when the backup was taken, and copied it as it was.</param>
internal sealed record BackedUpFile(string Path, long Bytes, string Sha256, bool Unreadable);

/// <summary>The part of a manifest that every version has.</summary>
internal sealed record ManifestHeader(string? Format = null, int Version = 0);

/// <summary>A backup's list of what it holds. It is written last, so a backup that was cut short has none.</summary>
/// <param name="Rig">The id of the gateway that made it.</param>
internal sealed partial record Manifest(
    string Format, int Version, string Rig, DateTime CreatedUtc, IReadOnlyList<BackedUpFile> Files)
{
    public const string Name = "manifest.json", FormatName = "rig-gateway backup";
    public const int CurrentVersion = 1, MaxFileCount = 20_000;

    /// <summary>The most that a backup may hold, packed or unpacked.</summary>
    public const long MaxBytes = 64_000_000_000;

    // A name of 255 bytes must leave room for a copy's number and for SQLite's suffixes.
    private const int MaxPathBytes = 240;

    /// <summary>Whether a backup includes the file. No such path leaves the data directory, or is the key's.</summary>
    public static bool IsIncluded(string path) =>
        IncludedPathPattern.IsMatch(path) && Encoding.UTF8.GetByteCount(path) <= MaxPathBytes;

    public static bool IsRecording(string path) => path.StartsWith("recordings/", StringComparison.Ordinal);

    public static bool IsDatabase(string path) => IsRecording(path) || path == ClassStore.Name;

    /// <summary>The gateway reads no text that is a tenth as long.</summary>
    public static long GetMaxBytes(string path) => IsDatabase(path) ? 4_000_000_000 : 2_000_000;

    [GeneratedRegex(
        @"^(recordings/\w[\w ().-]{0,199}\.sqlite|protocols/[\w -]{1,64}\.txt|calibration(-[a-z0-9_]{1,24})?\.json"
        + @"|practice\.md|classes\.sqlite)\z")]
    private static partial Regex IncludedPathPattern { get; }
}

[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(Manifest))]
[JsonSerializable(typeof(ManifestHeader))]
internal sealed partial class ManifestJsonContext : JsonSerializerContext
{
    public static JsonCodec Codec => field ??= new(Default) { RequiresMembers = true, SkipsUnknownMembers = true };
}
