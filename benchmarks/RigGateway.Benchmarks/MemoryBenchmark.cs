using System.Net.Http.Json;
using System.Text;
using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.Benchmarks;

/// <summary>
/// The resident memory of all processes together, under the installed heap limit, while each route that can need much
/// of it is used at its stated limits. One gateway serves the routes in turn, so each starts with what the last left.
/// </summary>
internal sealed class MemoryBenchmark : IBenchmark
{
    private const string Recording = "0001-20270101-000000";
    private const int Hour = 3600, StudentCount = 30;

    public string Name => "memory";

    public async IAsyncEnumerable<BenchmarkResult> RunAsync()
    {
        await using var demo = CreateGateway("--demo");
        var directory = Directory.CreateDirectory(Path.Combine(demo.DataDirectory, "recordings")).FullName;
        FilesBenchmark.CreateRecording(Path.Combine(directory, $"{Recording}.sqlite"), 8 * Hour).Dispose();
        await demo.StartAsync();
        using var http = demo.CreateHttpClient(TestGateway.Key);
        http.Timeout = TimeSpan.FromMinutes(10);
        var upload = Encoding.ASCII.GetBytes(CreateCsv(rateHz: 100, seconds: 7 * Hour));
        var analysis = $"api/analysis?recording={Recording}";

        yield return await MeasureMemoryAsync(demo, "Eight hours analysed, in each view", [.. GetAll(
            http, 1, analysis, $"{analysis}&view=sections", $"{analysis}&view=report", $"{analysis}&view=beats",
            $"api/analysis/compare?group=a={Recording}&group=b={Recording}")]);
        yield return await MeasureMemoryAsync(
            demo, $"Four uploads of {upload.Length / 1e6:0} MB, beside 30 patient runs",
        [
            .. Enumerable.Range(0, 4).Select(_ => http.PostAsync(
                "api/analysis", new MultipartFormDataContent { { new ByteArrayContent(upload), "file", "run.csv" } })),
            .. Enumerable.Range(0, StudentCount).Select(ml => http.PostAsJsonAsync("api/patient", new { bleed = ml })),
        ]);
        yield return await MeasureMemoryAsync(
            demo, "Both studies", [.. GetAll(http, 1, "api/patient/study", "api/cuff/population")]);
        string[] parts = ["csv", "xlsx", "sqlite", "events", "envelope", "steps"];
        yield return await MeasureMemoryAsync(demo, "Eight hours in every export, twice, and a backup",
        [
            .. GetAll(http, 2, [.. parts.Select(part => $"api/recordings/{Recording}/{part}")]),
            .. GetAll(http, 1, "api/backup"),
        ]);

        await using var replay = CreateGateway("--replay", demo.Scratch.WriteFile("fast.csv", CreateCsv(8000, 20)));
        using var replayHttp = (await replay.StartAsync()).CreateHttpClient();
        await Task.Delay(TimeSpan.FromSeconds(60));
        yield return await MeasureMemoryAsync(
            replay, "Thirty of each route that reads the history, at 8 kHz", [.. GetAll(
            replayHttp, StudentCount, "api/recent?seconds=60", "api/recent/csv?seconds=600", "api/cuff",
            "api/practice/capture")]);
    }

    private static TestGateway CreateGateway(params string[] arguments) =>
        new(arguments) { Environment = { ["DOTNET_GCHeapHardLimit"] = "0x10000000" } };

    private static string CreateCsv(int rateHz, int seconds) => "time_s,pressure_mmHg,flow_mL_s\n" + string.Concat(
        from row in Enumerable.Range(0, rateHz * seconds)
        let time = (double)row / rateHz
        select $"{time},{100 + 20 * Math.Sin(Math.Tau * time):0.0},{80 + 16 * Math.Sin(Math.Tau * time):0.0}\n");

    private static IEnumerable<Task<HttpResponseMessage>> GetAll(HttpClient http, int count, params string[] routes) =>
        from route in routes
        from _ in Enumerable.Range(0, count)
        select http.GetAsync(route);

    private static async Task<BenchmarkResult> MeasureMemoryAsync(
        TestGateway gateway, string description, Task<HttpResponseMessage>[] requests)
    {
        var (responses, peakMb) = (Task.WhenAll(requests), 0.0);
        for (; !responses.IsCompleted; await Task.Delay(20))
        {
            peakMb = Math.Max(peakMb, gateway.GetResidentMb());
        }

        if (Array.Find(await responses, response => !response.IsSuccessStatusCode) is { } failed)
        {
            throw new IOException($"{failed.RequestMessage!.RequestUri}: {await failed.Content.ReadAsStringAsync()}");
        }

        return new BenchmarkResult(description, $"{peakMb:0} MB at most", "", "under 300 MB", peakMb < 300);
    }
}
