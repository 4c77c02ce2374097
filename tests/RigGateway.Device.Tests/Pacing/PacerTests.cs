using Microsoft.Extensions.Time.Testing;
using RigGateway.Device.Pacing;
using RigGateway.Device.Valve;

namespace RigGateway.Device.Tests.Pacing;

public sealed class PacerTests : IDisposable
{
    private readonly PacerFixture _bench = new();

    [Fact]
    public void It_starts_stopped_and_sets_the_line_low()
    {
        _bench.AdvanceTime(5000);

        Assert.False(_bench.Level);
        Assert.Empty(_bench.Edges);
    }

    [Fact]
    public void Edges_pulses_heartbeats_and_their_reports_allocate_nothing()
    {
        var (time, edgeCount) = (new FakeTimeProvider(), 0);
        var pacer = new Pacer(
            ValveAddress.None.OpenLine(), PacerLimits.FromSafetyLimits(new SafetyLimits()), time, report =>
            {
                edgeCount += report.LateNs is null ? 0 : 1;
                Stream.Null.SendMessage(report);
            });
        pacer.ExecuteCommand(new PacerCommand(PacerCommandKind.Trigger, Trigger: new(0.2, 10_000_000, Every: 1)));
        pacer.ExecuteCommand(new PacerCommand(PacerCommandKind.Repeat, new BeatTiming(1_000_000_000, 400_000_000)));
        RunPacer(seconds: 1);

        Assert.Equal(0, RunPacer(seconds: 10));
        Assert.Equal(4 * 11, edgeCount);

        long RunPacer(int seconds)
        {
            var allocatedBytes = 0L;
            for (var step = 0; step < 100 * seconds; step++)
            {
                time.Advance(TimeSpan.FromMilliseconds(10));
                var before = GC.GetAllocatedBytesForCurrentThread();
                pacer.ExecuteCommand(new PacerCommand(PacerCommandKind.Heartbeat));
                pacer.OnTick();
                allocatedBytes += GC.GetAllocatedBytesForCurrentThread() - before;
            }

            return allocatedBytes;
        }
    }

    [Fact]
    public void Late_wake_ups_do_not_add_up()
    {
        _bench.RepeatBeat(72);
        _bench.AdvanceTime(3_600_000, stepMs: 7);

        Assert.Equal(2 * 72 * 60, _bench.Edges.Count);
        Assert.InRange(_bench.Edges[^2] - 5 - (72 * 60 - 1) * 60_000.0 / 72, 0, 7);
    }

    [Theory]
    [InlineData(200)]
    [InlineData(700)]
    public void A_rhythm_change_takes_effect_at_the_next_beat(int atMs)
    {
        _bench.RepeatBeat(60);
        _bench.AdvanceTime(atMs);
        _bench.RepeatBeat(120);
        _bench.AdvanceTime(1800 - atMs);

        Assert.Equal([5, 405, 1005, 1205, 1505, 1705], _bench.Edges);
    }

    [Fact]
    public void Stop_ends_a_systole_at_once_and_a_restart_still_lets_the_pump_refill()
    {
        _bench.RepeatBeat(60);
        _bench.AdvanceTime(200);
        _bench.Pacer.ExecuteCommand(new PacerCommand(PacerCommandKind.Stop));
        _bench.RepeatBeat(60);
        _bench.AdvanceTime(150);

        Assert.Equal([5, 200, 300], _bench.Edges);
    }

    [Fact]
    public void Planned_beats_keep_their_intervals_and_the_pump_stops_when_they_run_out()
    {
        foreach (var bpm in new[] { 60, 120, 75 })
        {
            _bench.Pacer.ExecuteCommand(new PacerCommand(PacerCommandKind.Plan, RhythmTests.CreateRhythm(bpm).Timing));
        }

        _bench.AdvanceTime(9000);

        Assert.Equal([5, 405, 1005, 1205, 1505, 1825], _bench.Edges);
    }

    [Fact]
    public void Beats_missed_in_a_pause_are_skipped_and_not_fired_in_a_burst()
    {
        _bench.RepeatBeat(180);
        _bench.AdvanceTime(300);
        _bench.Time.Advance(TimeSpan.FromMilliseconds(1100));
        _bench.AdvanceTime(400);

        Assert.Equal([5, 139, 1672], _bench.Edges);
        Assert.Equal(4, _bench.Reports[^1].SkippedCount);
    }

    [Fact]
    public void A_hung_gateway_ends_the_pacer_with_the_line_low_within_two_seconds()
    {
        _bench.RepeatBeat(30, 0.75);
        _bench.AdvanceTime(1000);
        _bench.AdvanceTime(2000, heartbeats: false);

        Assert.Equal(PacerExitCode.GatewayHung, _bench.Pacer.ExitCode);
        Assert.False(_bench.Level);
    }

