using System.Text.Json.Nodes;
using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.EndToEnd.Tests.Running;

/// <summary>The README's first steps, with Mosquitto's clients as the independent peer.</summary>
public sealed class DemoTests
{
    [Fact]
    public async Task Plain_mosquitto_clients_watch_the_demo_and_change_its_rate()
    {
        var (subscribe, publish) =
            (Prerequisites.FindProgram("mosquitto_sub"), Prerequisites.FindProgram("mosquitto_pub"));
        await using var gateway = await TestGateway.StartDemoAsync();
        using var viewer = await gateway.ConnectViewerAsync();

        // The chamber takes some beats to fill, from whenever the pump starts, and a late edge makes another beat.
        var beat = await viewer.WaitForMessageAsync("beat", beat => CountPunctualEdges(beat.GetNumber("t") + 1) >= 16);
        Assert.Equal(130, beat.GetNumber("systolic_mmhg"), 3.0);
        Assert.Equal(80, beat.GetNumber("diastolic_mmhg"), 3.0);
        Assert.Equal(5.1, beat.GetNumber("flow_l_min"), 0.15);
        Assert.True((bool)beat["simulated"]!);
        Assert.All((await ReceiveMessageAsync("samples/model")).GetNumbers("v"), mmHg => Assert.InRange(mmHg, 65, 140));
        var seen = await ReceiveMessageAsync("beat");
        await viewer.WaitForMessageAsync("beat", next => JsonNode.DeepEquals(next, seen));
        Assert.Matches(
            @"simulated \| 60 bpm, duty 0.4 \| 1\d\d/\d\d mmHg \| \d\.\d L/min \| wk2 R 1\.\d+ C 1\.\d+ residual \d",
            gateway.Output);

        var sent = await Shell.RunProgramAsync(
            publish, "-p", $"{gateway.MqttPort}", "-u", "instructor", "-P", TestGateway.Key, "-t", "rig/rig1/cmd/pace",
            "-m", """{"bpm":90}""");
        Assert.Equal(0, sent.ExitCode);
        await viewer.WaitForMessageAsync("beat", next => Math.Abs(next.GetNumber("bpm") - 90) < 1);

        int CountPunctualEdges(double time) => viewer.GetMessages("valve").Select(edge => edge.Json).Count(edge =>
            time - edge.GetNumber("t") is > 0 and < 8.3 && edge.GetNumber("late_us") < 10_000);

        async Task<JsonNode> ReceiveMessageAsync(string topic) =>
            (await Shell.RunProgramAsync(subscribe, "-p", $"{gateway.MqttPort}", "-t", $"rig/rig1/{topic}", "-C", "1"))
                .Json;
    }
}
