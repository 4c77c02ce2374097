namespace RigGateway.Files.Backups;

/// <summary>
/// Where a backup puts its snapshot of a database: the first of the data directory, the output directory and the
/// temporary directory that is writable and has the space. A backup matters most when the data's disk is full or
/// has turned read-only.
/// </summary>
internal sealed class SnapshotDirectory(string dataDirectory, string? outputDirectory) : IDisposable
{
    /// <summary>A snapshot up to this size may use the space that is otherwise kept free for the recorder.</summary>
    private const long MaxSmallBytes = 10_000_000;

    /// <summary>The limit in a temporary directory that is in memory, as a Pi's is.</summary>
    private const long MaxInMemoryBytes = 64_000_000;

    /// <summary>Covers a database's log, its index and a migration.</summary>
    private const long OverheadBytes = 100_000;

    private readonly Dictionary<string, WorkDirectory> _directories = [];

    /// <exception cref="ValidationException">No directory has space for <paramref name="byteCount"/>.</exception>
    public WorkDirectory GetDirectory(long byteCount)
    {
        Exception? firstError = null;
        foreach (var parent in new[] { dataDirectory, outputDirectory, Path.GetTempPath() }.OfType<string>())
        {
            try
            {
                var directory = _directories.GetValueOrDefault(parent) ?? (_directories[parent] = new(parent));
                var disk = new DriveInfo(directory.Root);
                if (byteCount + OverheadBytes > Math.Min(MaxSmallBytes, disk.AvailableFreeSpace / 4))
                {
                    directory.EnsureFreeSpace(byteCount + OverheadBytes);
                }

                if (byteCount <= MaxInMemoryBytes || parent != Path.GetTempPath() || disk.DriveType != DriveType.Ram)
                {
                    return directory;
                }
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException or ValidationException)
            {
                firstError ??= error;
            }
        }

        throw firstError ?? new ValidationException("no-room", BackupMessages.NoSpace(byteCount / 1_000_000 + 1));
    }

    public void Dispose()
    {
        foreach (var directory in _directories.Values)
        {
            directory.Dispose();
        }

        _directories.Clear();
    }
}
