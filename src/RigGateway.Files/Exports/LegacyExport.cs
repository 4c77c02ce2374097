using System.Globalization;
using System.IO.Compression;
using RigGateway.Files.Recordings;
using RigGateway.Files.Signals;

namespace RigGateway.Files.Exports;

/// <summary>The old program's two files: each signal at its own rate, with NaN in a gap as MATLAB writes it.</summary>
internal static class LegacyExport
{
    // The longest double with two decimals has 313 characters.
    private const int MaxLineLength = 320;

    /// <param name="onProgress">Periodically receives the current sample's time, and may throw to cancel.</param>
    public static void WriteZip(SampleRows table, Stream output, Action<double> onProgress)
    {
        using var zip = new ZipArchive(output, ZipArchiveMode.Create, leaveOpen: true);
        var comment = WriteFiles(table, onProgress, (name, write) =>
        {
            using var entry = zip.CreateEntry(name, CompressionLevel.Fastest).Open();
            write(entry);
        });
        zip.Comment = LegacyJsonContext.Codec.Serialize(comment);
    }

    /// <param name="createFile">Creates the named file and runs the callback that writes it.</param>
    /// <returns>The data that the format cannot hold.</returns>
    public static LegacyComment WriteFiles(
        SampleRows table,
        Action<double> onProgress,
        Action<string, Action<Stream>> createFile)
    {
        double? WriteChannel(string name, string title, string channel, Action<double> report)
        {
            var (first, last, count) = (0.0, 0.0, 0L);
            createFile(name, stream =>
            {
                using var text = new StreamWriter(stream, bufferSize: 1 << 15, leaveOpen: true) { NewLine = "\n" };
                Span<char> line = stackalloc char[MaxLineLength];
                text.WriteLine(title);
                foreach (var (time, value) in table.ReadWithGaps(channel).WithProgress(sample => report(sample.Time)))
                {
                    (first, last) = (count++ == 0 ? time : first, time);
                    line.TryWrite(CultureInfo.InvariantCulture, $"{value,6:F2}", out var length);
                    text.WriteLine(line[..length]);
                }
            });
            return count > 1 ? Math.Round((count - 1) / (last - first), 4) : null;
        }

        var comment = new LegacyComment(
            Version: 1,
            WriteChannel(LegacyFiles.PressureFile, LegacyFiles.PressureTitle, Channel.Pressure, onProgress),
            WriteChannel(LegacyFiles.FlowFile, LegacyFiles.FlowTitle, Channel.Flow, _ => onProgress(table.To)),
            table.FlowPosition,
            table.Simulated);
        if (table.Simulated)
        {
            createFile(
                LegacyFiles.SimulatedFile,
                file => file.Write("The signals beside this file are simulated, not measured.\n"u8));
        }

        return comment;
    }
}
