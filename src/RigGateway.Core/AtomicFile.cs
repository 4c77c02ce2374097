namespace RigGateway;

/// <summary>
/// Replaces a file by temporary file, fsync and rename, so that a power cut leaves the old one or the new.
/// </summary>
internal static class AtomicFile
{
    public static string GetTemporaryPath(string path) => $"{path}.{Environment.ProcessId}.tmp";

    public static void WriteContent(string path, Action<Stream> write, bool ownerOnly = false)
    {
        var temporary = GetTemporaryPath(path);
        var options = new FileStreamOptions { Mode = FileMode.Create, Access = FileAccess.ReadWrite };
        if (ownerOnly && !OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        try
        {
            using (var stream = new FileStream(temporary, options))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(temporary, path, overwrite: true);
        }
        catch when (File.Exists(temporary))
        {
            File.Delete(temporary);
            throw;
        }
    }
}
