namespace RigGateway.Files.Backups;

/// <summary>
/// A directory for the files of one backup or restore. It is inside the data directory, since a Pi's temporary
/// directory may be in memory, and so that a file can be installed by a rename.
/// </summary>
internal sealed class WorkDirectory : IDisposable
{
    private const string Prefix = "work-in-progress-", LockName = "lock";

    // Twice what the recorder leaves free, so that a running recording never ends for the sake of this work.
    private const long ReserveBytes = 100_000_000;

    private static readonly EnumerationOptions Readable = new() { IgnoreInaccessible = true };

    private readonly FileStream _lock;

    public WorkDirectory(string parent)
    {
        DeleteAbandoned(parent);
        Root = Directory.CreateDirectory(Path.Combine(parent, $"{Prefix}{Guid.NewGuid():N}")).FullName;
        _lock = new FileStream(this[LockName], FileMode.CreateNew, FileAccess.Write, FileShare.None);
    }

    public string Root { get; }

    public string this[string name] => Path.Combine(Root, name);

    public static void DeleteAbandoned(string parent)
    {
        var directories = Directory.Exists(parent) ? Directory.GetDirectories(parent, $"{Prefix}*", Readable) : [];
        foreach (var directory in directories)
        {
            try
            {
                File.Open(Path.Combine(directory, LockName), FileMode.Append, FileAccess.Write, FileShare.None)
                    .Dispose();
                Directory.Delete(directory, recursive: true);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // It is in use, or another user's.
            }
        }
    }

    /// <exception cref="ValidationException">The disk lacks space for <paramref name="bytes"/> more.</exception>
    public void EnsureFreeSpace(long bytes)
    {
        var disk = new DriveInfo(Root);
        var missingBytes = bytes + Math.Min(ReserveBytes, disk.TotalSize / 10) - disk.AvailableFreeSpace;
        if (missingBytes > 0)
        {
            var mb = missingBytes / 1_000_000 + 1;
            throw new ValidationException("no-room", BackupMessages.NoSpace(mb));
        }
    }

    public void Dispose()
    {
        _lock.Dispose();
        Directory.Delete(Root, recursive: true);
    }
}
