using System.Text.RegularExpressions;

namespace RigGateway.Files.Tables;

/// <summary>The header of a WFDB record, PhysioNet's format: a line for the record, and one for each signal.</summary>
internal static partial class WfdbHeader
{
    private const string Extension = ".hea";
    private const int MaxBytes = 1_000_000;

    public static bool IsHeader(string path) => path.EndsWith(Extension, StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// The paths with each record as its header alone. A record may be given by its name, by its header, by a signal
    /// file that has the header beside it, or by all of its files.
    /// </summary>
    public static List<string> ResolvePaths(IReadOnlyList<string> paths) => paths.Any(IsHeader)
        ? [.. paths.Where(path => !IsSignalFile(path))]
        : [.. paths.Select(path => GetHeaderPath(path) is var header && File.Exists(header) ? header : path)];

    /// <param name="inputPaths">Searched for a signal file, before the header's own directory.</param>
    public static List<StoredChannel> ReadChannels(InputFile file, IReadOnlyList<string> inputPaths)
    {
        var lines = ReadLines(file);
        var record = RecordLine.Match(lines.FirstOrDefault() ?? "") is { Success: true } match
            ? match
            : throw ChannelTable.CreateDamagedError(file.Name, TableMessages.WfdbNoRecordLine);
        if (record.Groups["segments"].Success)
        {
            var segment = lines.Skip(1).Select(line => line.Split(' ', '\t'))
                .FirstOrDefault(words => words is [not "~", not "0", ..])?[0] ?? "name";
            throw new ValidationException(
                "wfdb-segments", TableMessages.WfdbSegments(file.Name, CellParser.TruncateText(segment), Extension));
        }

        var count = GetGroupValue(record, "signals") ?? 0;
        var signals = count is >= 1 and <= FileLimits.MaxChannels && count < lines.Count
            ? lines.Skip(1).Take((int)count).Select(line => SignalLine.Match(line) is { Success: true } signal
                ? signal
                : throw ChannelTable.CreateDamagedError(
                    file.Name, TableMessages.WfdbInvalidSignal(CellParser.TruncateText(line)))).ToList()
            : throw ChannelTable.CreateDamagedError(
                file.Name, TableMessages.WfdbSignalCount(count, lines.Count - 1, FileLimits.MaxChannels));
        return [.. signals.Select(signal => CreateChannel(file, inputPaths, record, signal,
            [.. signals.Where(other => other.Groups["file"].Value == signal.Groups["file"].Value)]))];
    }

    private static string GetHeaderPath(string path) =>
        IsSignalFile(path) ? Path.ChangeExtension(path, Extension) : Path.Exists(path) ? path : path + Extension;

    private static bool IsSignalFile(string path) => Path.GetExtension(path).ToLowerInvariant() is ".dat" or ".mat";

    private static List<string> ReadLines(InputFile file)
    {
        var encoding = file.Stream.Length <= MaxBytes
            ? TextFile.DetectEncoding(file)
            : throw FileLimits.CreateTooLargeError(file.Name, MaxBytes);
        file.Stream.Position = 0;
        using var reader = new StreamReader(file.Stream, encoding, leaveOpen: true);
        return [.. reader.ReadToEnd().Split(['\r', '\n'], StringSplitOptions.TrimEntries)
            .Where(line => line is [not '#', ..])];
    }

    /// <param name="sameFileSignals">The signals in the same file, in their order.</param>
    private static StoredChannel CreateChannel(
        InputFile header, IReadOnlyList<string> inputPaths, Match record, Match signal, List<Match> sameFileSignals)
    {
        static int GetSamplesPerFrame(Match signal) => (int)Math.Max(1, GetGroupValue(signal, "frame") ?? 1);

        var (name, format) = (signal.Groups["file"].Value, (SampleFormat)(int)(GetGroupValue(signal, "format") ?? 0));

        // Only the name is used, so that a header cannot point outside its own directory.
        name = name.Split('/', '\\')[^1];
        var path = inputPaths.FirstOrDefault(item => Path.GetFileName(item) == name)
            ?? Path.Join(Path.GetDirectoryName(header.Path), name);
        var file = new FrameFile(
            path, format, (long)(GetGroupValue(sameFileSignals[0], "offset") ?? 0),
            sameFileSignals.Sum(item => (long)GetSamplesPerFrame(item)),
            GetGroupValue(record, "frames") is > 0 and var frames ? (long)frames : null)
        {
            Error = !Enum.IsDefined(format) ? new ValidationException(
                    "wfdb-format", TableMessages.WfdbFormat(header.Name, (int)format))
                : !File.Exists(path) ? new ValidationException(
                    "wfdb-no-signal-file", TableMessages.WfdbNoSignalFile(header.Name, CellParser.TruncateText(name)))
                : null,
        };

        // A signal with no gain was never calibrated, whatever its unit says.
        var gain = GetGroupValue(signal, "gain") is { } stated and not 0 ? stated : (double?)null;
        var unit = gain is null ? "counts" : signal.Groups["unit"].Success ? signal.Groups["unit"].Value : "mV";
        return new StoredChannel(
            signal.Groups["name"].Value, unit, (GetGroupValue(record, "rate") ?? 250) * GetSamplesPerFrame(signal),
            file,
            sameFileSignals.TakeWhile(other => other != signal).Sum(item => (long)GetSamplesPerFrame(item)),
            GetSamplesPerFrame(signal), gain ?? 1,
            GetGroupValue(signal, "baseline") ?? GetGroupValue(signal, "zero") ?? 0)
        {
            Missing = -1 << (format.GetBitCount() - 1),
            Skew = (int)(GetGroupValue(signal, "skew") ?? 0),
        };
    }

    private static double? GetGroupValue(Match line, string group) =>
        line.Groups[group] is { Success: true, Value: var text } ? CellParser.Parse(text, new NumberStyle(false))
            : null;

    [GeneratedRegex(
        @"^[^\s/]+(?<segments>/[0-9]+)?\s+(?<signals>[0-9]{1,9})"
        + @"(\s+(?<rate>[0-9.]+([eE][-+]?[0-9]+)?)(/\S+)?(\s+(?<frames>[0-9]{1,15})(\s.*)?)?)?$",
        RegexOptions.ExplicitCapture)]
    private static partial Regex RecordLine { get; }

    // After the gain come the resolution, the zero, the first value, a checksum and a block size.
    [GeneratedRegex(
        @"^(?<file>\S+)\s+(?<format>[0-9]{1,3})(x(?<frame>[0-9]{1,6}))?(:(?<skew>[0-9]{1,6}))?"
        + @"(\+(?<offset>[0-9]{1,9}))?"
        + @"(\s+(?<gain>[-+]?[0-9.]+([eE][-+]?[0-9]+)?)(\((?<baseline>-?[0-9]+)\))?(/(?<unit>\S*))?"
        + @"(\s+[0-9]+(\s+(?<zero>-?[0-9]+)(\s+-?[0-9]+){0,3})?)?(\s+(?<name>\S.*))?)?$",
        RegexOptions.ExplicitCapture)]
    private static partial Regex SignalLine { get; }
}
