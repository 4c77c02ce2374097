using System.Net.Http.Json;
using System.Text.Json.Nodes;
using MQTTnet;
using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.EndToEnd.Tests.Uplink;

public sealed class UplinkTests
{
    // Long enough for an uncapped exponential back-off to miss the 10 s allowed for reconnecting.
    private static readonly TimeSpan Outage = TimeSpan.FromSeconds(35);
    private static readonly TimeSpan TakeoverTimeout = TimeSpan.FromMinutes(1);

    [Fact]
    public async Task Three_rigs_are_paced_separately_and_a_broker_outage_disturbs_none()
    {
        using var broker = await new Mosquitto(Prerequisites.FindProgram("mosquitto")).StartAsync("a", "b", "c");
        using var valve = new ValveProbe();

        // Its timing is measured, so it must not share the test process's garbage collections.
        await using var a =
            await new TestGateway(CreateArguments(broker, "a", "--uplink-commands", "--valve", valve.Address))
            { HasOwnProcess = true }.StartAsync();
        await using var b = await CreateGateway(broker, "b", "--uplink-commands").StartAsync();
        await using var c = await CreateGateway(broker, "c", "--uplink-commands").StartAsync();
        (string Id, int Bpm)[] rigs = [("a", 75), ("b", 90), ("c", 50)];
        foreach (var (id, bpm) in rigs)
        {
            using var remote = await broker.ConnectInstructorAsync(id);
            await remote.WaitForStateAsync("pacing", "running");
            await remote.ExecuteCommandAsync("pace", new { bpm });
        }

        using var local = await a.ConnectInstructorAsync();
        using var http = a.CreateHttpClient();
        await Polling.WaitUntilAsync(async () => (await GetRigRatesAsync(http)).SequenceEqual([75, 90, 50]));
        await local.ExecuteCommandAsync("record");
        var since = await valve.WaitForEdgeAsync(high: true);

        broker.StopAsync();
        await local.WaitForStateAsync("uplink", "unreachable");
        await Task.Delay(Outage);
        await broker.StartAsync();
        var restartTime = Posix.Now;

        foreach (var (id, bpm) in rigs)
        {
            using var remote = await broker.ConnectInstructorAsync(id);
            Assert.Equal(bpm, (await remote.WaitForMessageAsync("pacing")).GetNumber("bpm"));
            Assert.Equal("online", remote.GetMessages("status")[^1].Text);
        }

        Assert.InRange(Posix.Now - restartTime, 0, 10);
        Assert.All(
            valve.Rises.Where(rise => rise >= since).Index(),
            rise => Assert.Equal(0.8 * rise.Index, rise.Item - since, 0.05));
        Assert.InRange(local.GetMessages("health")[^1].Json["drops"]!.GetNumber("uplink_samples"), 3500, 35_000);
        await local.ExecuteCommandAsync("record-stop");
        var recording = (await http.GetFromJsonAsync<JsonArray>("api/recordings"))!.Single()!;
        var rows = (await http.GetStringAsync($"api/recordings/{recording.GetString("id")}/csv")).Split('\n');
        Assert.InRange(
            rows.Count(row => row.Split(',') is [_, not "", ..]), 100 * recording.GetNumber("seconds") - 20,
            100 * recording.GetNumber("seconds") + 20);
    }

    [Fact]
    public async Task A_command_left_retained_or_held_up_by_a_frozen_broker_never_starts_the_pump()
    {
        using var broker = await new Mosquitto(Prerequisites.FindProgram("mosquitto")).StartAsync("a");
        using var remote = await broker.ConnectInstructorAsync("a");
        using var rig = new BenchRig();
        await PublishPaceAsync(retain: true);
        await using var gateway = await new TestGateway(
        [
            .. rig.Flags, "--id", "a", "--uplink", $"mqtt://a:{Mosquitto.Password}@127.0.0.1:{broker.Port}",
            "--uplink-commands",
        ])
        { HasOwnProcess = true }.StartAsync();
        using var local = await gateway.ConnectViewerAsync();
        await remote.WaitForStateAsync("sensors/pressure", "ok");

        await PublishPaceAsync(retain: true);
        Assert.Contains("retained", (await remote.WaitForMessageAsync("reply")).GetString("error"));

        Posix.SendSignal(Signal.Stop, broker.ProcessId);
        await PublishPaceAsync(retain: false);
        await local.WaitForStateAsync("uplink", "unreachable");
        Posix.SendSignal(Signal.Cont, broker.ProcessId);
        await local.WaitForStateAsync("uplink", "connected");

        Assert.Empty(rig.Valve.Edges);
        Assert.DoesNotContain(Mosquitto.Password, gateway.Output + local.GetMessages("uplink")[^1].Text);
        await gateway.KillAsync();
        await Polling.WaitUntilAsync(() => Task.FromResult(remote.GetMessages("status")[^1].Text == "offline"));

        Task PublishPaceAsync(bool retain) =>
            remote.Client.PublishStringAsync("rig/a/cmd/pace", """{"bpm":60}""", retain: retain);
    }

