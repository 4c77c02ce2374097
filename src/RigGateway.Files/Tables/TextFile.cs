using System.Text;
using Ude;

namespace RigGateway.Files.Tables;

/// <summary>Decodes text that does not state its encoding, such as a file from Excel or Notepad.</summary>
internal static class TextFile
{
    private const int SampleBytes = 1 << 16;

    static TextFile() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <exception cref="ValidationException">The file is not text.</exception>
    public static Encoding DetectEncoding(InputFile file)
    {
        var sample = new byte[Math.Min(SampleBytes, file.Stream.Length)];
        file.Stream.Position = 0;
        file.Stream.ReadExactly(sample);
        var encoding = DetectEncoding(sample);

        // A logger that lost its power leaves zeros at the end of a file that is otherwise valid.
        var text = encoding.GetString(sample).TrimEnd('\0');
        return text.Length > 0 && text.Count(character => character < '\t') * 100 <= text.Length
            ? encoding
            : throw new ValidationException("not-text", TableMessages.NotText(file.Name));
    }

    public static string DecodeText(byte[] bytes)
    {
        using var reader = new StreamReader(new MemoryStream(bytes), DetectEncoding(bytes));
        return reader.ReadToEnd();
    }

    /// <summary>UTF-8, with a byte order mark if the detector needs one, as it may for an emoji.</summary>
    public static byte[] EncodeText(string text) =>
        Encoding.UTF8.GetBytes(text) is var bytes && DecodeText(bytes) == text ? bytes
        : [.. Encoding.UTF8.Preamble, .. bytes];

    private static Encoding DetectEncoding(byte[] sample)
    {
        var detector = new CharsetDetector();
        detector.Feed(sample, 0, sample.Length);
        detector.DataEnd();

        // A sample in ASCII says nothing about the rest of the file.
        return detector.Charset is null or Charsets.ASCII ? Encoding.UTF8 : Encoding.GetEncoding(detector.Charset);
    }
}
