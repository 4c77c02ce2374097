using System.IO.Compression;
using System.Security.Cryptography;
using System.Text.Json;
using Microsoft.Data.Sqlite;
using RigGateway.Files.Classes;
using RigGateway.Files.Recordings;

namespace RigGateway.Files.Backups;

/// <summary>
/// Streams a data directory as a zip. A gateway may be running on that directory, so each database is copied as a
/// consistent snapshot.
/// </summary>
internal sealed class BackupWriter : IDisposable
{
    private readonly string _directory;
    private readonly List<string> _paths;
    private readonly byte[] _buffer = new byte[1 << 16];
    private readonly SnapshotDirectory _snapshots;

    /// <param name="outputDirectory">That of the zip, which takes the snapshots if the data's disk is full.</param>
    /// <exception cref="ValidationException">No backup can be taken. Nothing has been written.</exception>
    public BackupWriter(string dataDirectory, string? outputDirectory = null)
    {
        (_directory, _snapshots) = (dataDirectory, new SnapshotDirectory(dataDirectory, outputDirectory));
        _paths = [.. ListFiles("").Concat(ListFiles("protocols/")).Concat(ListFiles("recordings/"))];
        if (_paths.Count > Manifest.MaxFileCount || _paths.Sum(path => GetSize(path)) > Manifest.MaxBytes)
        {
            throw BackupReader.CreateTooLargeError(BackupMessages.TheDataDirectory, BackupMessages.DeleteRecordings);
        }

        try
        {
            if (_paths.Where(path => path == ClassStore.Name || HasLog(path)).ToList() is [_, ..] inUse)
            {
                _snapshots.GetDirectory(inUse.Max(GetSize));
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <param name="progress">Receives the fraction done, and may throw to cancel.</param>
    public Manifest WriteZip(Stream output, string rig, DateTime utc, Action<double> progress)
    {
        // It is not disposed after a failure, which would make a partial zip look complete.
        var zip = new ZipArchive(output, ZipArchiveMode.Create, leaveOpen: true);
        List<BackedUpFile> files = [];
        foreach (var (index, path) in _paths.Index())
        {
            try
            {
                files.Add(AddFile(zip, path, () => progress((double)index / _paths.Count)));
            }
            catch (FileNotFoundException)
            {
                // It has been deleted since it was listed.
            }
        }

        var manifest = new Manifest(Manifest.FormatName, Manifest.CurrentVersion, rig, utc, files);
        using (var entry = zip.CreateEntry(Manifest.Name).Open())
        {
            JsonSerializer.Serialize(entry, manifest, ManifestJsonContext.Codec.GetTypeInfo<Manifest>(indented: true));
        }

        zip.Dispose();
        return manifest;
    }

    public void Dispose() => _snapshots.Dispose();

    private static bool IsReadableRecording(string path)
    {
        try
        {
            new RecordingFile(path).Dispose();
            return true;
        }
        catch (ValidationException)
        {
            return false;
        }
    }

    private IEnumerable<string> ListFiles(string prefix) =>
        from file in Directories.GetFilesOrNone(GetFullPath(prefix)).Select(fullPath => new FileInfo(fullPath))
        let path = prefix + file.Name
        where Manifest.IsIncluded(path) && (Manifest.IsDatabase(path) || file.Length <= Manifest.GetMaxBytes(path))
        orderby path
        select path;

    private BackedUpFile AddFile(ZipArchive zip, string path, Action onProgress)
    {
        var source = GetFullPath(path);
        if (!Manifest.IsDatabase(path))
        {
            return CopyToZip(zip, path, source, onProgress);
        }

        var running = RecordingStore.IsWriteLocked(source);
        using var database = !Manifest.IsRecording(path) || IsReadableRecording(source) ? OpenInTransaction(source)
            : null;
        if (database is { HasWriteAheadLog: false } && Manifest.IsRecording(path))
        {
            return CopyToZip(zip, path, source, onProgress);
        }

        if (database is null && Manifest.IsRecording(path) && !HasLog(path))
        {
            return CopyToZip(zip, path, source, onProgress) with { Unreadable = true };
        }

        // Compaction needs the snapshot, its copy and a log of the same size.
        var needsCompaction = path == ClassStore.Name && MayNeedCompaction(database);
        var snapshot = _snapshots.GetDirectory(GetSize(path) * (needsCompaction ? 4 : 1))[Path.GetFileName(path)];
        try
        {
            CreateSnapshot(database, source, snapshot);
            database?.Dispose();
            return (Manifest.IsRecording(path) ? TrySealRecording(snapshot, running) : TrySealClasses(snapshot))
                ? CopyToZip(zip, path, snapshot, onProgress)
                : CopyToZip(zip, path, source, onProgress) with { Unreadable = true };
        }
        finally
        {
            Array.ForEach(["", "-wal", "-shm"], suffix => File.Delete(snapshot + suffix));
        }
    }

    /// <summary>Opens a database in a read transaction, in which it does not change. Null if it is damaged.</summary>
    private static Database? OpenInTransaction(string path)
    {
        Database? database = null;
        try
        {
            database = new Database(path, SqliteOpenMode.ReadOnly, timeoutSeconds: 10);
            database.ExecuteSql("BEGIN");
            database.QueryInt64("SELECT count(*) FROM sqlite_schema");
            return database;
        }
        catch (SqliteException error) when (error.SqliteErrorCode != Database.Busy)
        {
            database?.Dispose();
            return null;
        }
    }

    private static bool MayNeedCompaction(Database? classes)
    {
        try
        {
            return classes is null || ClassFile.IsCompactionPending(classes);
        }
        catch (SqliteException)
        {
            // A damaged file is copied as it is.
            return false;
        }
    }

    /// <summary>Copies a database as it is at one moment, without making its writer wait.</summary>
    /// <param name="database">
    /// Null if it did not open. On a full or read-only disk SQLite cannot create the index of the log, in which case
    /// no process has the database open, and a copy of its files is consistent.
    /// </param>
    private static void CreateSnapshot(Database? database, string source, string snapshot)
    {
        if (database is null)
        {
            foreach (var suffix in ((string[])["", "-wal"]).Where(suffix => File.Exists(source + suffix)))
            {
                using var file = new FileStream(source + suffix, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
                AtomicFile.WriteContent(snapshot + suffix, file.CopyTo, ownerOnly: true);
            }

            return;
        }

        AtomicFile.WriteContent(snapshot, _ => { }, ownerOnly: true);
        using var copy = new Database(snapshot, SqliteOpenMode.ReadWrite);

        // A flush of the copy could keep the recorder's own flush waiting.
        copy.ExecuteSql("PRAGMA synchronous = OFF");
        database.CopyTo(copy);
    }

    /// <summary>Makes a snapshot one file. False if it is not a readable recording.</summary>
    private static bool TrySealRecording(string snapshot, bool running)
    {
        if (!IsReadableRecording(snapshot))
        {
            return false;
        }

        using var copy = new Database(snapshot, SqliteOpenMode.ReadWrite);
        copy.ExecuteSql("PRAGMA synchronous = OFF");
        if (running)
        {
            copy.ExecuteSql(
                "UPDATE recording SET state = $1, problem = $2 WHERE state = $3",
                RecordingState.Interrupted.ToKebabCase(),
                BackupMessages.WasRunning.ToString(), RecordingState.Recording.ToKebabCase());
        }

        copy.ExecuteSql("PRAGMA journal_mode = DELETE");
        return true;
    }

    /// <summary>
    /// Makes a snapshot one file of the current version, so that no backup links an opinion to a student or holds
    /// deleted work. False if it is damaged or too new.
    /// </summary>
    private static bool TrySealClasses(string snapshot)
    {
        using var classes = new ClassStore(Path.GetDirectoryName(snapshot)!);
        try
        {
            return classes.TrySeal() ? true : throw new ValidationException(
                "no-room", BackupMessages.NoSpaceForClasses);
        }
        catch (ValidationException error) when (error.Error.Code is "classes-unreadable" or "newer-version")
        {
            return false;
        }
    }

    private BackedUpFile CopyToZip(ZipArchive zip, string path, string source, Action onProgress)
    {
        using var file = new FileStream(source, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        using var entry = zip.CreateEntry(path, CompressionLevel.Fastest).Open();
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        while (file.Read(_buffer) is > 0 and var count)
        {
            onProgress();
            hash.AppendData(_buffer, 0, count);
            entry.Write(_buffer, 0, count);
        }

        return new BackedUpFile(
            path, file.Position, Convert.ToHexStringLower(hash.GetCurrentHash()), Unreadable: false);
    }

    private bool HasLog(string path) => File.Exists(GetFullPath($"{path}-wal"));

    private long GetSize(string path) => RecordingStore.GetSize(GetFullPath(path));

    private string GetFullPath(string path) => Path.Combine(_directory, path);
}