    [Fact]
    public async Task
        Commands_are_refused_without_the_flag_and_a_wrong_password_or_user_is_refused_and_not_unreachable()
    {
        using var broker = await new Mosquitto(Prerequisites.FindProgram("mosquitto")).StartAsync("a");
        await using var readOnly = await CreateGateway(broker, "a").StartAsync();
        using var remote = await broker.ConnectInstructorAsync("a");
        await remote.WaitForStateAsync("pacing", "running");
        Assert.Contains("--uplink-commands", (await remote.SendCommandAsync("stop")).GetString("error"));

        await using var unknownUser = await CreateGateway(broker, "b").StartAsync();
        using var first = await unknownUser.ConnectViewerAsync();
        Assert.Contains("uplink_password", (await first.WaitForStateAsync("uplink", "refused")).GetString("detail"));

        await using var wrongUser =
            new TestGateway("--demo", "--id", "c", "--uplink", $"mqtt://127.0.0.1:{broker.Port}");
        wrongUser.Environment["RIG_GATEWAY_UPLINK_USERNAME"] = "a";
        wrongUser.Environment["RIG_GATEWAY_UPLINK_PASSWORD"] = Mosquitto.Password;
        using var second = await (await wrongUser.StartAsync()).ConnectViewerAsync();
        Assert.Contains("access list", (await second.WaitForStateAsync("uplink", "refused")).GetString("detail"));
    }

    [Theory]
    [InlineData(true, "connected")]
    [InlineData(false, "refused")]
    public async Task TLS_connects_only_to_a_trusted_broker(bool trusted, string state)
    {
        using var directory = new TemporaryDirectory();
        var (certificate, key) = LoopbackCertificate.WriteTo(directory);
        using var broker = await new Mosquitto(Prerequisites.FindProgram("mosquitto"))
        { Extra = $"certfile {certificate}\nkeyfile {key}" }.StartAsync("rig1");
        await using var gateway = await new TestGateway("--demo", "--uplink", $"mqtts://127.0.0.1:{broker.Port}")
        {
            Environment =
            {
                ["RIG_GATEWAY_UPLINK_PASSWORD"] = Mosquitto.Password,
                ["RIG_GATEWAY_UPLINK_CA"] = trusted ? certificate : null
            },
        }.StartAsync();
        using var viewer = await gateway.ConnectViewerAsync();

        Assert.Equal(
            state,
            (await viewer.WaitForMessageAsync(
                "uplink", uplink => uplink.GetString("state") is "connected" or "refused")).GetString("state"));
    }

    [Fact]
    public async Task Two_gateways_with_one_id_are_both_told_so()
    {
        using var broker = await new Mosquitto(Prerequisites.FindProgram("mosquitto")).StartAsync("a");
        await using var first = await CreateGateway(broker, "a").StartAsync();
        using var firstViewer = await first.ConnectViewerAsync();
        await firstViewer.WaitForStateAsync("uplink", "connected");

        await using var second = await CreateGateway(broker, "a").StartAsync();

        using var secondViewer = await second.ConnectViewerAsync();
        foreach (var viewer in (Subscriber[])[firstViewer, secondViewer])
        {
            var rejected =
                await viewer.WaitForMessageAsync(
                    "uplink", uplink => uplink.GetString("state") == "refused", TakeoverTimeout);
            Assert.Contains("Another gateway with the same id", rejected.GetString("detail"));
        }
    }

    private static TestGateway CreateGateway(Mosquitto broker, string id, params string[] flags) =>
        new(CreateArguments(broker, id, flags));

    private static string[] CreateArguments(Mosquitto broker, string id, params string[] flags) =>
        ["--demo", "--id", id, "--uplink", $"mqtt://{id}:{Mosquitto.Password}@127.0.0.1:{broker.Port}", .. flags];

    private static async Task<IEnumerable<double>> GetRigRatesAsync(HttpClient http) =>
        (await http.GetFromJsonAsync<JsonNode>("api/rigs"))!["rigs"]!.AsArray()
        .Select(rig => rig!["summary"]?["pacing"]?.GetNumber("bpm") ?? 0);
}
