using System.IO.Compression;
using System.Security.Cryptography;
using System.Text.Json;
using Microsoft.Data.Sqlite;
using RigGateway.Files.Recordings;

namespace RigGateway.Files.Backups;

/// <summary>
/// Unpacks a backup, or one recording, into a work directory with the layout of a data directory. It verifies all that
/// the archive declares, and writes nowhere else.
/// </summary>
internal static class BackupReader
{
    /// <summary>The limit of the zip's directory and of the manifest, since both are held in memory.</summary>
    private const int MaxListBytes = 6_000_000;

    /// <param name="number">The number that a lone recording is given.</param>
    /// <param name="progress">Receives the fraction done, and may throw to cancel.</param>
    /// <exception cref="ValidationException">It is damaged, too large, foreign or from a newer version.</exception>
    public static IReadOnlyList<BackedUpFile> UnpackFile(
        string path, WorkDirectory workDirectory, int number, Action<double> progress)
    {
        using var file = new QuotaFileStream(path);
        Span<byte> start = stackalloc byte[16];
        start = start[..file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        file.Position = 0;
        try
        {
            return start.SequenceEqual("SQLite format 3\0"u8) ? [UnpackRecording(file, workDirectory, number)]
                : start.StartsWith("PK"u8) ? UnpackZip(file, workDirectory, progress)
                : throw CreateNotABackupError();
        }
        catch (Exception error) when (error is InvalidDataException or JsonException or EndOfStreamException
            or NotSupportedException or ArgumentOutOfRangeException or SqliteException)
        {
            throw CreateDamagedError(BackupMessages.CannotUnpack);
        }
    }

    public static ValidationException CreateTooLargeError(Message subject, Message? advice = null) => new(
        "backup-too-large", BackupMessages.TooLarge(
            subject, Manifest.MaxBytes / 1e9, Manifest.MaxFileCount, advice ?? BackupMessages.RestoreSeparately));

    public static ValidationException CreateDamagedError(Message cause) =>
        new("backup-damaged", BackupMessages.Damaged(cause));

    private static ValidationException CreateNotABackupError(string? unexpectedEntry = null)
    {
        var problem = unexpectedEntry is null
            ? BackupMessages.NotABackup
            : BackupMessages.UnexpectedEntry(ToPrintable(unexpectedEntry));
        return new("not-a-backup", problem + " " + BackupMessages.ChooseAnother);
    }

    private static string ToPrintable(string name) => NameSuggester.TruncateText(Labels.NormalizeText(name) ?? "");

    private static BackedUpFile UnpackRecording(QuotaFileStream file, WorkDirectory workDirectory, int number)
    {
        const string Unnamed = "recordings/unnamed.sqlite";
        workDirectory.EnsureFreeSpace(
            file.Length <= Manifest.GetMaxBytes(Unnamed) ? file.Length
                : throw CreateTooLargeError(BackupMessages.TheRecording, Message.Empty));
        file.RemainingBytes = long.MaxValue;
        var (sha256, path) = (SaveEntry(file, workDirectory[Unnamed], file.Length, () => { }), "");
        using (var recording = new RecordingFile(workDirectory[Unnamed], BackupMessages.TheRecording))
        {
            recording.CheckIntegrity();
            path = $"recordings/{number:0000}-{recording.Summary.StartedUtc:yyyyMMdd-HHmmss}.sqlite";
        }

        File.Move(workDirectory[Unnamed], workDirectory[path]);
        return new BackedUpFile(path, file.Length, sha256, Unreadable: false);
    }

    private static IReadOnlyList<BackedUpFile> UnpackZip(
        QuotaFileStream file, WorkDirectory workDirectory, Action<double> progress)
    {
        using var zip = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true);
        var entries = zip.Entries.Where(entry => entry.FullName is not ("recordings/" or "protocols/")).ToList();
        file.RemainingBytes = long.MaxValue;
        var files = ReadManifest(zip.GetEntry(Manifest.Name) ?? throw CreateNotABackupError()).Files;
        ValidateEntries(files, entries);

        // Classes are copied once more, into the gateway's own file and its log.
        workDirectory.EnsureFreeSpace(files.Sum(item => item.Bytes * (Manifest.IsRecording(item.Path) ? 1 : 3) + 4096));
        foreach (var (index, listed) in files.Index())
        {
            using var entry = zip.GetEntry(listed.Path)!.Open();
            if (SaveEntry(entry, workDirectory[listed.Path], listed.Bytes, () => progress((double)index / files.Count))
                != listed.Sha256)
            {
                throw CreateDamagedError(BackupMessages.ChecksumDiffers(listed.Path));
            }

            if (Manifest.IsRecording(listed.Path) && !listed.Unreadable)
            {
                new RecordingFile(workDirectory[listed.Path]).Dispose();
            }
        }

        return files;
    }

