using Microsoft.Extensions.Time.Testing;
using RigGateway.Device.Pacing;
using RigGateway.Device.Valve;

namespace RigGateway.Device.Tests.Pacing;

/// <summary>Edges are in milliseconds. A pump that starts at 0 has its first systole at 5.</summary>
public sealed class TriggerTests : IDisposable
{
    private readonly FakeTimeProvider _time = new(DateTimeOffset.UnixEpoch);
    private readonly List<PacerReport> _reports = [];
    private readonly FakeLine _valve;
    private readonly FakeLine _trigger;
    private readonly Pacer _pacer;

    public TriggerTests()
    {
        (_valve, _trigger) = (new FakeLine(_time), new FakeLine(_time));
        _pacer = new Pacer(_valve, PacerLimits.FromSafetyLimits(new SafetyLimits()), _time, _reports.Add, _trigger);
    }

    [Theory]
    [InlineData(0, 1, new double[] { 5, 10, 1005, 1010, 1505, 1510 })]
    [InlineData(0.25, 1, new double[] { 255, 260, 1130, 1135, 2005, 2010 })]
    [InlineData(0.25, 2, new double[] { 255, 260, 2005, 2010 })]
    [InlineData(1, 1, new double[] { 1005, 1010, 1505, 1510 })]
    public void A_pulse_has_its_phase_of_its_own_beat(double phase, int every, double[] edges)
    {
        SetTiming(phase, 5, every);
        Array.ForEach([60.0, 120, 30], bpm => SendCommand(PacerCommandKind.Plan, bpm));
        AdvanceTime(5000);

        Assert.Equal(edges, _trigger.Edges);
        Assert.Equal([5, 405, 1005, 1205, 1505, 2305], _valve.Edges);
    }

    [Fact]
    public void It_starts_low_and_gives_no_pulse_while_stopped_or_in_a_pause()
    {
        SetTiming(0.5, 5);
        AdvanceTime(1000);
        _pacer.ExecuteCommand(new PacerCommand(PacerCommandKind.Plan, BeatTiming.CreatePause(1)));
        AdvanceTime(2000);

        Assert.False(_trigger.Level);
        Assert.Empty(_trigger.Edges);
    }

    [Theory]
    [InlineData("stop")]
    [InlineData("button")]
    [InlineData("end")]
    public void Whatever_stops_the_pump_ends_a_pulse_at_once(string cause)
    {
        StartPacing(0.5, 100);
        AdvanceTime(550);
        Action stop = cause switch
        {
            "stop" => () => SendCommand(PacerCommandKind.Stop),
            "button" => () => _pacer.SetButtonState(isOpen: true),
            _ => () => _pacer.RequestExit(PacerExitCode.Signalled),
        };

        stop();

        Assert.Equal([505, 550], _trigger.Edges);
        Assert.Contains(_reports, report => report.Kind == PacerReportKind.TriggerFall);
    }

    [Fact]
    public void A_stop_drops_the_pulse_to_come_and_the_next_start_has_pulses_again()
    {
        StartPacing(0.5, 5);
        AdvanceTime(450);
        SendCommand(PacerCommandKind.Stop);
        SendCommand(PacerCommandKind.Repeat);
        AdvanceTime(1000);

        Assert.Equal([1005, 1010], _trigger.Edges);
    }

    [Fact]
    public void The_end_of_a_plan_ends_a_pulse()
    {
        SetTiming(0.95, 100);
        SendCommand(PacerCommandKind.Plan);
        AdvanceTime(2000);

        Assert.Equal([955, 1005], _trigger.Edges);
    }

    [Fact]
    public void A_slow_write_just_before_the_valve_s_edge_does_not_delay_it()
    {
        StartPacing(0.3999, 5);
        _trigger.Takes = TimeSpan.FromMilliseconds(0.15);
        AdvanceTime(500);

        Assert.Equal([5, 405], _valve.Edges);
        Assert.Equal(405.15, _trigger.Edges[0]);
    }

    [Fact]
    public void A_pulse_that_would_be_far_too_late_or_too_long_is_not_given()
    {
        StartPacing(0.5, 5);
        AdvanceTime(450);
        _time.Advance(TimeSpan.FromMilliseconds(200));
        AdvanceTime(100);
        SetTiming(0.5, 101);
        AdvanceTime(2000);

        Assert.Empty(_trigger.Edges);
    }

