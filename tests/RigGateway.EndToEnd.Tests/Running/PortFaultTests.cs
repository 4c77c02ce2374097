using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.EndToEnd.Tests.Running;

public sealed class PortFaultTests
{
    public PortFaultTests() => Prerequisites.RequireLinux();

    [Fact]
    public async Task A_board_missing_at_the_start_or_unplugged_later_is_back_within_three_seconds()
    {
        using var rig = new BenchRig();
        rig.Pressure.Disconnect();
        await using var gateway = await new TestGateway(rig.Flags).StartAsync();
        using var instructor = await gateway.ConnectInstructorAsync();
        await instructor.WaitForStateAsync("sensors/flow", "ok");
        await instructor.WaitForMessageAsync(
            "sensors/pressure", sensor => sensor.GetString("detail")!.Contains("does not exist"));
        Assert.Contains(
            "no pressure data", (await instructor.SendCommandAsync("pace", new { bpm = 60 })).GetString("error"));
        await ConnectPortAsync(rig.Pressure, "sensors/pressure");
        await instructor.ExecuteCommandAsync("pace", new { bpm = 60 });

        rig.Flow.Disconnect();
        await instructor.WaitForStateAsync("sensors/flow", "missing");
        await instructor.WaitForMessageAsync("health", health => health.HasWarning("flow-lost"));
        Assert.Equal("running", instructor.GetMessages("pacing")[^1].Json.GetString("state"));
        await ConnectPortAsync(rig.Flow, "sensors/flow");

        rig.Pressure.Disconnect();
        Assert.Equal(
            "pressure-lost", (await instructor.WaitForStateAsync("pacing", "fault"))["fault"]!.GetString("code"));
        await instructor.WaitForStateAsync("sensors/pressure", "missing");
        await ConnectPortAsync(rig.Pressure, "sensors/pressure");
        await instructor.ExecuteCommandAsync("reset");
        var afterReset = await instructor.WaitForMessageAsync("pacing", pacing => pacing["fault"] is null);
        Assert.Equal(("stopped", false), (afterReset.GetString("state"), rig.Valve.High));

        async Task ConnectPortAsync(VirtualSerialPort port, string topic)
        {
            port.ConnectPort();
            await instructor.WaitForMessageAsync(
                topic, sensor => sensor.GetString("state") == "ok", timeout: TimeSpan.FromSeconds(3));
        }
    }

    [Fact]
    public async Task Swapped_ports_silence_and_noise_each_have_their_own_state_and_give_no_sample()
    {
        using var rig = new BenchRig();
        await using var gateway =
            await new TestGateway("--pressure-port", rig.Flow.Path, "--flow-port", rig.Pressure.Path).StartAsync();
        using var viewer = await gateway.ConnectViewerAsync();
        await WaitForBothSensorsAsync("wrong-device");

        rig.Pressure.Cable = rig.Flow.Cable = _ => [];
        await WaitForBothSensorsAsync("silent");

        var seed = 0;
        rig.Pressure.Cable = rig.Flow.Cable = _ => BoardBytes.CreateNoise(2000, seed++);
        await WaitForBothSensorsAsync("no-signal");

        Assert.Empty(viewer.GetMessages("samples/pressure").Concat(viewer.GetMessages("samples/flow")));
        (rig.Pressure.Cable, rig.Flow.Cable) = (_ => BoardBytes.EncodeFlow(600), _ => BoardBytes.EncodePressure(42));
        await WaitForBothSensorsAsync("ok");
        Assert.Equal(
            (42, 10),
            ((await viewer.WaitForMessageAsync("samples/pressure")).GetNumbers("v")[0],
                (await viewer.WaitForMessageAsync("samples/flow")).GetNumbers("v")[0]));

        async Task WaitForBothSensorsAsync(string state)
        {
            await viewer.WaitForStateAsync("sensors/pressure", state);
            await viewer.WaitForStateAsync("sensors/flow", state);
        }
    }

