namespace RigGateway.Files.Tables;

/// <summary>The largest files that are read. Eight hours at 100 Hz are 2.9 million rows and about 100 MB.</summary>
internal static class FileLimits
{
    public const long MaxBytes = 1_000_000_000;
    public const long MaxUploadBytes = 50_000_000;

    /// <summary>The most samples of one signal, gaps included.</summary>
    public const int MaxSamples = 30_000_000;

    public const int MaxChannels = 1024;

    public const int MaxLineLength = 32_000;

    /// <summary>The numbers must begin within this many lines.</summary>
    public const int MaxHeadLines = 500;

    public const double MinRateHz = 0.01;
    public const double MaxRateHz = 1_000_000;

    public static ValidationException CreateTooLargeError(string name, long bytes = MaxBytes) =>
        new("file-too-large", TableMessages.FileTooLarge(name, bytes / 1_000_000).With("most_bytes", bytes));

    public static ValidationException CreateTooLongError(Message name) =>
        new("too-many-samples", TableMessages.TooManySamples(name, MaxSamples));
}
