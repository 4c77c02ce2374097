using System.Threading.Channels;
using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.Benchmarks;

/// <summary>
/// From a command to its reply and to the line. Between commands, Mosquitto only echoes the same publish.
/// </summary>
internal sealed class CommandBenchmark : IBenchmark
{
    private const int StopCount = 300;
    private const string Target = "p99 under 10 ms";

    public string Name => "commands";

    public async IAsyncEnumerable<BenchmarkResult> RunAsync()
    {
        foreach (var isBusy in (bool[])[false, true])
        {
            // Both run at the same time, so that both see the same load on the host.
            using var load = isBusy ? new CpuLoad() : null;
            var results =
                await Task.WhenAll(MeasureLatencyAsync(Programs.Current), MeasureLatencyAsync(Programs.Release));
            var ((replies, stops, echoes), release, cores) = (results[0], results[1], isBusy ? "busy" : "idle");
            yield return new BenchmarkResult(
                $"Command to reply, cores {cores}", replies.FormatMs(),
                $"Mosquitto's echo: {echoes.FormatMs()}; the release: {release.Replies.FormatMs()}", Target,
                replies.GetPercentile(0.99) < 0.01);
            yield return new BenchmarkResult(
                $"Stop to valve low, cores {cores}", stops.FormatMs(), $"the release: {release.Stops.FormatMs()}",
                $"{Target}, and no worse than the release's",
                stops.GetPercentile(0.99) <= Math.Min(0.01, release.Stops.GetPercentile(0.99)));
        }
    }

    private static async Task<(List<double> Replies, List<double> Stops, List<double> Echoes)> MeasureLatencyAsync(
        string program)
    {
        // Small strokes, as they come three times a second.
        using var rig = new BenchRig(stroke: _ => 0.4);
        using var broker = await new Mosquitto("mosquitto") { ExtraRules = "user instructor\ntopic echo" }.StartAsync();
        await using var gateway = new TestGateway(rig.Flags)
        {
            Program = program,
            Environment = { ["RIG_GATEWAY_KEY"] = Mosquitto.Password },
        };
        using (var viewer = await (await gateway.StartAsync()).ConnectViewerAsync())
        {
            await viewer.WaitForStateAsync("sensors/pressure", "ok");
        }

        using var gatewayResult = await RequestClient.ConnectAsync(gateway.MqttPort, $"{gateway.Prefix}reply");
        using var peer = await RequestClient.ConnectAsync(broker.Port, "echo");
        List<double> stops = [];
        while (stops.Count < StopCount)
        {
            var rise = await rig.Valve.WaitForEdgeAsync(
                high: true, after: await SendCommandAsync("pace", """{"bpm":60}"""u8.ToArray()));
            await Task.Delay(Random.Shared.Next(60));
            var sent = await SendCommandAsync("stop", []);
            stops.Add(await rig.Valve.WaitForEdgeAsync(high: false, after: rise) - sent);
            await Task.Delay(100);
        }

        return (gatewayResult.Delays, stops, peer.Delays);

        async Task<double> SendCommandAsync(string command, byte[] fields)
        {
            await peer.SendRequestAsync("echo", fields);
            await Task.Delay(30);
            return await gatewayResult.SendRequestAsync($"{gateway.Prefix}cmd/{command}", fields);
        }
    }

    /// <summary>An instructor who takes every topic, as the page does, and times the answers on one of them.</summary>
    private sealed class RequestClient(MinimalMqttClient client) : IDisposable
    {
        private readonly Channel<double> _replies = System.Threading.Channels.Channel.CreateUnbounded<double>();

        public List<double> Delays { get; } = [];

        public static async Task<RequestClient> ConnectAsync(int port, string replyTopic)
        {
            var client = await MinimalMqttClient.ConnectAsync(port, user: "instructor");
            var requester = new RequestClient(client);
            await client.SubscribeAsync("#", (topic, _, seconds) =>
            {
                if (System.Text.Ascii.Equals(topic, replyTopic))
                {
                    requester._replies.Writer.TryWrite(seconds);
                }
            });
            return requester;
        }

        /// <summary>Waits for the answer, and gives the time of asking.</summary>
        public async Task<double> SendRequestAsync(string topic, byte[] payload)
        {
            var sent = Posix.Now;
            client.PublishMessage(topic, payload);
            Delays.Add(await _replies.Reader.ReadAsync().AsTask().WaitAsync(Subscriber.DefaultTimeout) - sent);
            return sent;
        }

        public void Dispose() => client.Dispose();
    }
}
