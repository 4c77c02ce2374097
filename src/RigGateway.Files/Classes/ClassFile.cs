using Microsoft.Data.Sqlite;
using RigGateway.Files.Recordings;

namespace RigGateway.Files.Classes;

/// <summary>
/// The connection to <c>classes.sqlite</c>, with its lock, migration, compaction and reserved disk space.
/// </summary>
internal sealed class ClassFile(string path) : IDisposable
{
    /// <summary>The state of a class whose rows are still being deleted. No query returns such a class.</summary>
    public const string DeletedState = "deleted";

    // Enough for a checkpoint, and for the write-ahead log of one student's deletion.
    private const int ReserveBytes = 4 << 20;

    private readonly Lock _lock = new();
    private readonly string _reservePath = System.IO.Path.ChangeExtension(path, "reserve");
    private Database? _database;

    public string Path => System.IO.Path.GetFullPath(path);

    public bool Exists => File.Exists(path);

    private DriveInfo Disk => new(System.IO.Path.GetDirectoryName(Path)!);

    /// <exception cref="ValidationException">The disk is full, or the file is damaged or too new.</exception>
    public void ExecuteLocked(Action<Database> action)
    {
        lock (_lock)
        {
            try
            {
                if (_database is null)
                {
                    RetryWithReserve(OpenDatabase);
                }

                action(_database!);
            }
            catch (SqliteException error)
            {
                // Closing rolls back whatever was begun.
                Dispose();
                throw IsDiskFull(error)
                    ? new ValidationException("disk-full", ClassroomMessages.DiskFull)
                    : new ValidationException(
                        "classes-unreadable", ClassroomMessages.FileUnreadable(ClassStore.Name, error.Message));
            }
        }
    }

    /// <summary>Runs a statement that deletes, even on a full disk, and overwrites what it deleted.</summary>
    public void DeleteRows(string sql, string id) => ExecuteLocked(_ => RetryWithReserve(() =>
    {
        if (_database is null)
        {
            OpenDatabase();
        }

        TruncateLog(_database!);
        _database!.ExecuteSql($"BEGIN IMMEDIATE; {sql}; {ClassSchema.MarkForCompaction}; COMMIT", id);
        FinishDeletions(_database);
    }));

    /// <summary>Allocates the space that a deletion needs on a full disk, if the disk can spare it.</summary>
    public void ReserveSpace()
    {
        try
        {
            if (!File.Exists(_reservePath) && Math.Min(ReserveBytes, Disk.TotalSize / 8) is var byteCount
                && Disk.AvailableFreeSpace > 2 * byteCount)
            {
                AtomicFile.WriteContent(_reservePath, stream => stream.Write(new byte[byteCount]));
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The next call tries again.
        }
    }

    /// <summary>The write-ahead log holds earlier copies of the pages, in the order of their writing.</summary>
    public static void TruncateLog(Database database) => database.ExecuteSql("PRAGMA wal_checkpoint(TRUNCATE)");

    public static bool IsCompactionPending(Database database) =>
        database.QueryInt64("PRAGMA user_version") != ClassSchema.Version
        || database.QueryInt64("SELECT count(*) FROM pending_compaction") > 0;

    public void Dispose()
    {
        lock (_lock)
        {
            _database?.Dispose();
            _database = null;
        }
    }

    /// <summary>SQLite reports an I/O error, not a full disk, when it cannot extend the log's index.</summary>
    private bool IsDiskFull(SqliteException error) =>
        error.SqliteErrorCode == Database.Full
        || (error.SqliteErrorCode is SQLitePCL.raw.SQLITE_IOERR or Database.CannotOpen
            && Disk.AvailableFreeSpace < 1 << 16);

    private void RetryWithReserve(Action action)
    {
        try
        {
            action();
        }
        catch (SqliteException error) when (IsDiskFull(error) && File.Exists(_reservePath))
        {
            File.Delete(_reservePath);
            Dispose();
            action();
        }
    }

    private void OpenDatabase()
    {
        if (!Exists)
        {
            AtomicFile.WriteContent(path, _ => { }, ownerOnly: true);
        }

        var database = _database = new Database(path, SqliteOpenMode.ReadWrite);
        var version = database.QueryInt64("PRAGMA user_version");
        if (version > ClassSchema.Version)
        {
            Dispose();
            throw new ValidationException("newer-version", ClassroomMessages.NewerFile(ClassStore.Name));
        }

        // A short log bounds the space that a checkpoint needs. No statement here sorts or journals a large table,
        // so temporary storage stays small.
        database.ExecuteSql(
            "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA secure_delete = ON; "
            + "PRAGMA foreign_keys = ON; PRAGMA temp_store = MEMORY; PRAGMA wal_autocheckpoint = 100; "
            + "PRAGMA journal_size_limit = 1000000");
        ClassSchema.MigrateDatabase(database, version);
        if (IsCompactionPending(database))
        {
            FinishDeletions(database);
        }
    }

    /// <summary>Each student is one transaction, so that the log stays within the reserved space.</summary>
    private void FinishDeletions(Database database)
    {
        const string DeletedClasses = $"SELECT id FROM classes WHERE state = '{DeletedState}'";
        foreach (var id in database.QueryRows(
            $"SELECT id FROM students WHERE class IN ({DeletedClasses})", row => row.GetString(0)))
        {
            database.ExecuteSql("DELETE FROM students WHERE id = $1", id);
        }

        database.ExecuteSql($"DELETE FROM classes WHERE id IN ({DeletedClasses})");
        TruncateLog(database);
        var usedBytes = database.QueryInt64(
            "SELECT (page_count - freelist_count) * page_size "
            + "FROM pragma_page_count, pragma_freelist_count, pragma_page_size");

        // Without space for the copy and for the log, compaction stays pending until the next deletion or start.
        if (Disk.AvailableFreeSpace > 2.2 * usedBytes + 100_000)
        {
            CompactDatabase(database);
        }
    }

    /// <summary>
    /// Rebuilds the file through a copy beside it. VACUUM would build its copy in memory or in a temporary directory
    /// that may be memory, and would keep the gaps between rowids.
    /// </summary>
    private void CompactDatabase(Database database)
    {
        var copyPath = AtomicFile.GetTemporaryPath($"{path}.compact");
        try
        {
            AtomicFile.WriteContent(copyPath, _ => { }, ownerOnly: true);
            using var copy = new Database(copyPath, SqliteOpenMode.ReadWrite);
            copy.ExecuteSql("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF");
            ClassSchema.MigrateDatabase(copy, fromVersion: 0);
            copy.ExecuteSql("ATTACH $1 AS source", Path);
            ClassSchema.CopyRows(copy);
            copy.ExecuteSql("DETACH source");
            copy.CopyTo(database);
        }
        finally
        {
            File.Delete(copyPath);
        }

        TruncateLog(database);
    }
}
