using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.Benchmarks;

/// <summary>
/// Stop, while a crowd with no key asks one route after another as fast as it can. All of it is on loopback.
/// </summary>
internal sealed class FloodBenchmark : IBenchmark
{
    private const int AddressCount = 30, ClientsPerAddress = 4, RecordingCount = 200, StopsPerRoute = 15;

    public string Name => "floods";

    public async IAsyncEnumerable<BenchmarkResult> RunAsync()
    {
        using var valve = new ValveProbe();
        await using var gateway = await new TestGateway("--demo", "--valve", valve.Address)
        {
            Environment = { ["RIG_GATEWAY_KEY"] = Mosquitto.Password, ["DOTNET_GCHeapHardLimit"] = "0x10000000" },
        }.StartAsync();
        var recording = await FillDataDirectoryAsync(gateway);
        using var instructor = await MinimalMqttClient.ConnectAsync(gateway.MqttPort, user: "instructor");
        var worst = (Seconds: 0.0, Route: "");
        List<double> all = [];
        foreach (var (route, body) in GetRoutes(recording))
        {
            using var ended = new CancellationTokenSource();
            var crowd = Task.WhenAll(
                Enumerable.Range(2, AddressCount).Select(
                    host => FloodRouteAsync(gateway, host, route, body, ended.Token)));
            var stops = await TimeStopsAsync(gateway, instructor, valve);
            await ended.CancelAsync();
            await crowd;
            all.AddRange(stops);
            worst = stops.Max() > worst.Seconds ? (stops.Max(), route.Replace(recording, "{id}")) : worst;
        }

        using var process = Process.GetProcessById(gateway.ProcessId);
        yield return new BenchmarkResult(
            $"Stop to valve low, while {AddressCount * ClientsPerAddress} clients "
            + $"flood each of {GetRoutes("").Length} routes",
            $"{all.FormatMs()}, longest {1000 * worst.Seconds:0} ms (`{worst.Route}`); "
            + $"{process.PeakWorkingSet64 / 1e6:0} MB at most",
            "",
            "every Stop within 250 ms",
            worst.Seconds < 0.25);
    }

    private static (string Route, string? Body)[] GetRoutes(string recording) =>
    [
        ("/", null),
        ("/metrics", null),
        ("/api/openapi.yaml", null),
        ("/api/qr", null),
        ("/api/rigs", null),
        ("/api/recordings", null),
        .. new[] { "", "/csv", "/xlsx", "/sqlite", "/events", "/envelope" }
            .Select(part => ($"/api/recordings/{recording}{part}", (string?)null)),
        ("/api/protocols", null),
        ("/api/protocols/preview", "irregular bpm=100 spread=0.05 beats=20000"),
        ("/api/lab", null),
        ("/api/cuff?source=test-wave", null),
        ("/api/cuff/population", null),
        ("/api/patient/parameters", null),
        ("/api/practice", null),
        ("/api/practice/text", null),
        ($"/api/analysis?recording={recording}", null),
        ("/api/recent?seconds=60", null),
        ("/api/recent/csv?seconds=600", null),
    ];

    /// <summary>Makes one recording and many copies of it, and gives its id.</summary>
    private static async Task<string> FillDataDirectoryAsync(TestGateway gateway)
    {
        using var instructor = await Subscriber.ConnectAsync(
            gateway.MqttPort, gateway.Prefix, client => client.WithCredentials("instructor", Mosquitto.Password));
        await instructor.ExecuteCommandAsync("record");
        var id = (await instructor.WaitForMessageAsync("recording", state => (bool)state["active"]!))
            .GetString("recording")!;
        await Task.Delay(TimeSpan.FromSeconds(20));
        await instructor.ExecuteCommandAsync("record-stop");
        await instructor.ExecuteCommandAsync("stop");
        using var http = gateway.CreateHttpClient();
        var file = await http.GetByteArrayAsync($"api/recordings/{id}/sqlite");
        for (var copy = 2; copy <= RecordingCount; copy++)
        {
            await File.WriteAllBytesAsync(
                Path.Combine(gateway.DataDirectory, "recordings", $"{copy:0000}-copy.sqlite"), file);
        }

        return id;
    }

    private static async Task<List<double>> TimeStopsAsync(
        TestGateway gateway, MinimalMqttClient instructor, ValveProbe valve)
    {
        List<double> stops = [];
        while (stops.Count < StopsPerRoute)
        {
            await Task.Delay(150);
            stops.Add(await instructor.TimeStopAsync(gateway, valve));
        }

        return stops;
    }

    // The gateway limits each address, so the crowd comes from many.
    private static async Task FloodRouteAsync(
        TestGateway gateway, int host, string route, string? body, CancellationToken ended)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false, ConnectCallback = ConnectAsync });
        try
        {
            await Task.WhenAll(Enumerable.Range(0, ClientsPerAddress).Select(_ => SendRequestsAsync()));
        }
        catch (OperationCanceledException)
        {
            // The route's time is up.
        }

        async Task SendRequestsAsync()
        {
            for (var url = new Uri(gateway.Url, route); ;)
            {
                using var response = await (body is null
                    ? http.GetAsync(url, ended)
                    : http.PostAsync(url, new StringContent(body), ended));
                if (!response.IsSuccessStatusCode && response.StatusCode != HttpStatusCode.TooManyRequests)
                {
                    throw new IOException($"{route} failed: {await response.Content.ReadAsStringAsync(ended)}");
                }
            }
        }

        async ValueTask<Stream> ConnectAsync(SocketsHttpConnectionContext to, CancellationToken cancelled)
        {
            var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
            socket.Bind(new IPEndPoint(new IPAddress([127, 0, 0, (byte)host]), 0));
            await socket.ConnectAsync(IPAddress.Loopback, to.DnsEndPoint.Port, cancelled);
            return new NetworkStream(socket, ownsSocket: true);
        }
    }
}
