using RigGateway.Files.Exports;
using RigGateway.Files.Recordings;
using RigGateway.Files.Signals;
using RigGateway.Models.Signals;
using RigGateway.Rig.Live;
using RigGateway.Rig.Recordings;

namespace RigGateway.Benchmarks;

/// <summary>
/// Reading a user's CSV, and zooming in and exporting an eight-hour recording, each beside the plain way.
/// </summary>
internal sealed class FilesBenchmark : IBenchmark
{
    private const int Hour = 3600;

    public string Name => "files";

    public IAsyncEnumerable<BenchmarkResult> RunAsync() => MeasureResults().ToAsyncEnumerable();

    private static IEnumerable<BenchmarkResult> MeasureResults()
    {
        var directory = Directory.CreateTempSubdirectory("rig-benchmark-");
        try
        {
            using var hour = CreateRecording(Path.Combine(directory.FullName, "1.sqlite"), Hour);
            using var day = CreateRecording(Path.Combine(directory.FullName, "8.sqlite"), 8 * Hour);
            yield return MeasureRead(hour, Path.Combine(directory.FullName, "1.csv"));
            yield return MeasureZoom(day);
            foreach (var format in ExportFormat.All)
            {
                var (one, eight) = (MeasureExport(hour, format), MeasureExport(day, format));
                yield return new BenchmarkResult(
                    $"Exporting eight hours as {format.Name}",
                    $"{eight.Seconds:0.0} s, holding {eight.HeldMb:0.0} MB",
                    $"one hour: {one.Seconds:0.0} s, holding {one.HeldMb:0.0} MB",
                    "no more memory, to 1 MB",
                    eight.HeldMb <= one.HeldMb + 1);
            }
        }
        finally
        {
            directory.Delete(recursive: true);
        }
    }

    private static BenchmarkResult MeasureRead(RecordingFile recording, string path)
    {
        using (var output = File.Create(path))
        {
            ExportFormat.Csv.Write(recording, output, new ExportOptions(_ => { }));
        }

        var measured = MeasureBest(() => SignalReader.ReadSignals([path], new ReadOptions()));
        var plain = MeasureBest(() => File.ReadLines(path).Skip(1)
            .Select(line => Array.ConvertAll(line.Split(','), cell => cell == "" ? double.NaN : double.Parse(cell)))
            .ToList());
        return new BenchmarkResult(
            "Reading an hour at 100 Hz from an exported CSV",
            $"{measured.Seconds:0.00} s, allocating {measured.AllocatedMb:0} MB",
            $"Split and Parse: {plain.Seconds:0.00} s, allocating {plain.AllocatedMb:0} MB",
            "0.5 s",
            measured.Seconds <= 0.5);
    }

    private static BenchmarkResult MeasureZoom(RecordingFile recording)
    {
        string[] channels = [Channel.Pressure, Channel.Flow, Channel.Model];

        // The page asks for 1800 slices, and 4319 s is then the longest range for which the samples are read.
        var slowest = new[] { 10, 600, 4319, 8 * Hour }
            .Max(span => MeasureBest(
                () => channels.Select(channel => MinMaxTrace.FromRecording(recording, channel, 0, span, 1800)).ToList())
                .Seconds);
        var plain = MeasureBest(() =>
            channels.Select(channel => recording.ReadSamples(channel).Max(sample => sample.Value)).ToList()).Seconds;
        return new BenchmarkResult(
            "Zooming in eight hours, the slowest step", $"{slowest * 1000:0} ms",
            $"reading every sample: {plain * 1000:0} ms", "100 ms", slowest <= 0.1);
    }

    private static (double Seconds, double HeldMb) MeasureExport(RecordingFile recording, ExportFormat format)
    {
        var (before, start) = (GC.GetTotalMemory(forceFullCollection: true), Environment.CpuUsage.TotalTime);
        var held = (long?)null;
        format.Write(recording, Stream.Null, new ExportOptions(
            time => held ??= time > 0.9 * recording.Seconds ? GC.GetTotalMemory(forceFullCollection: true) : null));
        return ((Environment.CpuUsage.TotalTime - start).TotalSeconds, (held!.Value - before) / 1e6);
    }

    /// <summary>The best of a few rounds by processor time, so that the first round warms up the compiler.</summary>
    private static (double Seconds, double AllocatedMb) MeasureBest(Func<object> operation) => Enumerable.Range(0, 4)
        .Min(_ =>
    {
        var (start, allocated) = (Environment.CpuUsage.TotalTime, GC.GetAllocatedBytesForCurrentThread());
        operation();
        return ((Environment.CpuUsage.TotalTime - start).TotalSeconds,
            (GC.GetAllocatedBytesForCurrentThread() - allocated) / 1e6);
    });

    public static RecordingFile CreateRecording(string path, int seconds)
    {
        static (double, RigMessage) CreateMinute(int start, string channel, int rateHz)
        {
            var times = Enumerable.Range(0, 60 * rateHz).Select(index => start + (double)index / rateHz).ToArray();
            return (start,
                new SamplesMessage(
                    channel, 0, "", times, Array.ConvertAll(times, time => 105 + 25 * Math.Sin(6.3 * time)), false));
        }

        var summary = new RecordingSummary("", "Benchmark", RecordingState.Recording)
        {
            StartedUtc = DateTime.UtcNow,
            Simulated = true,
            FlowPosition = FlowPosition.Outflow,
            HasValve = true,
        };
        using (var draft = new RecordingFileWriter(path, summary))
        {
            var batches =
                Enumerable.Range(0, seconds / 60).Select(minute => minute * 60).Select(start => new RecordingBatch
                {
                    Seconds = start + 60,
                    Messages =
                    {
                        CreateMinute(start, Channel.Pressure, 100), CreateMinute(start, Channel.Flow, 10),
                        CreateMinute(start, Channel.Model, 100)
                    },
                });
            draft.AppendBatch(() => batches.ToList().ForEach(batch => batch.WriteTo(draft, start: 0)));
            draft.FinishRecording(null);
        }

        return new RecordingFile(path);
    }
}
