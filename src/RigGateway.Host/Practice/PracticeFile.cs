using System.Text;

namespace RigGateway.Host.Practice;

/// <summary>The practice's text: the instructor's if the data directory has one, or else the shipped one.</summary>
internal sealed class PracticeFile(string dataDirectory, Revision revision)
{
    public const string Name = "practice.md";
    public const int MaxBytes = 64 * 1024;

    private const int CacheCapacity = 3;

    private readonly Lock _writeLock = new();
    private readonly string _path = Path.Combine(dataDirectory, Name);
    private CacheEntry[] _cache = [];

    public static ValidationError TooLongError { get; } = new(
        "too-long", PracticeMessages.TooLong(Name, MaxBytes / 1024));

    /// <summary>As it was saved, mistakes included.</summary>
    /// <param name="language">That of the shipped text. The instructor's own is the same for everyone.</param>
    public byte[] ReadBytes(string? language = null) => ReadCustomBytes() ?? ShippedText.ReadBytes(language);

    /// <summary>Rereads the file, so that an edit shows at once. An invalid file gives the shipped text.</summary>
    /// <inheritdoc cref="ReadBytes" path="/param"/>
    public Exercise LoadExercise(string? language = null)
    {
        try
        {
            return ReadCustomBytes() is { } custom ? ParseCached(custom) : ShippedText.GetExercise(language);
        }
        catch (Exception error) when (error is ValidationException or IOException or UnauthorizedAccessException)
        {
            return ShippedText.GetExercise(language) with { Refused = error.GetLocalizedMessage() };
        }
    }

    /// <summary>The text that <see cref="LoadExercise"/> reads.</summary>
    public byte[] ReadActiveBytes() => LoadExercise().Custom ? ReadBytes() : ShippedText.ReadBytes();

    /// <summary>Each class asks for its own text with every answer, so the most recently used are cached.</summary>
    public Exercise ParseCached(byte[] text)
    {
        var cache = _cache;
        var parsed = Array.Find(cache, entry => entry.Text.AsSpan().SequenceEqual(text))
            ?? new CacheEntry(text, Parse(text, strict: false));
        _cache = [parsed, .. cache.Where(entry => !ReferenceEquals(entry, parsed)).Take(CacheCapacity - 1)];
        return parsed.Exercise;
    }

    /// <exception cref="ValidationException">The text has a mistake. Nothing was changed.</exception>
    public void ReplaceText(byte[] text)
    {
        Parse(text, strict: true);
        lock (_writeLock)
        {
            BackUpCurrentFile();
            AtomicFile.WriteContent(_path, stream => stream.Write(text));
            revision.Increment();
        }
    }

    /// <summary>Makes open pages fetch the practice again.</summary>
    public void NotifyChanged() => revision.Increment();

    public void RestoreShippedText()
    {
        lock (_writeLock)
        {
            BackUpCurrentFile();
            File.Delete(_path);
            revision.Increment();
        }
    }

    /// <summary>The labels that a text leaves out are those of its own language.</summary>
    private static Exercise Parse(byte[] text, bool strict)
    {
        var decoded = text.Length <= MaxBytes ? DecodeText(text) : throw new ValidationException(TooLongError);
        var read = ExerciseReader.ReadExercise(decoded, ShippedText.GetExercise(), strict);
        var labels = ShippedText.GetExercise(read.Language);
        var exercise = labels == ShippedText.GetExercise() ? read : ExerciseReader.ReadExercise(decoded, labels);
        return exercise with { Custom = true };
    }

    /// <summary>The format is UTF-8, or UTF-16 with a byte order mark. Any other encoding is rejected.</summary>
    public static string DecodeText(byte[] bytes)
    {
        using var reader = new StreamReader(new MemoryStream(bytes), Encoding.UTF8);
        var text = reader.ReadToEnd().ReplaceLineEndings("\n");
        return text.IndexOf('\uFFFD') is >= 0 and var bad
            ? throw SourceLine.CreateLocatedError(new ValidationError("not-utf-8", PracticeMessages.NotUtf8)
            { Line = 1 + text.AsSpan(0, bad).Count('\n') })
            : text;
    }

    private byte[]? ReadCustomBytes() => new FileInfo(_path) switch
    {
        { Exists: false } => null,
        { Length: > MaxBytes } => throw new ValidationException(TooLongError),
        _ => File.ReadAllBytes(_path),
    };

    private void BackUpCurrentFile()
    {
        if (File.Exists(_path))
        {
            File.Copy(_path, Path.ChangeExtension(_path, "previous.md"), overwrite: true);
        }
    }

    private sealed record CacheEntry(byte[] Text, Exercise Exercise);
}
