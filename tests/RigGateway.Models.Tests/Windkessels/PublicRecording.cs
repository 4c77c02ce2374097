using RigGateway.Models.Signals;

namespace RigGateway.Models.Tests.Windkessels;

/// <summary>Reads the public recordings that are plain, uniformly sampled CSV with time in the first column.</summary>
internal static class PublicRecording
{
    public static double[] ReadColumn(string file, int column) =>
        [.. File.ReadLines(Prerequisites.GetReferenceFile(file)).Skip(1).Select(
            line => double.Parse(line.Split(',')[column]))];

    public static Signal ReadPressure(string file) => ReadSignal(file, 1);

    public static Signal ReadFlow(string file) => ReadSignal(file, 2);

    private static Signal ReadSignal(string file, int column)
    {
        var times = ReadColumn(file, 0);
        return new Signal(ReadColumn(file, column), (times.Length - 1) / (times[^1] - times[0]), times[0]);
    }
}
