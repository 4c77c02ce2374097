using System.Buffers.Text;
using System.Collections.Concurrent;
using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.Benchmarks;

/// <summary>
/// 200 subscribers to every topic, on the gateway and then on Mosquitto, which gets the same stream over the uplink.
/// Delivery is timed from each edge on the line to its <c>valve</c> message, as that is published without batching.
/// </summary>
internal sealed class FanOutBenchmark : IBenchmark
{
    private const int SubscriberCount = 200;
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(5), Duration = TimeSpan.FromSeconds(30);

    public string Name => "fan-out";

    public async IAsyncEnumerable<BenchmarkResult> RunAsync()
    {
        var webSocketPort = Mosquitto.FindFreePort();
        using var broker = await new Mosquitto("mosquitto")
        { Extra = $"listener {webSocketPort} 127.0.0.1\nprotocol websockets\nsocket_domain ipv4" }.StartAsync("rig1");
        var (current, mosquitto) = await MeasureGatewayAsync(Programs.Current, (broker.Port, webSocketPort));
        var (release, _) = await MeasureGatewayAsync(Programs.Release, uplink: null);
        yield return new BenchmarkResult(
            $"{SubscriberCount} subscribers, half on WebSocket", $"{current}",
            $"Mosquitto: {mosquitto}; the release: {release}", "no loss; p99 no worse than the release's",
            current.Lost == 0 && current.Delays.GetPercentile(0.99) <= release.Delays.GetPercentile(0.99));
    }

    private static async Task<(Delivery Direct, Delivery? ViaUplink)> MeasureGatewayAsync(
        string program, (int Tcp, int WebSocket)? uplink)
    {
        using var valve = new ValveProbe();
        string[] flags = uplink is var (port, _)
            ? ["--uplink", $"mqtt://rig1:{Mosquitto.Password}@127.0.0.1:{port}"]
            : [];
        await using var gateway =
            await new TestGateway(["--demo", "--valve", valve.Address, .. flags]) { Program = program }.StartAsync();
        using (var instructor = await gateway.ConnectInstructorAsync())
        {
            await instructor.WaitForStateAsync("pacing", "running");
            await instructor.ExecuteCommandAsync("pace", new { bpm = 173 });
        }

        return (await MeasureDeliveryAsync(valve, gateway.MqttPort, gateway.Url.Port, user: null),
            uplink is var (tcp, webSocket) ? await MeasureDeliveryAsync(valve, tcp, webSocket, "instructor") : null);
    }

    private static async Task<Delivery> MeasureDeliveryAsync(
        ValveProbe valve,
        int tcpPort,
        int webSocketPort,
        string? user)
    {
        var (clients, edges, lost) =
            (new List<MinimalMqttClient>(), new ConcurrentQueue<(double T, double Received)>(), 0L);
        var newest = new long[SubscriberCount];
        foreach (var index in Enumerable.Range(0, SubscriberCount))
        {
            clients.Add(
                await MinimalMqttClient.ConnectAsync(
                    index % 2 == 0 ? tcpPort : webSocketPort, webSocket: index % 2 == 1, user));
            await clients[^1].SubscribeAsync(
                "rig/rig1/#", (topic, payload, seconds) =>
                {
                    if (topic.EndsWith("/valve"u8))
                    {
                        edges.Enqueue((ParseFirstNumber(payload), seconds));
                    }
                    else if (topic.EndsWith("samples/pressure"u8) && (long)ParseFirstNumber(payload) is var seq)
                    {
                        Interlocked.Add(ref lost, newest[index] == 0 ? 0 : seq - newest[index] - 1);
                        newest[index] = seq;
                    }
                });
        }

        await Task.Delay(WarmUp);
        edges.Clear();
        await Task.Delay(Duration);

        // A subscriber that has fallen a second behind, or been dropped, has lost the rest.
        lost += newest.Select(seq => newest.Max() - seq).Where(behind => behind > 50).Sum();
        clients.ForEach(client => client.Dispose());
        var first = edges.MinBy(edge => edge.Received - edge.T);
        var gatewayStart = valve.Edges.MinBy(edge => Math.Abs(edge.Seconds - first.Received)).Seconds - first.T;
        return new(lost, [.. edges.Select(edge => edge.Received - edge.T - gatewayStart)]);
    }

    private static double ParseFirstNumber(ReadOnlySpan<byte> json) =>
        Utf8Parser.TryParse(json[(json.IndexOf((byte)':') + 1)..], out double value, out _) ? value : double.NaN;

    private sealed record Delivery(long Lost, List<double> Delays)
    {
        public override string ToString() => $"{Lost} lost, {Delays.FormatMs()}";
    }
}
