using System.Buffers;
using MQTTnet;
using MQTTnet.Formatter;
using MQTTnet.Protocol;
using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.EndToEnd.Tests.Safety;

/// <summary>Stop is sent in the longest systole, over every transport, and the line is monitored by a probe.</summary>
public sealed class StopTests
{
    private const string Topic = "rig/rig1/cmd/stop";

    private static readonly string[] Buttons = ["PRESS", "true", "1", "1766595835000", """{"reason":"x"}""", "{}", ""];
    private static readonly int[] Sizes = [1, 100, 4097, 65_500, 65_537, 1_000_000];

    [Theory]
    [InlineData("tcp", MqttProtocolVersion.V311)]
    [InlineData("tcp", MqttProtocolVersion.V500)]
    [InlineData("websocket", MqttProtocolVersion.V500)]
    [InlineData("uplink", MqttProtocolVersion.V500)]
    public async Task Any_bytes_and_flags_set_the_line_low_unless_a_viewer_sends_them(
        string way, MqttProtocolVersion version)
    {
        Prerequisites.RequireLinux();
        using var broker = way == "uplink"
            ? await new Mosquitto(Prerequisites.FindProgram("mosquitto")).StartAsync("rig1") : null;
        using var valve = new ValveProbe();
        string[] uplink = broker is null
            ? []
            : ["--uplink", $"mqtt://rig1:{Mosquitto.Password}@127.0.0.1:{broker.Port}", "--uplink-commands"];
        await using var gateway = await TestGateway.StartDemoAsync(["--valve", valve.Address, .. uplink]);
        using var local = await gateway.ConnectInstructorAsync();
        using var sender =
            await (broker?.ConnectInstructorAsync("rig1") ?? ConnectClientAsync("instructor", TestGateway.Key));
        using var viewer = await ConnectClientAsync("viewer", "");
        await sender.WaitForStateAsync("pacing", "running");
        await local.ExecuteCommandAsync("stop");

        for (var seed = 0; seed < 30; seed++)
        {
            var before = Posix.Now;
            await local.ExecuteCommandAsync("pace", new { bpm = 30, duty = 0.75 });
            var rise = await valve.WaitForEdgeAsync(high: true, after: before);
            var stop = CreateRandomStop(seed, version);
            if (seed % 3 == 0)
            {
                await viewer.Client.PublishAsync(stop);
                Assert.Contains(
                    "needs the instructor's key", (await local.WaitForMessageAsync("reply")).GetString("error"));
                Assert.Equal("running", local.GetMessages("pacing")[^1].Json.GetString("state"));
            }

            await sender.Client.PublishAsync(stop);

            Assert.Null((await local.WaitForMessageAsync("reply")).GetString("error"));
            await valve.WaitForEdgeAsync(high: false, after: rise);
            Assert.Equal("stopped", local.GetMessages("pacing")[^1].Json.GetString("state"));
        }

        Task<Subscriber> ConnectClientAsync(string user, string password) => Subscriber.ConnectAsync(
            way == "websocket" ? 0 : gateway.MqttPort, gateway.Prefix, client =>
                (way == "websocket"
                    ? client.WithWebSocketServer(socket => socket.WithUri($"ws://{gateway.Url.Authority}/mqtt"))
                    : client).WithProtocolVersion(version).WithCredentials(user, password));
    }

    [Fact]
    public async Task An_instructors_will_stops_the_pump_and_a_viewers_does_not()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        using var viewer = await gateway.ConnectViewerAsync();
        await viewer.WaitForStateAsync("pacing", "running");

        (await Subscriber.ConnectAsync(gateway.MqttPort, gateway.Prefix, client => client.WithWillTopic(Topic)))
            .Dispose();
        Assert.Contains("needs the instructor's key", (await viewer.WaitForMessageAsync("reply")).GetString("error"));

        (await Subscriber.ConnectAsync(gateway.MqttPort, gateway.Prefix, client =>
            client.WithWillTopic(Topic).WithWillRetain().WithCredentials("instructor", TestGateway.Key))).Dispose();
        await viewer.WaitForStateAsync("pacing", "stopped");
    }

    private static MqttApplicationMessage CreateRandomStop(int seed, MqttProtocolVersion version)
    {
        var random = new Random(seed);
        var hasProperties = version == MqttProtocolVersion.V500 && random.Next(2) == 0;
        return new MqttApplicationMessage
        {
            Topic = Topic,
            Payload = new ReadOnlySequence<byte>(seed < Buttons.Length
                ? System.Text.Encoding.UTF8.GetBytes(Buttons[seed])
                : BoardBytes.CreateNoise(Sizes[seed % Sizes.Length], seed)),
            Retain = random.Next(2) == 0,
            QualityOfServiceLevel = (MqttQualityOfServiceLevel)random.Next(3),
            ResponseTopic = hasProperties ? new string('r', random.Next(1, 600)) : null,
            CorrelationData = hasProperties ? BoardBytes.CreateNoise(random.Next(1, 600)) : null,
        };
    }
}
