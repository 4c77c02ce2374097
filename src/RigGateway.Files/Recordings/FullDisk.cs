namespace RigGateway.Files.Recordings;

/// <summary>
/// Marks a recording that a full disk interrupted. The reason may not fit in the recording, so an empty marker file,
/// which needs no space, stands for it until it can be written.
/// </summary>
internal static class FullDisk
{
    public const string Suffix = "-full";

    public static bool HasMarker(string path) => File.Exists(path + Suffix);
}
