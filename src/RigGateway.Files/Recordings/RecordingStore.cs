using System.Text.RegularExpressions;
using Microsoft.Data.Sqlite;

namespace RigGateway.Files.Recordings;

/// <summary>
/// The recordings directory. Each recording is a separate file, so that corruption of one cannot affect another.
/// </summary>
internal sealed partial class RecordingStore(string dataDirectory)
{
    public const string Extension = ".sqlite";

    // Reserved space, so that settings can still be saved and recordings read. A small disk reserves 5 %.
    private const long ReserveBytes = 50_000_000;

    private const string LockSuffix = "-lock";

    private static readonly string[] SidecarSuffixes = ["-wal", "-shm", "-journal", LockSuffix, FullDisk.Suffix];

    private readonly SummaryCache _index = new();
    private int _lastNumber;

    public string DirectoryPath { get; } = Path.GetFullPath(Path.Combine(dataDirectory, "recordings"));

    public Revision Revision { get; } = new();

    public bool IsFull => Directory.Exists(DirectoryPath) && new DriveInfo(DirectoryPath) is var disk
        && disk.AvailableFreeSpace < Math.Min(ReserveBytes, disk.TotalSize / 20);

    /// <summary>Whether the disk was full at the last write or deletion. It never touches the disk.</summary>
    public bool WasFull { get => Volatile.Read(ref field); set => Volatile.Write(ref field, value); }

    /// <summary>
    /// The newest first. The order comes from their numbers, so no jump of the wall clock changes it.
    /// </summary>
    public IEnumerable<string> Ids => GetIds(Paths);

    private string[] Paths => Directories.GetFilesOrNone(DirectoryPath);

    /// <summary>Call it before recording: it finds the last number, and recovers from a crash.</summary>
    public void RecoverRecordings() => TryRun(() =>
    {
        _lastNumber = Ids.Select(GetNumber).FirstOrDefault();
        Ids.ToList().ForEach(SealRecording);
    });

    /// <summary>Whether a part of a recording is in a write-ahead log beside its file.</summary>
    public bool HasLog(string id) => File.Exists($"{GetPath(id)}-wal");

    /// <summary>Checkpoints the write-ahead log that a crash leaves, if the disk allows.</summary>
    public void SealRecording(string id) => TryRun(() =>
    {
        var hasFullDiskMarker = FullDisk.HasMarker(GetPath(id));
        if ((HasLog(id) || hasFullDiskMarker) && !IsBeingWritten(id))
        {
            // Opening it first rejects a corrupt or newer file, which must not be modified.
            Open(id).Dispose();
            using var database = new Database(GetPath(id), SqliteOpenMode.ReadWrite);
            if (hasFullDiskMarker)
            {
                database.ExecuteSql(
                    "UPDATE recording SET state = $1, problem = $2", RecordingState.Interrupted.ToKebabCase(),
                    RecordingMessages.DiskWasFull.ToString());
                File.Delete(GetPath(id) + FullDisk.Suffix);
            }

            database.MergeLog();
            File.Delete(GetLockPath(id));
        }
    });

    /// <summary>Stores the reason for a recording that had no space for it. See <see cref="FullDisk"/>.</summary>
    public void CreateFullDiskMarker(string id) => TryRun(() =>
    {
        if (Contains(id))
        {
            File.Create(GetPath(id) + FullDisk.Suffix).Dispose();
        }
    });

    /// <summary>The id of a new recording. It never touches the disk.</summary>
    public (string Id, int Number) AllocateId(DateTime utc) =>
        ($"{++_lastNumber:0000}-{utc:yyyyMMdd-HHmmss}", _lastNumber);

    public bool Contains(string id) => IdPattern.IsMatch(id) && File.Exists(GetPath(id));

    public string GetPath(string id) => IdPattern.IsMatch(id)
        ? Path.Combine(DirectoryPath, id + Extension)
        : throw new ValidationException("not-an-id", RecordingMessages.NotAnId(NameSuggester.TruncateText(id)));

    /// <summary>Marks a recording as being written, for every process, until disposed of or killed.</summary>
    public IDisposable AcquireWriteLock(string id)
    {
        Directory.CreateDirectory(DirectoryPath);
        return new FileStream(
            GetLockPath(id), FileMode.Create, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose);
    }

