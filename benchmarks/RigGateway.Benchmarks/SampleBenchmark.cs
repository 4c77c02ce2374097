using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text;
using System.Text.Json.Nodes;
using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.Benchmarks;

/// <summary>
/// From a line on a pseudo-terminal to a subscriber, beside the release and a Python script with Mosquitto.
/// </summary>
internal sealed class SampleBenchmark : IBenchmark
{
    private const int SampleCount = 3000, WarmUpCount = 400, RateHz = 100;

    public string Name => "samples";

    public async IAsyncEnumerable<BenchmarkResult> RunAsync()
    {
        var (current, script) = (await MeasureGatewayAsync(Programs.Current), await MeasureScriptAsync());
        var release = await MeasureGatewayAsync(Programs.Release);
        yield return new BenchmarkResult(
            $"Serial line to subscriber at {RateHz} Hz", current.Delays.FormatMs(),
            $"the script: {script.Delays.FormatMs()}; the release: {release.Delays.FormatMs()}",
            "p99 no later than the script's", current.Delays.GetPercentile(0.99) <= script.Delays.GetPercentile(0.99));
        yield return new BenchmarkResult(
            "CPU meanwhile", $"{current.Percent:0.0} %",
            $"the script and Mosquitto: {script.Percent:0.0} %; the release: {release.Percent:0.0} %",
            "no more than the script; aim at half", current.Percent <= script.Percent);
    }

    private static async Task<(List<double> Delays, double Percent)> MeasureGatewayAsync(string program)
    {
        using var directory = new TemporaryDirectory();
        using var port = new VirtualSerialPort(directory["port"]).ConnectPort();
        var settings = directory.WriteFile(
            "rig.conf", $"[board b]\nkind = lines\nport = {port.Path}\n[channel pressure]\nboard = b\nfield = 1\n");
        await using var gateway = await new TestGateway("--config", settings) { Program = program }.StartAsync();
        using var subscriber = await MinimalMqttClient.ConnectAsync(gateway.MqttPort);
        return await MeasureDeliveryAsync(port, subscriber, [gateway.ProcessId, gateway.PacerId]);
    }

    private static async Task<(List<double> Delays, double Percent)> MeasureScriptAsync()
    {
        using var directory = new TemporaryDirectory();
        using var port = new VirtualSerialPort(directory["port"]).ConnectPort();
        using var broker = await new Mosquitto("mosquitto").StartAsync("rig1");
        using var subscriber = await MinimalMqttClient.ConnectAsync(broker.Port, user: "instructor");
        using var script = Process.Start(
            Programs.Python,
            [Repository.GetPath("benchmarks/serial_to_mqtt.py"), port.Path, $"{broker.Port}", "rig1",
                Mosquitto.Password]);
        try
        {
            return await MeasureDeliveryAsync(port, subscriber, [script.Id, broker.ProcessId]);
        }
        finally
        {
            script.Kill();
        }
    }

    private static async Task<(List<double> Delays, double Percent)> MeasureDeliveryAsync(
        VirtualSerialPort port, MinimalMqttClient subscriber, int[] processIds)
    {
        ConcurrentQueue<(byte[] Payload, double Seconds)> messages = [];
        await subscriber.SubscribeAsync(
            "rig/rig1/samples/pressure", (_, payload, seconds) => messages.Enqueue((payload.ToArray(), seconds)));

        // Zeros while the receiver starts, and then a pulse between 2 and 52 mmHg, in which the gateway finds beats.
        List<double> sent = [];
        var start = Posix.Now + (double)WarmUpCount / RateHz;
        var sending = Task.Factory.StartNew(() =>
        {
            for (var index = -WarmUpCount; index < SampleCount; index++)
            {
                Thread.Sleep(TimeSpan.FromSeconds(Math.Max(0, start + (double)index / RateHz - Posix.Now)));
                var line = Encoding.ASCII.GetBytes($"{(index < 0 ? 0 : 2 + Math.Abs((index + 50) % 100 - 50))}\n");
                sent.AddRange(index < 0 ? [] : [Posix.Now]);
                port.SendBytes(line);
            }
        }, TaskCreationOptions.LongRunning);
        await Task.Delay(TimeSpan.FromSeconds(start - Posix.Now));
        var percent = await Programs.MeasureLoadAsync(sending, processIds);
        await Task.Delay(200);

        double[] received =
        [
            .. messages.SelectMany(message => JsonNode.Parse(message.Payload)!.GetNumbers("v")
                .Where(value => value > 0).Select(_ => message.Seconds)),
        ];
        return received.Length == SampleCount
            ? ([.. received.Zip(sent, (to, from) => to - from)], percent)
            : throw new InvalidOperationException($"{received.Length} of {SampleCount} samples were received.");
    }
}