    [Fact]
    public async Task A_close_that_never_returns_holds_up_neither_the_port_nor_the_gateways_end()
    {
        using var rig = new BenchRig();
        await using var gateway = new TestGateway(rig.Flags);
        var source =
            gateway.Scratch.WriteFile("stuck.c", "int pause(void); int tcdrain(int port) { for (;;) pause(); }");
        var library = gateway.Environment["LD_PRELOAD"] = gateway.Scratch["stuck.so"];
        Assert.Equal(0, (await Shell.RunProgramAsync(
            Prerequisites.FindProgram("cc"), "-shared", "-fPIC", "-o", library, source)).ExitCode);
        using var instructor = await (await gateway.StartAsync()).ConnectInstructorAsync();
        await instructor.WaitForStateAsync("sensors/pressure", "ok");
        await instructor.ExecuteCommandAsync("pace", new { bpm = 60 });

        rig.Pressure.Disconnect();
        await instructor.WaitForStateAsync("sensors/pressure", "missing");
        await instructor.WaitForStateAsync("pacing", "fault");
        rig.Pressure.ConnectPort();

        await instructor.WaitForStateAsync("sensors/pressure", "ok");
        Assert.Equal((0, false), (await gateway.StopAsync(), rig.Valve.High));
    }

    [Fact]
    public async Task Bytes_that_come_in_bursts_and_split_anywhere_give_every_sample()
    {
        using var directory = new TemporaryDirectory();
        using var port = new VirtualSerialPort(directory["pressure"]).ConnectPort();
        await using var gateway = await new TestGateway(
            "--pressure-port", port.Path, "--flow-port", directory["none"]).StartAsync();
        using var viewer = await gateway.ConnectViewerAsync();
        await viewer.WaitForStateAsync("sensors/pressure", "silent");
        int[] sent = [.. Enumerable.Range(0, 700).Select(index => 60 + Math.Abs(index % 400 - 200))];
        var (bytes, random, start) = (BoardBytes.EncodePressure(sent), new Random(1), Posix.Now);

        // A hundred samples a second on average, in pieces of one byte to a fifth of a second.
        for (var at = 0; at < bytes.Length;)
        {
            var end = Math.Min(bytes.Length, at + random.Next(1, random.Next(2) == 0 ? 3 : 60));
            await Task.Delay(TimeSpan.FromSeconds(Math.Max(0, start + 7.0 * end / bytes.Length - Posix.Now)));
            port.SendBytes(bytes[at..(at = end)]);
        }

        await viewer.WaitForStateAsync("sensors/pressure", "ok");
        await viewer.WaitForStateAsync("sensors/pressure", "silent");
        var batches = viewer.GetMessages("samples/pressure").Select(batch => batch.Json).ToList();
        var (times, received) = (batches.SelectMany(batch => batch.GetNumbers("t")),
            batches.SelectMany(batch => batch.GetNumbers("v")));

        // The first are spent on learning the rate. The last, if they came late, are still buffered.
        Assert.Contains(string.Join(' ', sent[100..600]), string.Join(' ', received));
        Assert.Equal(times.Order().Distinct(), times);
    }

    [Fact]
    public async Task A_port_that_another_program_holds_is_named_and_taken_once_it_is_free()
    {
        using var rig = new BenchRig();
        await using var holder = await new TestGateway(rig.Flags[..4]).StartAsync();
        using var first = await holder.ConnectViewerAsync();
        await first.WaitForStateAsync("sensors/pressure", "ok");
        await using var gateway = await new TestGateway(rig.Flags).StartAsync();
        using var viewer = await gateway.ConnectViewerAsync();

        await viewer.WaitForMessageAsync(
            "sensors/pressure", sensor => sensor.GetString("detail")?.Contains("in use by another program") == true);
        await holder.StopAsync();
        await viewer.WaitForStateAsync("sensors/pressure", "ok");
    }
}
