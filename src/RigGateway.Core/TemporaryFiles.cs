using System.Text.RegularExpressions;

namespace RigGateway;

internal static partial class TemporaryFiles
{
    private static readonly EnumerationOptions Options = new() { AttributesToSkip = FileAttributes.ReparsePoint };

    /// <summary>The names that <see cref="AtomicFile"/> and a new recording use, with SQLite's own suffixes.</summary>
    [GeneratedRegex(@"\.([0-9]+|sqlite)\.tmp(-wal|-shm|-journal)?\z")]
    private static partial Regex TemporaryName { get; }

    /// <summary>Call it while holding the data directory's lock, before anything writes there.</summary>
    public static void DeleteInDataDirectory(string dataDirectory)
    {
        foreach (var subdirectory in (string[])["", "protocols", "recordings"])
        {
            DeleteStale(Path.Combine(dataDirectory, subdirectory), namePrefix: "");
        }
    }

    /// <summary>Deletes those whose names start with <paramref name="namePrefix"/>, unless they are open.</summary>
    public static void DeleteStale(string directory, string namePrefix)
    {
        IgnoreFileErrors(() =>
        {
            foreach (var path in Directory.GetFiles(directory, $"{namePrefix}*.tmp*", Options))
            {
                if (TemporaryName.IsMatch(path))
                {
                    // The exclusive open fails while a writer has the file.
                    IgnoreFileErrors(() => File.OpenHandle(
                        path, FileMode.Open, FileAccess.Read, FileShare.None, FileOptions.DeleteOnClose).Dispose());
                }
            }
        });
    }

    private static void IgnoreFileErrors(Action action)
    {
        try
        {
            action();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The path is missing, in use, read-only or another user's.
        }
    }
}
