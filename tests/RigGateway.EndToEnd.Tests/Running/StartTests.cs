using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.EndToEnd.Tests.Running;

public sealed class StartTests
{
    [Theory]
    [InlineData("--demo --valve gpio:17", "never moves a real valve")]
    [InlineData("--replay x.csv --valve gpio:17", "never moves a real valve")]
    [InlineData("--demo --replay x.csv", "Choose one")]
    [InlineData("--replay nothing.csv", "nothing.csv")]
    [InlineData("--demo --http-port 70000", "--http-port is '70000'; it must be a whole number from 0 to 65535")]
    [InlineData("--demo --config nothing.conf", "cannot be read")]
    [InlineData("--demo --dmeo", "--dmeo")]
    public async Task Bad_usage_is_one_line_and_status_2(string flags, string cause) =>
        AssertRejected(await Shell.RunGatewayAsync(["run", .. flags.Split(' ')]), 2, cause);

    [Fact]
    public async Task A_second_gateway_on_the_same_directory_port_or_line_is_rejected()
    {
        Prerequisites.RequireLinux();
        using var valve = new ValveProbe();
        await using var first = await TestGateway.StartDemoAsync("--valve", valve.Address);
        var other = first.Scratch["other"];

        AssertRejected(
            await RunSecondGatewayAsync(first.DataDirectory, 0, "none"), 1,
            "another gateway is using the data directory");
        AssertRejected(
            await RunSecondGatewayAsync(other, first.MqttPort, "none"), 1, $"port {first.MqttPort} is in use");
        AssertRejected(await RunSecondGatewayAsync(other, 0, valve.Address), 1, "in use by another gateway");
        await valve.WaitForEdgeAsync(high: true);

        static Task<ProcessResult> RunSecondGatewayAsync(string data, int mqttPort, string line) =>
            Shell.RunGatewayAsync(
                "run", "--demo", "--data", data, "--http-port", "0", "--mqtt-port", $"{mqttPort}", "--valve", line);
    }

    [Fact]
    public async Task A_data_directory_that_cannot_be_written_is_a_warning_and_the_rig_still_runs()
    {
        await using var gateway = new TestGateway("--demo");
        gateway.DataDirectory = Path.Combine(gateway.Scratch.WriteFile("a-file", ""), "data");
        using var instructor = await (await gateway.StartAsync()).ConnectInstructorAsync();

        await instructor.WaitForMessageAsync("health", health => health.HasWarning("data-folder"));
        await instructor.WaitForStateAsync("pacing", "running");
        await instructor.ExecuteCommandAsync("stop");
    }

    [Fact]
    public async Task The_key_is_never_printed_for_a_real_rig_and_replacing_it_locks_out_its_holder()
    {
        Prerequisites.RequireLinux();
        using var rig = new BenchRig();
        await using var gateway =
            await new TestGateway(rig.Flags) { Environment = { ["RIG_GATEWAY_KEY"] = null } }.StartAsync();
        var key = (await Shell.RunGatewayProcessAsync("key", "--data", gateway.DataDirectory)).Output.Trim();
        using var holder = await Subscriber.ConnectAsync(
            gateway.MqttPort, gateway.Prefix, client => client.WithCredentials("instructor", key));
        await holder.ExecuteCommandAsync("stop");

        await Shell.RunGatewayProcessAsync("key", "--data", gateway.DataDirectory, "--replace");
        holder.SkipReceived();
        await holder.WaitForMessageAsync("health");
        await holder.WaitForMessageAsync("health");
        await holder.WaitForMessageAsync("health");

        Assert.Contains("needs the instructor's key", (await holder.SendCommandAsync("stop")).GetString("error"));
        Assert.DoesNotContain(key, gateway.Output);
    }

    [Fact]
    public async Task The_machines_locale_and_time_zone_change_nothing()
    {
        await using var gateway = await new TestGateway("--demo")
        {
            Environment =
            {
                ["LC_ALL"] = "tr_TR.UTF-8", ["TZ"] = "Pacific/Chatham", ["RIG_GATEWAY_MAX_DUTY"] = "0.75",
                ["RIG_GATEWAY_ID"] = "I1"
            },
        }.StartAsync();
        using var instructor = await gateway.ConnectInstructorAsync();

        Assert.Equal(
            DateTimeOffset.UtcNow,
            DateTimeOffset.Parse((await instructor.WaitForMessageAsync("info")).GetString("started_utc")!),
            TimeSpan.FromMinutes(2));
        Assert.Contains(
            "Use 0.1 to 0.75", (await instructor.SendCommandAsync("pace", new { duty = 0.8 })).GetString("error"));
    }

    private static void AssertRejected(ProcessResult run, int status, string cause)
    {
        Assert.Contains(cause, Assert.Single(run.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
        Assert.Equal((status, ""), (run.ExitCode, run.Output));
    }
}
