using System.Text.Json.Nodes;
using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.EndToEnd.Tests.Safety;

/// <summary>The real processes, with both lines monitored by a probe.</summary>
[Collection<SerialTests>]
public sealed class TriggerTimingTests
{
    [Fact]
    public async Task The_trigger_keeps_its_phase_through_a_ramp_and_an_irregular_rhythm_and_is_recorded()
    {
        Prerequisites.RequireLinux();
        using var valve = new ValveProbe();
        using var trigger = new ValveProbe();
        await using var gateway =
            await TestGateway.StartDemoProcessAsync("--valve", valve.Address, "--trigger", trigger.Address);
        using var rig = await gateway.ConnectInstructorAsync();
        await rig.WaitForStateAsync("pacing", "running");
        await rig.ExecuteCommandAsync("stop");
        await rig.ExecuteCommandAsync("trigger", new { phase = 0.7, width_ms = 20 });
        await rig.ExecuteCommandAsync("record");
        var recording =
            (await rig.WaitForMessageAsync("recording", state => (bool)state["active"]!)).GetString("recording");
        var since = Posix.Now;
        await rig.ExecuteCommandAsync(
            "protocol", new { text = "hold bpm=80 beats=1\nramp bpm=170 beats=10\nirregular bpm=120 beats=14" });
        await rig.WaitForStateAsync("protocol", "finished");
        await rig.ExecuteCommandAsync("record-stop");

        double[] beats = [.. valve.Rises.Where(time => time > since)];
        Assert.Equal((25, 25, false), (beats.Length, trigger.Rises.Length, trigger.High));
        double[] errorsMs =
        [
            .. beats.Zip(beats.Skip(1), trigger.Rises)
                .Select(beat => 1000 * Math.Abs(beat.Third - double.Lerp(beat.First, beat.Second, 0.7))).Order(),
        ];

        // Any one timestamp of a probe can be late on a busy machine. The period of the beat before would be off by
        // tens of milliseconds.
        Assert.InRange(errorsMs[^5], 0, 3);
        TestContext.Current.TestOutputHelper!.WriteLine($"Median {errorsMs[12]:0.000} ms, worst {errorsMs[^1]:0.000}");
        Assert.Equal(25, rig.GetMessages("trigger").Length);
        using var http = gateway.CreateHttpClient();
        await Polling.WaitUntilAsync(async () =>
            JsonNode.Parse(await http.GetStringAsync($"api/recordings/{recording}/events?kind=trigger"))!
                .AsArray().Count == 25);
    }
}

public sealed class TriggerTests
{
    [Fact]
    public async Task The_trigger_goes_low_whichever_process_ends_or_hangs_and_outlasts_a_pacer()
    {
        Prerequisites.RequireLinux();
        using var trigger = new ValveProbe();
        await using var gateway = await TestGateway.StartDemoProcessAsync("--trigger", trigger.Address);
        using var rig = await gateway.ConnectInstructorAsync();
        await rig.ExecuteCommandAsync("trigger", new { width_ms = 100 });
        foreach (var signal in new[] { Signal.Kill, Signal.Stop, Signal.Term })
        {
            var pacer = gateway.PacerId;
            var rise = await trigger.WaitForEdgeAsync(high: true);
            Posix.SendSignal(signal, pacer);

            Assert.InRange(await trigger.WaitForEdgeAsync(high: false, after: rise) - rise, 0, 2);
            await Polling.WaitUntilAsync(
                () => Task.FromResult(rig.GetMessages("pacing")[^1].Json.GetString("state") == "fault"));
            await Polling.WaitUntilAsync(async () => (bool)(await rig.SendCommandAsync("reset"))["ok"]!);
            await rig.ExecuteCommandAsync("pace", new { bpm = 60 });
        }

        var last = await trigger.WaitForEdgeAsync(high: true);
        await gateway.KillAsync();
        await trigger.WaitForEdgeAsync(high: false, after: last);

        File.WriteAllText(gateway.Scratch["line"], "1");
        await Shell.RunGatewayAsync("valve-off", "--trigger", $"file:{gateway.Scratch["line"]}");
        Assert.Equal("10", File.ReadAllText(gateway.Scratch["line"]));
    }

    [Fact]
    public async Task The_demo_takes_its_trigger_only_from_the_flag_and_never_a_pin()
    {
        await using var gateway =
            await new TestGateway("--demo") { Environment = { ["RIG_GATEWAY_TRIGGER"] = "gpio:22" } }.StartAsync();
        using var rig = await gateway.ConnectInstructorAsync();

        Assert.Equal("no-trigger", (await rig.SendCommandAsync("trigger")).GetString("code"));
        Assert.Contains(
            "never drives a real pin", (await Shell.RunGatewayAsync("run", "--demo", "--trigger", "gpio:22")).Error);
    }
}
