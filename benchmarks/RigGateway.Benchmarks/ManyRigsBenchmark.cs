using System.Text;
using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.Benchmarks;

/// <summary>
/// One Mosquitto, with the shipped configuration, fed by 200 copies of a real gateway's traffic, and one dashboard that
/// takes it all.
/// </summary>
internal sealed class ManyRigsBenchmark : IBenchmark
{
    private const int RigCount = 200;
    private const double Seconds = 20;

    public string Name => "many-rigs";

    public async IAsyncEnumerable<BenchmarkResult> RunAsync()
    {
        var traffic = await CaptureMessagesAsync();
        yield return new BenchmarkResult(
            "One rig's traffic at 100 samples a second",
            $"{traffic.Count / Seconds:0} messages and "
            + $"{traffic.Sum(message => message.Topic.Length + message.Payload.Length + 5) / Seconds / 1000:0.0} "
            + $"kB a second",
            "", "", true);

        using var broker =
            await new Mosquitto("mosquitto").StartAsync(Enumerable.Range(0, RigCount).Select(rig => $"rig{rig}"));
        var rigs = await Task.WhenAll(
            Enumerable.Range(0, RigCount).Select(
                rig => MinimalMqttClient.ConnectAsync(broker.Port, user: $"rig{rig}")));
        using var dashboard = await MinimalMqttClient.ConnectAsync(broker.Port, user: "instructor");
        List<double> delays = [];
        await dashboard.SubscribeAsync(
            "rig/#", (_, payload, seconds) => delays.Add(seconds - BitConverter.ToDouble(payload)));

        // Each rig is at its own phase, and each payload's first bytes are replaced by the time at which it was due.
        var schedule = traffic.SelectMany(message =>
                Enumerable.Range(0, RigCount)
                    .Select(rig => (Due: (message.Seconds + rig * 0.0973) % Seconds, rig, message)))
            .OrderBy(send => send.Due).ToList();
        var (start, busyBefore) = (Posix.Now + 0.5, GetBrokerCpuSeconds());
        foreach (var (due, rig, message) in schedule)
        {
            Thread.Sleep(
                start + due > Posix.Now ? TimeSpan.FromSeconds(start + due - Posix.Now + 0.001) : TimeSpan.Zero);
            BitConverter.TryWriteBytes(message.Payload, start + due);
            rigs[rig].PublishMessage(message.Topic.Replace("rig1", $"rig{rig}"), message.Payload);
        }

        await Task.Delay(1000);
        Array.ForEach(rigs, rig => rig.Dispose());
        yield return new BenchmarkResult(
            $"{RigCount} rigs on one Mosquitto, {schedule.Count / Seconds:0} messages a second",
            $"{schedule.Count - delays.Count} lost; {delays.FormatMs()}; "
            + $"the broker takes {100 * (GetBrokerCpuSeconds() - busyBefore) / Seconds:0} % of a core",
            "", "no loss", schedule.Count == delays.Count);

        double GetBrokerCpuSeconds() =>
            System.Diagnostics.Process.GetProcessById(broker.ProcessId).TotalProcessorTime.TotalSeconds;
    }

    private static async Task<List<(double Seconds, string Topic, byte[] Payload)>> CaptureMessagesAsync()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        using var viewer = await MinimalMqttClient.ConnectAsync(gateway.MqttPort);
        var (from, traffic) = (Posix.Now + 5, new List<(double, string, byte[])>());
        await viewer.SubscribeAsync(
            "#", (topic, payload, seconds) =>
                traffic.AddRange(
                    seconds - from is >= 0 and < Seconds
                        ? [(seconds - from, Encoding.ASCII.GetString(topic), payload.ToArray())]
                        : []));
        await Task.Delay(TimeSpan.FromSeconds(Seconds + 6));
        return traffic;
    }
}