    public bool IsBeingWritten(string id) => IsWriteLocked(GetPath(id));

    public static bool IsWriteLocked(string path) =>
        File.Exists(path + LockSuffix)
        && TryRun(() => File.OpenHandle(path + LockSuffix).Dispose()) is IOException and not FileNotFoundException;

    /// <exception cref="ValidationException">It is damaged, or from a later version.</exception>
    public RecordingFile Open(string id) => new(GetPath(id));

    public List<RecordingSummary> ListRecordings()
    {
        var paths = Paths.ToHashSet();
        return
        [
            .. from id in GetIds(paths)
               let path = GetPath(id)
               let isClosed = !SidecarSuffixes.Any(suffix => paths.Contains(path + suffix))
               let summary = isClosed ? _index.GetOrAdd(id, new FileInfo(path), ReadSummary) : ReadSummary(id)
               where summary.State != RecordingState.Unreadable || Contains(id)
               select summary,
        ];
    }

    public RecordingSummary ReadSummary(string id)
    {
        try
        {
            using var file = Open(id);
            return file.Summary;
        }
        catch (ValidationException error)
        {
            return new RecordingSummary(id, id, RecordingState.Unreadable)
            { Problem = error.LocalizedMessage, Bytes = GetSize(GetPath(id)) };
        }
    }

    public void RenameRecording(string id, string name) => EditRecording(id, "UPDATE recording SET name = $1", name);

    /// <param name="notes">Empty for none.</param>
    public void SetNotes(string id, string notes) => EditRecording(
        id,
        $"BEGIN; {RecordingSchema.NotesTable} DELETE FROM notes; INSERT INTO notes SELECT $1 WHERE $1 != ''; COMMIT",
        notes);

    /// <returns>False if the recording has no such mark.</returns>
    public bool RenameMark(string id, long mark, string text) =>
        EditRecording(
            id, "UPDATE events SET text = $3, data = NULL WHERE rowid = $1 AND kind = $2", mark, RigEvent.Mark, text);

    /// <inheritdoc cref="RenameMark"/>
    public bool RemoveMark(string id, long mark) =>
        EditRecording(id, "DELETE FROM events WHERE rowid = $1 AND kind = $2", mark, RigEvent.Mark);

    public void DeleteRecording(string id)
    {
        foreach (var suffix in SidecarSuffixes.Prepend(""))
        {
            File.Delete(GetPath(id) + suffix);
        }

        _index.Remove(id);
        WasFull = IsFull;
        Revision.Increment();
    }

    public static long GetSize(string path) =>
        new[] { new FileInfo(path), new FileInfo($"{path}-wal") }.Where(file => file.Exists).Sum(file => file.Length);

    /// <summary>The number that an id begins with, or 0 for a file with another name.</summary>
    public static int GetNumber(string id) =>
        id.Split('-') is [{ Length: < 8 } digits, _, ..] && int.TryParse(digits, out var number) ? number : 0;

    private static IEnumerable<string> GetIds(IEnumerable<string> paths) => paths
        .Where(path => path.EndsWith(Extension, StringComparison.Ordinal))
        .Select(path => Path.GetFileNameWithoutExtension(path)).Where(id => IdPattern.IsMatch(id))
        .OrderByDescending(GetNumber).ThenByDescending(id => id, StringComparer.Ordinal);

    private bool EditRecording(string id, string sql, params ReadOnlySpan<object?> values)
    {
        Open(id).Dispose();
        using var database = new Database(GetPath(id), SqliteOpenMode.ReadWrite);
        database.ExecuteSql(sql, values);
        _index.Remove(id);
        Revision.Increment();
        return database.QueryInt64("SELECT changes()") > 0;
    }

    private string GetLockPath(string id) => GetPath(id) + LockSuffix;

    private static Exception? TryRun(Action action)
    {
        try
        {
            action();
            return null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or SqliteException
            or ValidationException)
        {
            return error;
        }
    }

    [GeneratedRegex(@"^\w[\w ().-]{0,199}\z")]
    private static partial Regex IdPattern { get; }
}
