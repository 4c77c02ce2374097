using System.Text.Json;
using MQTTnet;
using RigGateway.EndToEnd.Tests.Harness;

namespace RigGateway.EndToEnd.Tests.Safety;

/// <summary>
/// The real processes are disturbed just after a rise of the longest systole, and the line is monitored by a probe.
/// </summary>
[Collection<SerialTests>]
public sealed class ValveSafetyTests : IAsyncLifetime
{
    private BenchRig _rig = null!;
    private TestGateway _gateway = null!;
    private Subscriber _instructor = null!;
    private int _pacer;
    private double _rise;

    public async ValueTask InitializeAsync()
    {
        Prerequisites.RequireLinux();
        Posix.RestoreHangUpSignal();
        _rig = new BenchRig();

        // As a script would start it in the background.
        _gateway = await new TestGateway(_rig.Flags)
        { Launcher = ["sh", "-c", """trap "" INT QUIT; exec "$0" "$@" """] }
            .StartAsync();
        (_instructor, _pacer) = (await _gateway.ConnectInstructorAsync(), _gateway.PacerId);
        await _instructor.WaitForStateAsync("sensors/pressure", "ok");
        await StartPacingAsync();
    }

    [Fact]
    public async Task Stop_sets_the_valve_low_at_once() =>
        await AssertLowWithinAsync(0.1, () => _instructor.ExecuteCommandAsync("stop"));

    [Fact]
    public async Task Stop_does_not_wait_behind_a_flood_of_slow_commands()
    {
        var longProtocol = new { text = "repeat 1000\nhold bpm=30 duty=0.75 beats=5\nend" };
        using var script = await _gateway.ConnectInstructorAsync();
        await script.ExecuteCommandAsync("protocol", longProtocol);
        for (var i = 0; i < 3000; i++)
        {
            await script.Client.PublishStringAsync(
                $"{_gateway.Prefix}cmd/protocol", JsonSerializer.Serialize(longProtocol));
        }

        var start = Posix.Now;
        await _instructor.ExecuteCommandAsync("stop");
        Assert.InRange(Posix.Now - start, 0, 0.5);
    }

    [Theory]
    [InlineData((int)Signal.Term, false)]
    [InlineData((int)Signal.Int, true)]
    [InlineData((int)Signal.Hup, false)]
    [InlineData((int)Signal.Quit, true)]
    public async Task A_signal_to_the_gateway_or_to_both_sets_the_valve_low_and_ends_them(int signal, bool both)
    {
        await AssertLowWithinAsync(0.1, (Signal)signal, both ? [_gateway.ProcessId, _pacer] : [_gateway.ProcessId]);

        Assert.Equal(0, await _gateway.WaitForExitAsync());
        Assert.False(Posix.IsRunning(_pacer));
        Assert.Equal("offline", _instructor.GetMessages("status")[^1].Text);
    }

    [Fact]
    public async Task A_signal_to_the_pacer_or_its_death_sets_the_valve_low_and_is_a_fault()
    {
        foreach (var signal in new[] { Signal.Term, Signal.Int, Signal.Hup, Signal.Quit, Signal.Kill })
        {
            await AssertLowWithinAsync(signal == Signal.Kill ? 0.25 : 0.1, signal, _gateway.PacerId);
            await ResetFaultAsync("pacer-lost");
            await StartPacingAsync();
        }
    }

    [Fact]
    public async Task When_the_gateway_dies_the_pacer_sets_the_valve_low_and_a_restart_stays_stopped()
    {
        await AssertLowWithinAsync(0.1, Signal.Kill, _gateway.ProcessId);
        await _gateway.WaitForExitAsync();

        using var viewer = await (await _gateway.StartAsync()).ConnectViewerAsync();
        await viewer.WaitForStateAsync("sensors/pressure", "ok");
        Assert.Equal(
            ("stopped", 2), ((await viewer.WaitForMessageAsync("pacing")).GetString("state"), _rig.Valve.Edges.Length));
        Assert.False(Posix.IsRunning(_pacer));
    }

    [Fact]
    public async Task When_the_gateway_hangs_the_pacer_sets_the_valve_low_and_exits()
    {
        Posix.SendSignal(Signal.Stop, _gateway.ProcessId);
        await Polling.WaitUntilAsync(() => Task.FromResult(!Posix.IsRunning(_pacer) && _rig.Valve.High == false));

        Assert.InRange(Assert.Single(_rig.Valve.Edges, edge => !edge.High).Seconds - _rise, 0, 2);
        Assert.Single(_rig.Valve.Rises);
        Posix.SendSignal(Signal.Cont, _gateway.ProcessId);
        await _instructor.WaitForStateAsync("pacing", "fault");
    }

    [Fact]
    public async Task When_the_pacer_hangs_the_gateway_kills_it_before_the_line_has_been_high_for_two_seconds()
    {
        await Task.Delay(1000);
        await AssertLowWithinAsync(2 - (Posix.Now - _rise), Signal.Stop, _pacer);

        await ResetFaultAsync("pacer-lost");
        Assert.False(Posix.IsRunning(_pacer));
    }