    [Fact]
    public void Once_ended_it_obeys_no_order()
    {
        _bench.RepeatBeat(60);
        _bench.AdvanceTime(100);
        _bench.Pacer.RequestExit(PacerExitCode.Signalled);
        _bench.RepeatBeat(60);
        _bench.AdvanceTime(3000);

        Assert.Equal([5, 100], _bench.Edges);
    }

    [Fact]
    public void An_order_for_too_long_a_systole_stops_the_pump()
    {
        _bench.Pacer.ExecuteCommand(
            new PacerCommand(PacerCommandKind.Repeat, new BeatTiming(5_000_000_000, 1_600_000_000)));
        _bench.AdvanceTime(3000);

        Assert.Empty(_bench.Edges);
    }

    [Fact]
    public void The_stop_button_sets_the_line_low_at_once_and_holds_it_there()
    {
        _bench.RepeatBeat(60);
        _bench.AdvanceTime(100);
        _bench.Pacer.SetButtonState(isOpen: true);
        Assert.Equal((false, true), (_bench.Level, _bench.Reports[^1].Flags.HasFlag(PacerFlags.ButtonOpen)));
        _bench.RepeatBeat(60);
        _bench.AdvanceTime(2000);
        _bench.Pacer.SetButtonState(isOpen: false);
        _bench.AdvanceTime(2000);

        Assert.Equal([5, 100], _bench.Edges);
    }

    [Fact]
    public void A_failed_write_is_reported_and_the_line_is_set_low_as_soon_as_it_can_be()
    {
        _bench.RepeatBeat(60);
        _bench.AdvanceTime(100);
        _bench.Broken = true;
        _bench.AdvanceTime(500);
        Assert.True(_bench.Reports[^1].Flags.HasFlag(PacerFlags.ValveWriteFailed));
        _bench.Broken = false;
        _bench.AdvanceTime(3000);

        Assert.Equal((2, false, PacerFlags.None), (_bench.Edges.Count, _bench.Level, _bench.Pacer.Flags));
    }

    [Fact]
    public void Whatever_is_ordered_no_systole_is_too_long_and_no_diastole_too_short() => SeededRandom.CheckProperty(
        40, random =>
        {
            var bench = new PacerFixture();
            for (var i = 0; i < 100; i++)
            {
                if (Rhythm.TryCreate(
                    random.NextBetween(30, 180), random.NextBetween(0.1, 0.8), new SafetyLimits(), out var rhythm,
                    out _))
                {
                    bench.Pacer.ExecuteCommand(new PacerCommand((PacerCommandKind)random.Next(5), rhythm.Timing));
                }

                bench.AdvanceTime(random.Next(3) == 0 ? 0 : random.Next(1500));
            }

            var spans = bench.Edges.Zip(bench.Edges.Skip(1), (from, to) => to - from).Chunk(2).ToList();
            Assert.NotEmpty(spans);
            Assert.DoesNotContain(spans, span => span[0] > 1501 || span is [_, < 99]);
        });

    public void Dispose() => _bench.Dispose();

    /// <summary>A pacer on a fake clock, with its line's edges in milliseconds.</summary>
    private sealed class PacerFixture : IValveLine
    {
        private readonly long _start;

        public PacerFixture() => (_start, Pacer) = (Time.GetTimestamp(),
            new Pacer(this, PacerLimits.FromSafetyLimits(new SafetyLimits()), Time, Reports.Add));

        public FakeTimeProvider Time { get; } = new(DateTimeOffset.UnixEpoch);
        public Pacer Pacer { get; }
        public List<PacerReport> Reports { get; } = [];
        public List<double> Edges { get; } = [];
        public bool? Level { get; private set; }
        public bool Broken { get; set; }

        public void RepeatBeat(double bpm, double duty = 0.4) =>
            Pacer.ExecuteCommand(new PacerCommand(PacerCommandKind.Repeat, RhythmTests.CreateRhythm(bpm, duty).Timing));

        public void AdvanceTime(int milliseconds, int stepMs = 1, bool heartbeats = true)
        {
            for (var elapsed = stepMs; elapsed <= milliseconds; elapsed += stepMs)
            {
                Time.Advance(TimeSpan.FromMilliseconds(stepMs));
                if (heartbeats)
                {
                    Pacer.ExecuteCommand(new PacerCommand(PacerCommandKind.Heartbeat));
                }

                Pacer.OnTick();
            }
        }

        public bool SetLevel(bool high)
        {
            if (Broken)
            {
                throw new IOException();
            }

            if (high != (Level ?? false))
            {
                Edges.Add(Time.GetElapsedTime(_start).TotalMilliseconds);
            }

            Level = high;
            return true;
        }

        public void Dispose()
        {
        }
    }
}
