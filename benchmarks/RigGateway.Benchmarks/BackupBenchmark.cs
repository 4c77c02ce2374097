using System.Diagnostics;
using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.Benchmarks;

/// <summary>
/// The lateness of the edges of a recording gateway, while backups of 200 recordings follow one another and while none
/// runs. The two alternate, so that a change in the machine's own load falls on both.
/// </summary>
internal sealed class BackupBenchmark : IBenchmark
{
    private const int RecordingCount = 200, RoundCount = 4, EdgesPerRound = 150;

    // The resolution of the comparison: two quiet runs differ by about as much.
    private const double ToleranceUs = 100;

    public string Name => "backup";

    public async IAsyncEnumerable<BenchmarkResult> RunAsync()
    {
        using var valve = new ValveProbe();
        await using var gateway = await new TestGateway("--demo", "--valve", valve.Address)
        { Environment = { ["RIG_GATEWAY_MAX_BPM"] = "300" } }.StartAsync();
        using var instructor = await gateway.ConnectInstructorAsync();
        using var http = gateway.CreateHttpClient(TestGateway.Key);
        await instructor.WaitForStateAsync("pacing", "running");
        await instructor.ExecuteCommandAsync("pace", new { bpm = 300, duty = 0.5 });
        await instructor.ExecuteCommandAsync("record", new { seconds = 20 });
        var first = await instructor.WaitForMessageAsync(
            "recording", item => item.GetString("recording") is not null && !(bool)item["active"]!);
        var directory = Path.Combine(gateway.DataDirectory, "recordings");
        for (var copy = 2; copy <= RecordingCount; copy++)
        {
            File.Copy(Path.Combine(directory, $"{first["recording"]}.sqlite"),
                Path.Combine(directory, $"0001-{copy}.sqlite"));
        }

        await instructor.ExecuteCommandAsync("record");
        List<double> quiet = [], during = [], seconds = [];
        for (var round = 0; round < RoundCount; round++)
        {
            quiet.AddRange(await MeasureLatenessAsync(instructor, () => Task.Delay(100)));
            during.AddRange(await MeasureLatenessAsync(instructor, async () =>
            {
                var watch = Stopwatch.StartNew();
                await using var zip = await http.GetStreamAsync("api/backup");
                await zip.CopyToAsync(Stream.Null);
                seconds.Add(watch.Elapsed.TotalSeconds);
            }));
        }

        var megabytes = new DirectoryInfo(directory).GetFiles().Sum(file => file.Length) / 1e6;
        yield return new BenchmarkResult(
            $"Edge lateness during {seconds.Count} backups of {RecordingCount} recordings ({megabytes:0} MB, "
            + $"{seconds.GetPercentile(0.5):0.0} s each)", DescribeLateness(during),
            $"With no backup: {DescribeLateness(quiet)}",
            $"p99 within {ToleranceUs} µs of that with no backup",
            during.GetPercentile(0.99) <= quiet.GetPercentile(0.99) + ToleranceUs);
    }

    private static string DescribeLateness(List<double> us) =>
        $"p50 {us.GetPercentile(0.5):0} µs, p99 {us.GetPercentile(0.99):0} µs, max {us.Max():0} µs of {us.Count} edges";

    private static async Task<List<double>> MeasureLatenessAsync(Subscriber instructor, Func<Task> concurrentWork)
    {
        var before = instructor.GetMessages("valve").Length;
        while (instructor.GetMessages("valve").Length < before + EdgesPerRound)
        {
            await concurrentWork();
        }

        return [.. instructor.GetMessages("valve").Skip(before).Take(EdgesPerRound)
            .Select(edge => edge.Json.GetNumber("late_us"))];
    }
}
