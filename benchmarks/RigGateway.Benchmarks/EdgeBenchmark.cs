using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net.Http.Json;
using RigGateway.Device;
using RigGateway.Device.Linux;
using RigGateway.Device.Pacing;
using RigGateway.Device.Valve;
using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.Benchmarks;

/// <summary>
/// The lateness of the pacer's edges on a fully loaded machine, with a C loop that does the same work beside it. Both
/// write to /dev/null, which wakes no reader, as a GPIO write does not. The pacer is driven directly, because 20,000
/// edges would take over half an hour at the gateway's highest rate.
/// </summary>
internal sealed class EdgeBenchmark : IBenchmark
{
    private const int EdgeCount = 20_000, ViewerCount = 30, PacerPriority = 80;
    private const string Sink = "/dev/null";

    // A round interval would meet the kernel's tick at every edge of a run, or at none.
    private const long IntervalNs = 10_037_000;

    public string Name => "edges";

    public async IAsyncEnumerable<BenchmarkResult> RunAsync()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        using var cores = new CpuLoad();
        using var ended = new CancellationTokenSource();
        var load = LoadGatewayAsync(gateway, ended.Token);

        var edges = new EdgeCollector();
        using var pacer = new PacerProcess(
            ValveAddress.Parse($"file:{Sink}", null)!, button: null,
            new SafetyLimits { MinDiastoleMs = 1 }, new RigClock(TimeProvider.System),
            arguments => new ProcessStartInfo(Programs.Current, arguments));
        await pacer.StartAsync(edges);
        var heartbeats = Task.Factory.StartNew(
            () => SendHeartbeats(pacer, ended.Token), TaskCreationOptions.LongRunning);
        pacer.SendCommand(new PacerCommand(PacerCommandKind.Repeat, new BeatTiming(2 * IntervalNs, IntervalNs)));
        await Task.Delay(3000);

        // Half way between the pacer's edges, so that neither waits for the other.
        var pacerId = Posix.GetChildren(Environment.ProcessId)
            .Single(child => Posix.ReadCommandLine(child).Contains("pacer"));
        var (before, firstNs) = (ReadCounters(pacerId), edges.Reports.Last().NextEdgeNs!.Value + 100 * IntervalNs);
        var peer = await MeasureSleepLoopAsync(firstNs + IntervalNs / 2);
        var after = ReadCounters(pacerId);
        await ended.CancelAsync();
        await Task.WhenAll(load, heartbeats);

        PacerReport[] reports = [.. edges.Reports.Where(report => report.TimeNs >= firstNs).Take(EdgeCount)];
        double[] lateUs = [.. reports.Select(report => report.LateNs!.Value / 1e3)];
        yield return new BenchmarkResult(
            $"Edge lateness under full load, {lateUs.Length} edges", FormatPercentiles(lateUs),
            $"a C loop: {FormatPercentiles(peer)}", "p99 a quarter of the loop's, and p99.9 no worse",
            4 * lateUs.GetPercentile(0.99) <= peer.GetPercentile(0.99)
            && lateUs.GetPercentile(0.999) <= peer.GetPercentile(0.999));
        yield return new BenchmarkResult(
            "Edges over 1 ms late, and the pacer's own causes meanwhile",
            $"{lateUs.Count(us => us > 1000)}; {after.PageFaults - before.PageFaults} page faults and "
            + $"{after.Preemptions - before.Preemptions} preemptions",
            $"the loop: {peer.Count(us => us > 1000)}", "no page fault", after.PageFaults == before.PageFaults);
    }

    private static void SendHeartbeats(PacerProcess pacer, CancellationToken ended)
    {
        Libc.RaiseThreadPriority();
        while (!ended.WaitHandle.WaitOne(100))
        {
            pacer.SendHeartbeat();
        }
    }

    private static string FormatPercentiles(double[] us) => $"p50 {us.GetPercentile(0.5):0} µs, "
        + $"p99 {us.GetPercentile(0.99):0} µs, p99.9 {us.GetPercentile(0.999):0} µs, max {us.Max():0} µs";

    /// <summary>The page faults of a process, and the involuntary context switches of its main thread.</summary>
    private static (long PageFaults, long Preemptions) ReadCounters(int processId)
    {
        const int MinorFaults = 7, MajorFaults = 9;
        var fields = Posix.ReadStatus(processId);
        var switches = File.ReadLines($"/proc/{processId}/status")
            .Single(line => line.StartsWith("nonvoluntary_ctxt_switches", StringComparison.Ordinal));
        return (long.Parse(fields[MinorFaults]) + long.Parse(fields[MajorFaults]), long.Parse(switches.Split(':')[1]));
    }

    /// <summary>The lateness of <c>sleep-and-write.c</c>, in microseconds.</summary>
    private static async Task<double[]> MeasureSleepLoopAsync(long firstNs)
    {
        using var process = Process.Start(Shell.CreateStartInfo(
            Environment.GetEnvironmentVariable("RIG_PEER_PROGRAM")!,
            [Sink, $"{PacerPriority}", $"{firstNs}", $"{IntervalNs}", $"{EdgeCount}"]))!;
        var lines = (await process.StandardOutput.ReadToEndAsync()).Split('\n', StringSplitOptions.RemoveEmptyEntries);
        return Array.ConvertAll(lines, ns => double.Parse(ns) / 1e3);
    }

    /// <summary>Viewers, a recording, and exports and patient runs back to back.</summary>
    private static async Task LoadGatewayAsync(TestGateway gateway, CancellationToken ended)
    {
        using var instructor = await gateway.ConnectInstructorAsync();
        await instructor.ExecuteCommandAsync("record");
        var recording =
            (await instructor.WaitForMessageAsync("recording", state => (bool)state["active"]!)).GetString("recording");
        await Task.WhenAll(
        [
            .. Enumerable.Range(0, ViewerCount).Select(_ => SubscribeViewerAsync(gateway, ended)),
            RepeatRequestAsync(gateway, (http, _) => http.GetAsync($"api/recordings/{recording}/xlsx"), ended),
            RepeatRequestAsync(
                gateway, (http, round) => http.PostAsJsonAsync("api/patient", new { bleed = 100 + round / 10.0 }),
                ended),
        ]);
    }

    private static async Task SubscribeViewerAsync(TestGateway gateway, CancellationToken ended)
    {
        using var viewer = await MinimalMqttClient.ConnectAsync(gateway.Url.Port, webSocket: true);
        await viewer.SubscribeAsync("#", (_, _, _) => { });
        await Task.Delay(Timeout.Infinite, ended).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private static async Task RepeatRequestAsync(
        TestGateway gateway, Func<HttpClient, int, Task<HttpResponseMessage>> request, CancellationToken ended)
    {
        using var http = gateway.CreateHttpClient();
        http.Timeout = Timeout.InfiniteTimeSpan;
        for (var round = 0; !ended.IsCancellationRequested; round++)
        {
            (await request(http, round)).EnsureSuccessStatusCode().Dispose();
            await Task.Delay(20, CancellationToken.None);
        }
    }

    private sealed class EdgeCollector : IPacerSink
    {
        public ConcurrentQueue<PacerReport> Reports { get; } = [];

        public void OnReport(PacerReport report)
        {
            if (report.LateNs is not null)
            {
                Reports.Enqueue(report);
            }
        }

        public void OnPacerLost(Message reason, bool isLineLow) => throw new InvalidOperationException($"{reason}");
    }
}
