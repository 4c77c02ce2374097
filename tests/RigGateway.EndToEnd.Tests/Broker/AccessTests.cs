using System.Net;
using MQTTnet;
using MQTTnet.Formatter;
using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.EndToEnd.Tests.Broker;

public sealed class AccessTests
{
    [Fact]
    public async Task Only_a_live_publish_with_the_key_is_a_command_and_nobody_can_forge_a_measurement()
    {
        var publish = Prerequisites.FindProgram("mosquitto_pub");
        await using var gateway = await TestGateway.StartDemoAsync();
        using var viewer = await gateway.ConnectViewerAsync();
        await viewer.WaitForStateAsync("pacing", "running");
        string[] key = ["-u", "instructor", "-P", TestGateway.Key];

        Assert.Contains(
            "bad user name or password",
            (await PublishWithMosquittoAsync("cmd/stop", "-u", "instructor", "-P", "wrong")).Error);
        await PublishWithMosquittoAsync("cmd/stop");
        Assert.Contains("needs the instructor's key", (await viewer.WaitForMessageAsync("reply")).GetString("error"));
        await PublishWithMosquittoAsync("cmd/reset", [.. key, "--retain"]);
        Assert.Contains("retained", (await viewer.WaitForMessageAsync("reply")).GetString("error"));
        await PublishWithMosquittoAsync("beat", [.. key, "-q", "1"]);
        await PublishWithMosquittoAsync("pacing", [.. key, "--retain", "-V", "5"]);
        (await Subscriber.ConnectAsync(
            gateway.MqttPort, gateway.Prefix, client =>
                client.WithCredentials("instructor", TestGateway.Key).WithWillTopic("rig/rig1/cmd/reset")
                    .WithWillPayload("{}"))).Dispose();

        await PublishWithMosquittoAsync("cmd/pace", [.. key, "-q", "2", "-V", "5"]);
        Assert.Equal("pace", (await viewer.WaitForMessageAsync("reply")).GetString("command"));
        Assert.DoesNotContain(
            viewer.GetMessages("beat").Concat(viewer.GetMessages("pacing")), message => message.Text == "{}");
        Assert.Equal("running", viewer.GetMessages("pacing")[^1].Json.GetString("state"));

        Task<ProcessResult> PublishWithMosquittoAsync(string topic, params string[] flags) =>
            Shell.RunProgramAsync(
                publish, ["-p", $"{gateway.MqttPort}", "-t", $"rig/rig1/{topic}", "-m", "{}", .. flags]);
    }

    [Theory]
    [InlineData(MqttProtocolVersion.V311)]
    [InlineData(MqttProtocolVersion.V500)]
    public async Task Both_versions_work_over_WebSocket_and_a_viewer_cannot_take_the_instructors_id(
        MqttProtocolVersion version)
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        using var instructor = await Subscriber.ConnectAsync(
            0, gateway.Prefix, client => WithWebSocket(client).WithCredentials("instructor", TestGateway.Key));
        using var viewer = await Subscriber.ConnectAsync(0, gateway.Prefix, client => WithWebSocket(client));

        await viewer.WaitForMessageAsync("samples/pressure");
        await instructor.ExecuteCommandAsync("stop");

        MqttClientOptionsBuilder WithWebSocket(MqttClientOptionsBuilder client) =>
            client.WithWebSocketServer(socket => socket.WithUri($"ws://{gateway.Url.Authority}/mqtt"))
                .WithProtocolVersion(version).WithClientId("phone");
    }

    [Fact]
    public async Task A_reply_also_goes_to_a_response_topic_unless_that_carries_measurements()
    {
        await using var gateway = await TestGateway.StartDemoAsync();
        using var instructor = await gateway.ConnectInstructorAsync();
        await instructor.Client.SubscribeAsync("answers/me");

        foreach (var topic in new[] { "rig/rig1/twin", "answers/me" })
        {
            await instructor.Client.PublishAsync(
                new MqttApplicationMessageBuilder().WithTopic("rig/rig1/cmd/stop").WithResponseTopic(topic).Build());
        }

        Assert.True((bool)(await instructor.WaitForMessageAsync("answers/me"))["ok"]!);
        Assert.DoesNotContain(instructor.GetMessages("twin"), message => message.Json["command"] is not null);
    }

    [Fact]
    public async Task A_viewer_password_guards_MQTT_and_HTTP()
    {
        await using var gateway = await new TestGateway("--demo")
        { Environment = { ["RIG_GATEWAY_VIEWER_PASSWORD"] = "class" } }.StartAsync();
        using var anonymous = gateway.CreateHttpClient();
        using var student = gateway.CreateHttpClient("class");

        await Assert.ThrowsAsync<UnauthorizedAccessException>(gateway.ConnectViewerAsync);
        using var viewer = await Subscriber.ConnectAsync(
            gateway.MqttPort, gateway.Prefix, client => client.WithCredentials("anyone", "class"));
        Assert.NotNull((await viewer.SendCommandAsync("stop")).GetString("error"));
        foreach (var route in new[] { "api/info", "api/recent", "metrics" })
        {
            Assert.Equal(
                (HttpStatusCode.Unauthorized, HttpStatusCode.OK),
                ((await anonymous.GetAsync(route)).StatusCode, (await student.GetAsync(route)).StatusCode));
        }

        Assert.Equal(HttpStatusCode.OK, (await anonymous.GetAsync("healthz")).StatusCode);
    }
}