    [Fact]
    public async Task A_hung_pacer_is_killed_even_when_a_flood_of_commands_has_filled_its_pipe()
    {
        await AssertLowWithinAsync(2 - (Posix.Now - _rise), () =>
        {
            Posix.SendSignal(Signal.Stop, _pacer);
            return Task.WhenAll(Enumerable.Range(0, 3).Select(async _ =>
            {
                using var script = await _gateway.ConnectInstructorAsync();
                for (var i = 0; i < 900; i++)
                {
                    await script.Client.PublishStringAsync($"{_gateway.Prefix}cmd/pace", """{"bpm":30}""");
                }

                // Its reply comes last, so no pace is left to start the pump after the reset.
                await script.SendCommandAsync("the-end");
            }));
        });

        await ResetFaultAsync("pacer-lost");
    }

    [Fact]
    public async Task When_both_die_the_line_stays_high_until_valve_off_acts()
    {
        Posix.SendSignal(Signal.Stop, _gateway.ProcessId, _pacer);
        Posix.SendSignal(Signal.Kill, _gateway.ProcessId, _pacer);
        await _gateway.WaitForExitAsync();
        Assert.True(_rig.Valve.High);

        await AssertLowWithinAsync(
            Subscriber.DefaultTimeout.TotalSeconds,
            () => Shell.RunGatewayAsync("valve-off", "--valve", _rig.Valve.Address));
    }

    [Fact]
    public async Task Over_pressure_sets_the_valve_low_and_latches_until_it_is_gone()
    {
        await AssertLowWithinAsync(0.4, () => Task.FromResult(_rig.FloorMmHg = 230));

        Assert.Contains("cause of the fault remains", (await _instructor.SendCommandAsync("reset")).GetString("error"));
        _rig.FloorMmHg = 0;
        await ResetFaultAsync("over-pressure");
    }

    [Fact]
    public async Task A_failed_write_is_a_fault()
    {
        _rig.Valve.Dispose();

        Assert.Equal(
            "valve-lost", (await _instructor.WaitForStateAsync("pacing", "fault"))["fault"]!.GetString("code"));
    }

    [Fact]
    public async Task Beats_missed_while_both_were_paused_are_skipped_and_not_fired_in_a_burst()
    {
        await _instructor.ExecuteCommandAsync("pace", new { bpm = 180, duty = 0.4 });
        await _rig.Valve.WaitForEdgeAsync(high: true);
        Posix.SendSignal(Signal.Stop, _gateway.ProcessId, _pacer);
        await Task.Delay(1000);
        Posix.SendSignal(Signal.Cont, _gateway.ProcessId, _pacer);
        await _rig.Valve.WaitForEdgeAsync(high: true, after: await _rig.Valve.WaitForEdgeAsync(high: true));

        var rises = _rig.Valve.Rises;
        Assert.All(rises.Zip(rises.Skip(1), (from, to) => to - from), interval => Assert.InRange(interval, 0.28, 2.1));
        await _instructor.WaitForMessageAsync("health", health => health["drops"]!.GetNumber("beats") >= 2);
    }

    public async ValueTask DisposeAsync()
    {
        using (_rig)
        using (_instructor)
        {
            await (_gateway?.DisposeAsync() ?? default);
        }
    }

    private async Task StartPacingAsync()
    {
        var before = Posix.Now;
        await _instructor.ExecuteCommandAsync("pace", new { bpm = 30, duty = 0.75 });
        _rise = await _rig.Valve.WaitForEdgeAsync(high: true, after: before);
    }

    private Task AssertLowWithinAsync(double seconds, Signal signal, params int[] processes) => AssertLowWithinAsync(
        seconds, () =>
    {
        Posix.SendSignal(signal, processes);
        return Task.CompletedTask;
    });

    private async Task AssertLowWithinAsync(double seconds, Func<Task> injectFault)
    {
        var start = Posix.Now;
        await injectFault();
        Assert.InRange(await _rig.Valve.WaitForEdgeAsync(high: false, after: _rise) - start, 0, seconds);
    }

    private async Task ResetFaultAsync(string code)
    {
        Assert.Equal(code, (await _instructor.WaitForStateAsync("pacing", "fault"))["fault"]!.GetString("code"));
        Assert.Contains(
            "stopped by a fault", (await _instructor.SendCommandAsync("pace", new { bpm = 60 })).GetString("error"));
        await Polling.WaitUntilAsync(
            async () => (await _instructor.SendCommandAsync("reset")).GetString("error") is null);

        // The fault is published again when its cause has gone.
        var after = await _instructor.WaitForMessageAsync("pacing", pacing => pacing.GetString("state") != "fault");
        Assert.Equal(("stopped", false), (after.GetString("state"), _rig.Valve.High));
    }
}
