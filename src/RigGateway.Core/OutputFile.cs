namespace RigGateway;

internal static class OutputFile
{
    /// <summary>Rejects a path that cannot be written. Call it before long work, so that none is lost.</summary>
    public static void ValidatePath(string? path)
    {
        if (path is null)
        {
            return;
        }

        if (path.Length == 0 || Directory.Exists(path))
        {
            throw new ValidationException("not-a-file-name", InputMessages.NotAFileName(path));
        }

        if (Path.GetDirectoryName(Path.GetFullPath(path)) is { } directory && !Directory.Exists(directory))
        {
            throw new ValidationException("no-folder", InputMessages.NoDirectory(path, directory));
        }
    }

    /// <summary>Writes the whole file or nothing: a failure or a cancellation leaves an older file as it was.</summary>
    public static void WriteContent(string path, Action<Stream> write)
    {
        ValidatePath(path);
        if (IsDevice(path))
        {
            using var device = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            write(device);
        }
        else
        {
            TemporaryFiles.DeleteStale(Path.GetDirectoryName(Path.GetFullPath(path))!, $"{Path.GetFileName(path)}.");
            AtomicFile.WriteContent(path, write);
        }
    }

    public static void WriteText(string path, Action<TextWriter> write) => WriteContent(path, stream =>
    {
        using var text = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        write(text);
    });

    /// <summary>
    /// A device such as /dev/stdout cannot be replaced. /dev/shm is an ordinary directory, in memory.
    /// </summary>
    public static bool IsDevice(string path) => Path.GetFullPath(path).Split('/') is ["", "dev", not "shm", ..];
}