    private static Manifest ReadManifest(ZipArchiveEntry entry)
    {
        using var stream = entry.Open();
        var text =
            new byte[entry.Length is >= 0 and <= MaxListBytes ? entry.Length
                : throw CreateTooLargeError(BackupMessages.TheBackup)];
        stream.ReadExactly(text);

        // A later version may list its files in another way, so the version is read first, and alone.
        var (format, version) = ManifestJsonContext.Codec.Deserialize<ManifestHeader>(text);
        return format != Manifest.FormatName || version < 1 ? throw CreateNotABackupError()
            : version > Manifest.CurrentVersion ? throw new ValidationException(
                "newer-backup", BackupMessages.NewerFormat(version, Manifest.CurrentVersion))
            : ManifestJsonContext.Codec.Deserialize<Manifest>(text);
    }

    /// <summary>Throws unless the manifest and the zip name the same files, all within the limits.</summary>
    private static void ValidateEntries(IReadOnlyList<BackedUpFile> files, List<ZipArchiveEntry> entries)
    {
        var unmatched = new Dictionary<string, long>();
        foreach (var entry in entries)
        {
            if (!(Manifest.IsIncluded(entry.FullName) || entry.FullName == Manifest.Name)
                || !unmatched.TryAdd(entry.FullName, entry.Length))
            {
                throw CreateNotABackupError(entry.FullName);
            }
        }

        unmatched.Remove(Manifest.Name);
        foreach (var listed in files)
        {
            if (listed is null || !unmatched.Remove(listed.Path, out var bytes) || bytes != listed.Bytes || bytes < 0)
            {
                throw CreateDamagedError(BackupMessages.EntryMissing(ToPrintable(listed?.Path ?? "")));
            }

            if (bytes > Manifest.GetMaxBytes(listed.Path))
            {
                throw CreateTooLargeError(listed.Path);
            }
        }

        if (unmatched.Count > 0)
        {
            throw CreateNotABackupError(unmatched.Keys.First());
        }

        if (files.Count > Manifest.MaxFileCount || files.Sum(item => item.Bytes) > Manifest.MaxBytes)
        {
            throw CreateTooLargeError(BackupMessages.TheBackup);
        }
    }

    /// <summary>Writes no more than the bytes that were declared, and gives their SHA-256.</summary>
    private static string SaveEntry(Stream source, string path, long bytes, Action onProgress)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        using var file = new FileStream(path, FileMode.CreateNew, FileAccess.Write);
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var buffer = new byte[1 << 16];
        for (var remaining = bytes; remaining > 0; remaining -= buffer.Length)
        {
            var chunk = buffer.AsSpan(0, (int)Math.Min(remaining, buffer.Length));
            onProgress();
            source.ReadExactly(chunk);
            hash.AppendData(chunk);
            file.Write(chunk);

            // A card that has a gigabyte to flush at once would keep the recorder's own flush waiting.
            file.Flush(flushToDisk: remaining <= buffer.Length || file.Position % (4 << 20) == 0);
        }

        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }

    /// <summary>Limits the bytes that are read, since a zip's directory may be of any length.</summary>
    private sealed class QuotaFileStream(string path) : FileStream(path, FileMode.Open, FileAccess.Read)
    {
        public long RemainingBytes { get; set; } = MaxListBytes;

        // A derived FileStream reads spans through this one too.
        public override int Read(byte[] buffer, int offset, int count)
        {
            var read = base.Read(buffer, offset, count);
            return (RemainingBytes -= read) >= 0 ? read : throw CreateTooLargeError(BackupMessages.TheBackup);
        }

        public override long Seek(long offset, SeekOrigin origin) =>
            origin == SeekOrigin.Begin && (offset < 0 || offset > Length)
                ? throw new InvalidDataException()
                : base.Seek(offset, origin);
    }
}
