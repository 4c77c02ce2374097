using System.Text.Unicode;
using RigGateway.Device.Pacing;
using RigGateway.Files.Tables;

namespace RigGateway.Rig.Protocols;

/// <param name="Protocol">Null if the file is invalid, for the reason in <paramref name="Error"/>.</param>
internal sealed record StoredProtocol(string Id, string Text, bool Shipped, Protocol? Protocol, ValidationError? Error);

/// <summary>
/// The shipped protocols, and the instructor's in the data directory. They are cached in parsed form, so that the live
/// thread never blocks on the disk to start one. It is thread-safe.
/// </summary>
internal sealed class ProtocolLibrary(string dataDirectory, SafetyLimits limits)
{
    public const int MaxBytes = 64 * 1024;

    /// <summary>The maximum number listed. Files that are copied in can exceed the number that may be saved.</summary>
    public const int MaxListed = 2 * MaxStored;

    private const int MaxStored = 50;
    private const string Extension = ".txt";
    private const string ShippedPrefix = "protocols/";

    private readonly string _directory = Path.Combine(dataDirectory, "protocols");
    private readonly Lock _diskLock = new();
    private Dictionary<string, string> _texts = [];

    /// <summary>As of the last <see cref="ReloadFiles"/>.</summary>
    public IReadOnlyList<StoredProtocol> All { get; private set; } = [];

    public Revision Revision { get; } = new();

    /// <exception cref="ValidationException">There is none of that id, or its file is invalid.</exception>
    public Protocol GetRunnable(string id) => All.FirstOrDefault(stored => stored.Id == id) is { } found
        ? found.Protocol ?? throw new ValidationException(
            found.Error! with { Message = ProtocolMessages.Invalid(id, found.Error.Message) })
        : throw new ValidationException(
            "no-such-protocol",
            ProtocolMessages.NotFound(NameSuggester.TruncateText(id), All.Select(stored => stored.Id)));

    /// <summary>Whether the protocol stored under an id has the same beats and cues.</summary>
    public bool IsStoredAs(string id, Protocol protocol) =>
        All.FirstOrDefault(stored => stored.Id == id)?.Protocol is { } current
        && current.Segments.SequenceEqual(protocol.Segments) && current.Cues.SequenceEqual(protocol.Cues);

    /// <inheritdoc cref="ProtocolParser.Parse(string, SafetyLimits, Func{string, string}, bool)"/>
    public Protocol Parse(string text, bool stored = false) => ProtocolParser.Parse(
        text, limits, name => _texts.GetValueOrDefault(Path.GetFileNameWithoutExtension(name)), stored);

    /// <summary>Reloads the files that have changed in the directory.</summary>
    public IReadOnlyList<StoredProtocol> ReloadFiles()
    {
        lock (_diskLock)
        {
            var shipped = ReadShippedFiles().ToDictionary();
            var texts = shipped.Concat(ReadUserFiles()).DistinctBy(file => file.Key).ToDictionary();
            if (!texts.SequenceEqual(_texts))
            {
                _texts = texts;
                All = [.. texts.Select(file => ParseStored(file.Key, file.Value, shipped.ContainsKey(file.Key)))];
                Revision.Increment();
            }

            return All;
        }
    }

    /// <summary>
    /// Adds a byte order mark to each UTF-8 file that would be misread without one, since earlier releases wrote none.
    /// Then it reloads the files.
    /// </summary>
    public void MigrateFiles()
    {
        lock (_diskLock)
        {
            foreach (var file in ListUserFiles().Where(file => file.Length <= MaxBytes))
            {
                try
                {
                    if (File.ReadAllBytes(file.FullName) is var bytes && Utf8.IsValid(bytes)
                        && TextFile.EncodeText(File.ReadAllText(file.FullName)) is var marked
                        && marked.Length > bytes.Length)
                    {
                        AtomicFile.WriteContent(file.FullName, stream => stream.Write(marked));
                    }
                }
                catch (Exception error) when (error is IOException or UnauthorizedAccessException)
                {
                    // The file is unchanged, and the next start retries.
                }
            }

            ReloadFiles();
        }
    }

