using System.Text;

namespace RigGateway.Files.Tables;

/// <summary>
/// The header of the European Data Format: EDF, EDF+ with or without pauses, and the 24-bit BDF. It has 256 bytes of
/// fixed fields, and as many again for each signal, stored field by field.
/// </summary>
internal static class EdfHeader
{
    private const int BlockBytes = 256;

    public static List<StoredChannel> ReadChannels(InputFile file)
    {
        var general = ReadText(file, 0, BlockBytes);
        var count = ParseInteger(file, general[252..], TableMessages.EdfSignalCount, 1, FileLimits.MaxChannels);
        var fields = ReadText(file, BlockBytes, count * BlockBytes);
        string GetField(int signal, int offset, int width = 8) =>
            fields.Substring(offset * count + signal * width, width).Trim(' ', '\0');

        int[] sizes = [.. Enumerable.Range(0, count).Select(signal =>
            ParseInteger(file, GetField(signal, 216), TableMessages.EdfSamplesPerRecord, 1, FileLimits.MaxSamples))];
        var records = ParseInteger(file, general[236..244], TableMessages.EdfRecordCount, -1, int.MaxValue);
        var seconds = ParseNumber(file, general[244..252], TableMessages.EdfRecordLength);
        var frames = new FrameFile(
            file.Path, general[0] == '0' ? SampleFormat.Int16 : SampleFormat.Int24, (count + 1) * BlockBytes,
            sizes.Sum(size => (long)size), records > 0 ? records : null);
        long GetFirstIndex(int signal) => sizes.Take(signal).Sum(size => (long)size);

        var isText = Enumerable.Range(0, count)
            .ToLookup(signal => GetField(signal, 0, 16) is "EDF Annotations" or "BDF Annotations");
        if (general[195..197] == "+D" && isText[true].Any())
        {
            frames = frames with { Onsets = ReadOnsets(file, frames, GetFirstIndex(isText[true].First()), seconds) };
        }

        return [.. isText[false].Select(signal =>
        {
            double ReadLimit(int offset) => ParseNumber(file, GetField(signal, offset), TableMessages.EdfSignalRange);
            var (low, high, min, max) = (ReadLimit(104), ReadLimit(112), ReadLimit(120), ReadLimit(128));
            var gain = (max - min) / (high - low);
            return new StoredChannel(
                GetField(signal, 0, 16), GetField(signal, 96), sizes[signal] / seconds, frames, GetFirstIndex(signal),
                sizes[signal],
                double.IsFinite(gain) ? gain : double.NaN, min - low * gain);
        })];
    }

    /// <summary>Each record's first annotation is its time, as in <c>+12.5</c>, and ends with byte 20.</summary>
    private static List<double> ReadOnsets(InputFile file, FrameFile frames, long sampleIndex, double seconds)
    {
        var (width, onsets) = (frames.Format.GetBitCount() / 8, new List<double>());
        var (bytes, size) = (new byte[32], frames.FrameSamples * width);
        for (var position =
            frames.Start; position + size <= file.Stream.Length && onsets.Count != frames.Frames; position += size)
        {
            file.Stream.Position = position + sampleIndex * width;
            var read = file.Stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
            var onset =
                ParseNumber(
                    file, Encoding.Latin1.GetString(bytes, 0, read).Split('\x14')[0], TableMessages.EdfRecordTime);
            onsets.Add(onsets.Count >= FileLimits.MaxSamples ? throw FileLimits.CreateTooLongError(file.Name)
                : onsets is [.., var last] && !(onset >= last + Math.Abs(seconds) / 2)
                    ? throw ChannelTable.CreateDamagedError(file.Name, TableMessages.EdfRecordOrder(onset, last))
                : onset);
        }

        return onsets.ConvertAll(onset => onset - onsets[0]);
    }

    private static string ReadText(InputFile file, int position, int length)
    {
        var bytes = new byte[length];
        file.Stream.Position = position;
        return file.Stream.ReadAtLeast(bytes, length, throwOnEndOfStream: false) == length
            ? Encoding.Latin1.GetString(bytes)
            : throw ChannelTable.CreateDamagedError(file.Name, TableMessages.HeaderTruncated);
    }

    private static double ParseNumber(InputFile file, string text, Message fieldName) =>
        NumberParser.ParseDecimal(text.Trim(' ', '\0')) is { } value && double.IsFinite(value)
            ? value
            : throw ChannelTable.CreateDamagedError(
                file.Name, TableMessages.HeaderNotANumber(CellParser.TruncateText(text.Trim()), fieldName));

    private static int ParseInteger(InputFile file, string text, Message fieldName, int min, int max) =>
        ParseNumber(file, text, fieldName) is var value && value >= min && value <= max
            ? (int)value
            : throw ChannelTable.CreateDamagedError(
                file.Name, TableMessages.HeaderOutOfRange(value, fieldName, min, max));
}
