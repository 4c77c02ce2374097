using System.Text;
using RigGateway.Files.Signals;

namespace RigGateway.Files.Tests.Signals;

/// <summary>Two seconds of a known pulse at 100 Hz, and a directory to save it in.</summary>
internal sealed class PulseFixture : IDisposable
{
    public const int Count = 200;

    public TemporaryDirectory Directory { get; } = new();

    public static double GetPressure(double time) => 100 + 20 * Math.Sin(2 * Math.PI * time);

    public static double GetFlow(double time) => 300 * Math.Max(0, Math.Sin(2 * Math.PI * time));

    /// <summary>A line for each sample, from its time, pressure and flow.</summary>
    public static string FormatRows(Func<double, double, double, string> row) =>
        string.Concat(
            Enumerable.Range(0, Count).Select(index => index / 100.0).Select(
                t => row(t, GetPressure(t), GetFlow(t)) + "\n"));

    public static string FormatRows() => FormatRows((t, p, q) => $"{t:F2},{p:F3},{q:F3}");

    public static string CreateCleanCsv() => "time_s,pressure_mmHg,flow_mL_s\n" + FormatRows();

    public static void AssertComplete(RecordedSignals read, double tolerance = 0.01)
    {
        Assert.Equal((Count, Count), (read.Pressure?.Count, read.Flow?.Count));
        Assert.Equal(100, read.Pressure!.RateHz, 1e-3);
        Assert.All(Enumerable.Range(0, Count), index =>
        {
            Assert.Equal(index / 100.0, read.Flow!.GetTime(index), 1e-5);
            Assert.Equal(GetPressure(index / 100.0), read.Pressure.Values[index], tolerance);
            Assert.Equal(GetFlow(index / 100.0), read.Flow.Values[index], tolerance);
        });
    }

    public RecordedSignals ReadSignals(string text, ReadOptions? options = null) =>
        ReadSignals(Encoding.UTF8.GetBytes(text), options);

    public RecordedSignals ReadSignals(byte[] bytes, ReadOptions? options = null)
    {
        File.WriteAllBytes(Directory["data.csv"], bytes);
        return SignalReader.ReadSignals([Directory["data.csv"]], options ?? new ReadOptions());
    }

    public Message GetError(string text, ReadOptions? options = null) =>
        Assert.Throws<ValidationException>(() => ReadSignals(text, options)).Error.Message;

    public void Dispose() => Directory.Dispose();
}
