namespace RigGateway.Files.Tables;

/// <summary>A user's file, open for reading, within the size limit and able to rewind.</summary>
internal sealed class InputFile : IDisposable
{
    private readonly byte[] _start = new byte[256];

    private InputFile(string name, FileStream stream)
    {
        (Name, Path, Stream) = (name, stream.Name, stream);
        stream.Position = 0;
        stream.ReadAtLeast(_start, _start.Length, throwOnEndOfStream: false);
        stream.Position = 0;
    }

    /// <summary>What messages call the file.</summary>
    public string Name { get; }

    /// <summary>Where its bytes are: for a pipe, in a temporary file.</summary>
    public string Path { get; }

    public Stream Stream { get; private set; }

    public bool IsZip => _start.AsSpan().StartsWith("PK\x03\x04"u8);

    public bool IsOldWorkbook => _start is [0xD0, 0xCF, 0x11, 0xE0, ..];

    public bool IsWorkbook => IsZip || IsOldWorkbook;

    public bool IsMatFile => _start.AsSpan().StartsWith("MATLAB "u8) && _start.AsSpan(10).StartsWith(" MAT-file"u8);

    public bool IsDatabase => _start.AsSpan().StartsWith("SQLite format 3"u8);

    /// <summary>Whether it is EDF or its 24-bit form, BDF. A text may begin as EDF does, but has line ends.</summary>
    public bool IsEdf => (_start.AsSpan().StartsWith("0       "u8) && !_start.AsSpan().ContainsAny("\r\n"u8))
        || _start.AsSpan(1).StartsWith("BIOSEMI"u8);

    /// <summary>A file's size, through any links. It is 0 for a pipe, which reading would consume.</summary>
    public static long GetStoredSize(string path) =>
        File.Exists(path)
        && (File.ResolveLinkTarget(path, returnFinalTarget: true)
            ?? new FileInfo(path)) is FileInfo { Exists: true } info
            ? info.Length
            : 0;

    public static InputFile Open(string path)
    {
        var (name, stream) = (System.IO.Path.GetFileName(path), OpenStream(path));
        if (stream.CanSeek && stream.Length is > 0 and <= FileLimits.MaxBytes)
        {
            return new InputFile(name, stream);
        }

        using (stream)
        {
            return !stream.CanSeek ? FromStream(name, stream)
                : throw (stream.Length > 0 ? FileLimits.CreateTooLargeError(name) : CreateEmptyError(name));
        }
    }

    public static InputFile FromStream(string name, Stream source)
    {
        var copy = new FileStream(
            System.IO.Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.Read, 0,
            FileOptions.DeleteOnClose);
        try
        {
            var buffer = new byte[1 << 16];
            while (source.Read(buffer) is > 0 and var count)
            {
                copy.Write(
                    buffer, 0,
                    copy.Position + count <= FileLimits.MaxBytes ? count : throw FileLimits.CreateTooLargeError(name));
            }

            return copy.Length > 0 ? new InputFile(name, copy) : throw CreateEmptyError(name);
        }
        catch
        {
            copy.Dispose();
            throw;
        }
    }

    /// <summary>Gives the open file a new owner, so that disposing of this one leaves it open.</summary>
    public InputFile TransferOwnership()
    {
        var next = new InputFile(Name, (FileStream)Stream);
        Stream = Stream.Null;
        return next;
    }

    /// <summary>Opens the same bytes again, with a position of their own.</summary>
    public InputFile ReopenFile() => new(Name, OpenStream(Path));

    public void Dispose() => Stream.Dispose();

    private static ValidationException CreateEmptyError(string name) => new(
        "empty-file", TableMessages.EmptyFile(name));

    private static FileStream OpenStream(string path)
    {
        try
        {
            return new FileStream(
                path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 1 << 16);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new ValidationException("no-such-file", TableMessages.NoSuchFile(path));
        }
        catch (Exception error) when (error is UnauthorizedAccessException or IOException)
        {
            throw new ValidationException(
                "cannot-open", Directory.Exists(path)
                    ? TableMessages.IsADirectory(path)
                    : TableMessages.CannotRead(path, error.Message));
        }
    }
}