    /// <summary>Validates and stores a protocol, replacing any with its id.</summary>
    public StoredProtocol SaveProtocol(string id, string text)
    {
        lock (_diskLock)
        {
            var path = GetWritablePath(id);
            _ = Parse(text);
            if (!File.Exists(path) && All.Count(stored => !stored.Shipped) >= MaxStored)
            {
                throw new ValidationException("too-many-protocols", ProtocolMessages.TooMany(MaxStored));
            }

            Directory.CreateDirectory(_directory);
            AtomicFile.WriteContent(path, file => file.Write(TextFile.EncodeText(text)));
            return ReloadFiles().Single(stored => stored.Id == id);
        }
    }

    public void DeleteProtocol(string id)
    {
        File.Delete(GetWritablePath(id));
        ReloadFiles();
    }

    private static bool IsValidId(string id) => id.Length is >= 1 and <= 64
        && id.All(character => char.IsLetterOrDigit(character) || character is '-' or '_' or ' ');

    private static IEnumerable<KeyValuePair<string, string>> ReadShippedFiles()
    {
        var assembly = typeof(ProtocolLibrary).Assembly;
        foreach (var name in assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(ShippedPrefix, StringComparison.Ordinal)).Order())
        {
            using var reader = new StreamReader(assembly.GetManifestResourceStream(name)!);
            yield return new(name[ShippedPrefix.Length..], reader.ReadToEnd());
        }
    }

    // An unreadable file is still listed, as invalid.
    private static string ReadText(FileInfo file)
    {
        try
        {
            return file.Length <= 2 * MaxBytes
                ? TextFile.DecodeText(File.ReadAllBytes(file.FullName))
                : $"(a file of over {MaxBytes} bytes)";
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return "(a file that may not be read)";
        }
    }

    private FileInfo[] ListUserFiles() => !Directory.Exists(_directory) ? []
        : new DirectoryInfo(_directory).GetFiles($"*{Extension}", new EnumerationOptions());

    private IEnumerable<KeyValuePair<string, string>> ReadUserFiles() =>
        (from file in ListUserFiles()
         let id = Path.GetFileNameWithoutExtension(file.Name)
         where IsValidId(id)
         orderby id
         select KeyValuePair.Create(id, ReadText(file))).Take(MaxListed);

    private string GetWritablePath(string id)
    {
        if (!IsValidId(id))
        {
            throw new ValidationException("not-a-protocol-name",
                ProtocolMessages.InvalidName(NameSuggester.TruncateText(id)));
        }

        return ReloadFiles().Any(stored => stored.Id == id && stored.Shipped)
            ? throw new ValidationException("shipped-protocol", ProtocolMessages.ReadOnly(id))
            : Path.Combine(_directory, id + Extension);
    }

    /// <summary>Its name, description, prompts and marks become entries of the catalogue's area "lesson".</summary>
    private static Protocol LocalizeShipped(string id, Protocol protocol)
    {
        var counts = new Dictionary<CueKind, int>();
        return protocol with
        {
            Name = new CatalogMessage($"lesson.{id}-name"),
            About = new CatalogMessage($"lesson.{id}-about"),
            Cues = [.. protocol.Cues.Select(LocalizeCue)],
        };

        Cue LocalizeCue(Cue cue)
        {
            if (cue is not { Kind: CueKind.Prompt or CueKind.Mark, Text: VerbatimMessage { Text: not "" } })
            {
                return cue;
            }

            var number = counts[cue.Kind] = counts.GetValueOrDefault(cue.Kind) + 1;
            return cue with { Text = new CatalogMessage($"lesson.{id}-{cue.Kind.ToKebabCase()}-{number}") };
        }
    }

    private StoredProtocol ParseStored(string id, string text, bool shipped)
    {
        try
        {
            var protocol = Parse(text, stored: true);
            return new StoredProtocol(id, text, shipped, shipped ? LocalizeShipped(id, protocol) : protocol, null);
        }
        catch (ValidationException error)
        {
            return new StoredProtocol(id, text, shipped, null, error.Error);
        }
    }
}
