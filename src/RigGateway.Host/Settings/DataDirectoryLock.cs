using RigGateway.Rig.Live;

namespace RigGateway.Host.Settings;

internal static class DataDirectoryLock
{
    private const int LinuxLocked = 11, MacLocked = 35, WindowsLocked = unchecked((int)0x80070020);

    /// <summary>
    /// Locks the directory against other gateways until it is disposed or the process exits. For a read-only directory
    /// it returns null and sets a warning, since the rig can still be monitored and paced.
    /// </summary>
    public static IDisposable? AcquireLock(string directory, HealthRegistry health)
    {
        var path = GetLockPath(directory);
        if (File.Exists(directory))
        {
            throw new ValidationException("not-a-folder", SettingsMessages.DataIsAFile(directory));
        }

        try
        {
            Directory.CreateDirectory(directory);
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException error) when (error.HResult is LinuxLocked or MacLocked or WindowsLocked)
        {
            throw new LocalizedIOException(SettingsMessages.DataInUse(directory));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            health.SetWarning("data-folder", HealthMessages.DataNotWritable(error.Message));
            return null;
        }
    }

    public static bool IsLocked(string directory)
    {
        try
        {
            File.OpenRead(GetLockPath(directory)).Dispose();
            return false;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return error.HResult is LinuxLocked or MacLocked or WindowsLocked;
        }
    }

    private static string GetLockPath(string directory) => Path.Combine(directory, "gateway.lock");
}
