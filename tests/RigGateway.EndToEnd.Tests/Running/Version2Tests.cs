using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.EndToEnd.Tests.Running;

/// <summary>The formats that further channels need open completely. tests/Samples says what the boards sent.</summary>
public sealed class Version2Tests
{
    [Theory]
    [InlineData("rig.capture")]
    [InlineData("recording.sqlite")]
    public async Task A_replay_has_every_channel(string file)
    {
        await using var gateway = await new TestGateway(
            "--replay", GetSamplePath(file), "--config", GetSamplePath("rig-gateway.conf")).StartAsync();
        using var viewer = await gateway.ConnectViewerAsync();

        var channels =
            (await viewer.WaitForMessageAsync(
                "beat", beat => beat["channels"]!["distal"]!["pwv_m_s"] is not null))["channels"]!;

        Assert.Equal(["pressure", "flow", "distal", "bath"], channels.AsObject().Select(channel => channel.Key));
        Assert.Equal(0.95 * 100, channels["distal"]!.GetNumber("mean"), 0.5);
        Assert.Equal(0.4 / 0.08, channels["distal"]!.GetNumber("pwv_m_s"), 0.5);
        Assert.Equal(36.9, (await viewer.WaitForMessageAsync("samples/bath")).GetNumbers("v")[0]);
    }

    private static string GetSamplePath(string name) => Repository.GetPath($"tests/Samples/version-2/{name}");
}
