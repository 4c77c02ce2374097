using System.Buffers;
using System.Globalization;
using RigGateway.Files.Tables;
using RigGateway.Models.Signals;

namespace RigGateway.Rig.Replay;

/// <summary>A capture as text that a person can read and edit. docs/formats.md describes it.</summary>
internal static class CaptureFile
{
    private const string Magic = "rig-gateway capture", Unknown = "unknown";
    private const long MaxBytes = 100_000_000;
    private const double MaxSeconds = 3600;

    public static void WriteCapture(SerialCapture capture, TextWriter text)
    {
        text.WriteLine($"{Magic} 2");
        text.WriteLine("# Under each port, a line is one read: seconds, baud rate, bytes in hexadecimal.");
        text.WriteLine($"flow_position {capture.FlowPosition.ToKebabCase()}");
        foreach (var port in capture.Ports)
        {
            text.WriteLine($"port {port.Board ?? Unknown} {port.Path}");
            foreach (var read in port.Reads)
            {
                text.WriteLine($"{read.Time:0.000000} {read.BaudRate} {Convert.ToHexString(read.Bytes)}");
            }
        }
    }

    /// <summary>Null if the file is not a capture. A pipe is never probed, since reading would consume it.</summary>
    public static SerialCapture? TryRead(string path)
    {
        if (InputFile.GetStoredSize(path) == 0)
        {
            return null;
        }

        using var file = InputFile.Open(path);
        using var text = new StreamReader(file.Stream);
        var start = new char[Magic.Length];
        text.ReadBlock(start);
        return start.AsSpan() is not Magic ? null
            : file.Stream.Length > MaxBytes ? throw FileLimits.CreateTooLargeError(file.Name, MaxBytes)
            : Parse(Magic + text.ReadToEnd(), file.Name);
    }

    public static SerialCapture Parse(string text, string name)
    {
        var (position, ports) = (FlowPosition.Outflow, new List<CapturedPort>());
        List<PortRead>? reads = null;
        using var lines = new StringReader(text);
        var heading = lines.ReadLine()?.Trim();
        if (heading is not ($"{Magic} 1" or $"{Magic} 2"))
        {
            throw new ValidationException("newer-format", ReplayMessages.NewerCapture(name));
        }

        for (var number = 2; lines.ReadLine() is { } line; number++)
        {
            switch (line.Split([' ', '\t'], 3, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))
            {
                case [] or [['#', ..], ..]:
                    break;
                case ["flow_position", var word] when ParseEnum<FlowPosition>(word) is { } parsed:
                    position = parsed;
                    break;
                case ["port", var board, var path] when heading[^1] == '1' ? IsDefaultBoard(board)
                    : Channel.IsValidName(board):
                    ports.Add(new CapturedPort(path, board == Unknown ? null : board, reads = []));
                    break;
                case [var time, var baud, var hex] when reads is not null && ParseRead(time, baud, hex) is { } read
                    && !(read.Time < reads.LastOrDefault()?.Time):
                    reads.Add(read);
                    break;
                default:
                    throw new ValidationException("damaged", ReplayMessages.DamagedCapture(number, name, MaxSeconds));
            }
        }

        return new SerialCapture(position, ports);
    }

    private static bool IsDefaultBoard(string board) => board is Channel.Pressure or Channel.Flow or Unknown;

    private static T? ParseEnum<T>(string word)
        where T : struct, Enum =>
            Enum.GetValues<T>().Where(value => value.ToKebabCase() == word).Cast<T?>().FirstOrDefault();

    private static PortRead? ParseRead(string time, string baud, string hex)
    {
        var bytes = new byte[hex.Length / 2];
        return double.TryParse(time, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var seconds)
            && seconds is >= 0 and <= MaxSeconds
            && int.TryParse(baud, out var baudRate) && hex.Length % 2 == 0
            && Convert.FromHexString(hex, bytes, out _, out _) == OperationStatus.Done
                ? new PortRead(seconds, baudRate, bytes)
                : null;
    }
}
