using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Serialization;
using RigGateway.Files.Tables;
using RigGateway.Models.Signals;

namespace RigGateway.Files.Signals;

/// <summary>The metadata that the legacy format lacks. An exported zip has it as its comment, in JSON.</summary>
internal sealed record LegacyComment(
    int Version, double? RateHz, double? FlowRateHz, FlowPosition FlowPosition, bool Simulated);

[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(LegacyComment))]
internal sealed partial class LegacyJsonContext : JsonSerializerContext
{
    public static JsonCodec Codec => field ??= new(Default);
}

/// <summary>The two files of the MATLAB program that this gateway replaces: a title, then one value a line.</summary>
internal static class LegacyFiles
{
    public const string PressureFile = "PressureData.txt";
    public const string PressureTitle = "Real Time Pressure";
    public const string FlowFile = "FlowData.txt";
    public const string FlowTitle = "Real Time Flow";

    /// <summary>A third file that marks simulated signals, since the other two cannot.</summary>
    public const string SimulatedFile = "SIMULATED.md";

    // A file no longer than this holds a title alone: its signal was not recorded.
    private const int TitleBytes = 20;

    /// <summary>Either the file's name or its title suffices, since users change both.</summary>
    public static bool IsLegacy(Table table) => table.Columns is [var only]
        && (table.SourceName is PressureFile or FlowFile || ColumnNames.HasName(only, PressureTitle)
            || ColumnNames.HasName(only, FlowTitle));

    /// <summary>Returns the pair in a directory that has them, or else the path itself.</summary>
    public static IEnumerable<string> ExpandPath(string path) =>
        new[] { PressureFile, FlowFile }.Select(name => Path.Join(path, name))
            .Where(file => File.Exists(file) && new FileInfo(file).Length > TitleBytes).DefaultIfEmpty(path);

    /// <summary>Whether a path is one of an exported pair, or its directory, and is marked as simulated.</summary>
    public static bool IsMarkedSimulated(string path) => ExpandPath(path).Any(file =>
        Path.GetFileName(file) is PressureFile or FlowFile
        && File.Exists(Path.Join(Path.GetDirectoryName(file), SimulatedFile)));

    /// <summary>Opens the pair in a zip, adding them to a list. It returns false for any other file.</summary>
    public static bool TryOpenZip(InputFile file, List<Table> tables, ref LegacyComment? comment)
    {
        try
        {
            using var zip = file.IsZip ? new ZipArchive(file.Stream, ZipArchiveMode.Read, leaveOpen: true) : null;
            var entries = zip?.Entries.Where(entry => entry.Name is PressureFile or FlowFile).Take(2).ToList() ?? [];
            foreach (var entry in entries.Where(entry => entry.Length > TitleBytes))
            {
                using var packed = entry.Length <= FileLimits.MaxBytes
                    ? entry.Open()
                    : throw FileLimits.CreateTooLargeError(entry.Name);
                tables.Add(Table.FromFile(InputFile.FromStream(entry.Name, packed)));
                comment = ParseComment(zip!.Comment);
            }

            return entries.Count > 0;
        }
        catch (InvalidDataException)
        {
            throw new ValidationException("damaged", SignalMessages.DamagedZip(file.Name));
        }
    }

    private static LegacyComment? ParseComment(string comment)
    {
        try
        {
            return LegacyJsonContext.Codec.Deserialize<LegacyComment>(comment) is { Version: 1 } known
                ? known
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
