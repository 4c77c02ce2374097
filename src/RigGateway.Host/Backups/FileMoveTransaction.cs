using System.Security.Cryptography;
using RigGateway.Files.Backups;

namespace RigGateway.Host.Backups;

/// <summary>
/// Moves unpacked files into the data directory, without overwriting. Unless it is committed, disposing of it moves
/// everything back.
/// </summary>
internal sealed class FileMoveTransaction(WorkDirectory from, string dataDirectory) : IDisposable
{
    private readonly Stack<(string From, string To)> _moves = [];

    public bool Exists(string path) => Path.Exists(GetFullPath(path));

    public bool HasSameContent(string path, BackedUpFile unpacked)
    {
        if (new FileInfo(GetFullPath(path)) is not { Exists: true } file || file.Length != unpacked.Bytes)
        {
            return false;
        }

        using var bytes = file.Open(FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        return Convert.ToHexStringLower(SHA256.HashData(bytes)) == unpacked.Sha256;
    }

    /// <summary>A path, and then the same with -2, -3 and so on after its name.</summary>
    public static IEnumerable<string> GetCandidatePaths(string path, int maxNameLength)
    {
        var (start, extension) = (path.LastIndexOf('/') + 1, Path.GetExtension(path));
        var name = path[start..^extension.Length];
        yield return path;
        for (var copy = 2; ; copy++)
        {
            yield return $"{path[..start]}{name[..Math.Min(name.Length, maxNameLength - $"-{copy}".Length)]}-{copy}"
                + extension;
        }
    }

    public void AddFile(string unpacked, string path) => MoveFile(from[unpacked], GetFullPath(path));

    /// <summary>The file that was there is kept beside the new one.</summary>
    public void ReplaceFile(string path)
    {
        MoveFile(GetFullPath(path), GetFullPath(
            GetCandidatePaths($"{path}.replaced", int.MaxValue).First(candidate => !Exists(candidate))));
        AddFile(path, path);
    }

    public void Commit() => _moves.Clear();

    public void Dispose()
    {
        while (_moves.TryPop(out var move))
        {
            File.Move(move.To, move.From);
        }
    }

    private void MoveFile(string source, string target)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(target)!);
        File.Move(source, target, overwrite: false);
        _moves.Push((source, target));
    }

    private string GetFullPath(string path) => Path.Combine(dataDirectory, path);
}
