using System.Text.RegularExpressions;

namespace RigGateway.Host.Access;

/// <summary>The file in the data directory that stores the key as one line. Only its owner may read it.</summary>
internal sealed partial class KeyFile(string dataDirectory)
{
    public string Path { get; } = System.IO.Path.Combine(dataDirectory, "key");

    public static string GenerateKey() =>
        string.Join('-', RandomCode.GenerateCode(16).Chunk(4).Select(group => new string(group)));

    /// <exception cref="IOException">The file is corrupt or inaccessible.</exception>
    public string? ReadKey()
    {
        try
        {
            var text = new FileInfo(Path).Length <= 256 ? File.ReadAllText(Path).Trim() : "";
            return GetKeyPattern().IsMatch(text) ? text : throw new LocalizedIOException(
                AccessMessages.KeyDamaged(Path));
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            return null;
        }
        catch (UnauthorizedAccessException)
        {
            throw new LocalizedIOException(AccessMessages.KeyDenied(Path, Environment.UserName));
        }
    }

    public string ReplaceKey()
    {
        var key = GenerateKey();
        AtomicFile.WriteContent(
            Path, file => file.Write(System.Text.Encoding.ASCII.GetBytes($"{key}\n")), ownerOnly: true);
        return key;
    }

    [GeneratedRegex("^[a-z2-9]{4}(-[a-z2-9]{4}){3}$")]
    private static partial Regex GetKeyPattern();
}
