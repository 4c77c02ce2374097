namespace RigGateway;

internal static class Directories
{
    /// <summary>
    /// Returns no paths for a directory that does not exist. <see cref="Directory.Exists"/> would also say that of one
    /// that may not be read, which must be an error.
    /// </summary>
    /// <exception cref="UnauthorizedAccessException">The directory or a parent may not be read.</exception>
    public static string[] GetFilesOrNone(string directory)
    {
        try
        {
            return Directory.GetFiles(directory);
        }
        catch (DirectoryNotFoundException)
        {
            return [];
        }
    }
}
