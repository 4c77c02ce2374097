using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.EndToEnd.Tests.Doctor;

public sealed class DoctorTests : IDisposable
{
    private readonly TemporaryDirectory _scratch = new();

    public DoctorTests() => Prerequisites.RequireLinux();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task It_decodes_both_boards_gives_three_beats_and_saves_a_capture_that_replays()
    {
        using var rig = new BenchRig(floorMmHg: 28);
        rig.Flow.Cable = bytes => bytes is [] ? bytes : BoardBytes.EncodeFlow(1590);

        var doctor = await Shell.RunGatewayAsync(
        [
            "doctor", .. rig.Flags, "--data", _scratch.Root, "--seconds", "3", "--test-valve", "--capture",
            _scratch["rig.capture"],
        ]);

        Assert.True(doctor.ExitCode == 0, doctor.Output + doctor.Error);
        Assert.Matches(@"C4 00 64  \|  28 mmHg|C4 01 64  \|  29 mmHg|C0 7F 64  \|  27 mmHg", doctor.Output);
        Assert.Contains("+454  |  1590 mL/min = 26.5 mL/s", doctor.Output);
        Assert.Contains("The pressure answered each beat", doctor.Output);
        Assert.Equal((3, false, 0), (rig.Valve.Rises.Length, rig.Valve.High, rig.Pressure.Written + rig.Flow.Written));

        await using var replay = await new TestGateway("--replay", _scratch["rig.capture"]).StartAsync();
        using var viewer = await replay.ConnectViewerAsync();
        Assert.Equal(26.5, (await viewer.WaitForMessageAsync("samples/flow")).GetNumbers("v")[0]);
        await viewer.WaitForMessageAsync("samples/pressure", samples => samples.GetNumbers("v").Contains(28));
    }

    [Fact]
    public async Task It_asks_a_running_gateway_and_leaves_its_ports_and_valve_alone()
    {
        using var rig = new BenchRig();
        await using var gateway = await new TestGateway(rig.Flags).StartAsync();
        using var viewer = await gateway.ConnectViewerAsync();
        await viewer.WaitForStateAsync("sensors/pressure", "ok");
        await viewer.WaitForStateAsync("sensors/flow", "ok");
        string[] command =
            ["doctor", .. rig.Flags, "--data", gateway.DataDirectory, "--mqtt-port", $"{gateway.MqttPort}"];

        var results = (await Shell.RunGatewayAsync([.. command, "--json"])).Json["findings"]!.AsArray();
        var rejected = await Shell.RunGatewayAsync([.. command, "--test-valve"]);

        Assert.StartsWith(
            $"On {rig.Flags[1]}",
            results.Single(result => result!.GetString("check") == "pressure")!.GetString("found"));
        Assert.Equal(1, rejected.ExitCode);
        Assert.Contains("Stop it first", rejected.Error);
        Assert.Empty(rig.Valve.Edges);
    }

    [Fact]
    public async Task With_no_pressure_it_gives_no_beat_and_says_what_to_do()
    {
        using var valve = new ValveProbe();

        var doctor = await Shell.RunGatewayAsync(
            "doctor", "--pressure-port", _scratch["absent"], "--flow-port", _scratch.WriteFile("plain", ""), "--valve",
            valve.Address,
            "--data", _scratch.Root, "--seconds", "1", "--test-valve");

        Assert.Equal(1, doctor.ExitCode);
        Assert.Contains("absent does not exist. Plug in the USB adapter.", doctor.Output);
        Assert.Contains("plain is not a serial port", doctor.Output);
        Assert.Contains("No beat was given", doctor.Output);
        Assert.Null(valve.High);
    }
}