    [Fact]
    public void A_failed_write_stops_the_pump_until_the_line_is_low_again()
    {
        StartPacing(0.1, 50);
        AdvanceTime(120);
        _trigger.Broken = true;
        AdvanceTime(500);
        SendCommand(PacerCommandKind.Repeat);
        AdvanceTime(1000);

        Assert.Equal([5, 155], _valve.Edges);
        Assert.Equal(PacerFlags.TriggerWriteFailed, _reports[^1].Flags);

        _trigger.Broken = false;
        AdvanceTime(200);
        Assert.Equal((false, PacerFlags.None), (_trigger.Level, _reports[^1].Flags));
    }

    [Fact]
    public void A_pacer_that_talks_but_leaves_the_trigger_high_has_hung()
    {
        var watchdog = new PacerWatchdog(new SafetyLimits(), startTime: 0);
        watchdog.RecordReport(PacerReportKind.TriggerRise, 1);
        watchdog.RecordReport(PacerReportKind.Fall, 2.7);
        Assert.Equal((false, true), (watchdog.HasHung(2.7), watchdog.HasHung(2.8)));

        watchdog.RecordReport(PacerReportKind.TriggerFall, 2.7);
        Assert.False(watchdog.HasHung(2.8));
    }

    [Fact]
    public void Whatever_is_ordered_no_pulse_is_too_long_or_outlasts_the_pump()
    {
        var random = new Random(1);
        for (var command = 0; command < 3000; command++)
        {
            var timing = new TriggerTiming(random.Next(11) / 10.0, random.Next(1, 101) * 1_000_000L, random.Next(3));
            var beat = RhythmTests.CreateRhythm(random.Next(30, 181), 0.4).Timing;
            _pacer.ExecuteCommand(new PacerCommand((PacerCommandKind)random.Next(6), beat, timing));
            AdvanceTime(random.Next(1500));
            Assert.False(_pacer.NextEdgeNs is null && _trigger.Level == true);
        }

        Assert.InRange(_trigger.Edges.Count, 1000, int.MaxValue);
        Assert.DoesNotContain(_trigger.Edges.Chunk(2), pulse => pulse[^1] - pulse[0] > 100.3);
    }

    public void Dispose()
    {
        _valve.Dispose();
        _trigger.Dispose();
    }

    private void StartPacing(double phase, int widthMs)
    {
        SetTiming(phase, widthMs);
        SendCommand(PacerCommandKind.Repeat);
    }

    private void SetTiming(double phase, int widthMs, int every = 1) =>
        _pacer.ExecuteCommand(
            new PacerCommand(PacerCommandKind.Trigger, Trigger: new TriggerTiming(phase, widthMs * 1_000_000L, every)));

    private void SendCommand(PacerCommandKind kind, double bpm = 60) =>
        _pacer.ExecuteCommand(new PacerCommand(kind, RhythmTests.CreateRhythm(bpm, 0.4).Timing));

    /// <summary>Wakes exactly when the pacer requests, as its process does.</summary>
    private void AdvanceTime(int milliseconds)
    {
        var now = RigClock.GetNanoseconds(_time);
        for (var end = now + milliseconds * 1_000_000L; now < end; now = RigClock.GetNanoseconds(_time))
        {
            var wake = Math.Min(Math.Min(end, now + 100_000_000), _pacer.NextEdgeNs ?? end);
            _time.Advance(TimeSpan.FromTicks(Math.Max(0, (wake - now + 99) / 100)));
            SendCommand(PacerCommandKind.Heartbeat);
            _pacer.OnTick();
        }
    }

    private sealed class FakeLine(FakeTimeProvider time) : IValveLine
    {
        public List<double> Edges { get; } = [];
        public bool? Level { get; private set; }
        public bool Broken { get; set; }
        public TimeSpan Takes { get; set; }

        public bool SetLevel(bool high)
        {
            time.Advance(Broken ? throw new IOException() : Takes);
            if (high != (Level ?? false))
            {
                Edges.Add(Math.Round((time.GetUtcNow() - DateTimeOffset.UnixEpoch).TotalMilliseconds, 2));
            }

            Level = high;
            return true;
        }

        public void Dispose()
        {
        }
    }
}
