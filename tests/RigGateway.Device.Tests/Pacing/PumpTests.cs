using RigGateway.Device.Pacing;

namespace RigGateway.Device.Tests.Pacing;

public sealed class PumpTests : IPacer
{
    private readonly Pump _pump;
    private PacerCommandKind? _lastCommand;
    private long _ticks;

    public PumpTests()
    {
        _pump = new Pump(new SafetyLimits(), this, minMmHg: -99);
        _pump.SetPacerFlags(PacerFlags.None, Now);
    }

    private double Now => _ticks / 100.0;

    private IEnumerable<string> Warnings => _pump.GetWarnings(Now).Select(warning => warning.Code);

    [Fact]
    public void Pacing_does_not_start_without_pressure_data()
    {
        Assert.Contains("pacing.no-pressure", _pump.SetRhythm(RhythmTests.CreateRhythm(60), Now)!.Message.GetIds());
        AdvanceTime(1, mmHg: -99);
        Assert.Contains("pacing.no-pressure", _pump.SetRhythm(RhythmTests.CreateRhythm(60), Now)!.Message.GetIds());
        Assert.Null(_lastCommand);
    }

    [Fact]
    public void A_stop_reaches_the_pacer_even_if_the_pump_is_believed_to_be_stopped()
    {
        _pump.Stop(Now);

        Assert.Equal(PacerCommandKind.Stop, _lastCommand);
    }

    [Theory]
    [InlineData(221, 200)]
    [InlineData(200, 221)]
    public void Raw_or_calibrated_pressure_over_the_limit_for_100_ms_is_a_fault(double raw, double calibrated)
    {
        StartPump();
        AdvanceTime(0.1, raw, calibrated);
        AdvanceTime(1, mmHg: 220);
        Assert.Null(_pump.Fault);

        AdvanceTime(0.11, raw, calibrated);
        AssertStoppedBy(FaultCode.OverPressure);
    }

    [Fact]
    public void A_fault_latches_rejects_pace_and_is_reset_only_once_its_cause_is_gone()
    {
        StartPump();
        AdvanceTime(1, mmHg: 250);
        Assert.Contains("pacing.cause-remains", _pump.ResetFault(Now)!.Message.GetIds());
        AdvanceTime(10);
        Assert.Contains("pacing.in-fault", _pump.SetRhythm(RhythmTests.CreateRhythm(60), Now)!.Message.GetIds());
        AssertStoppedBy(FaultCode.OverPressure);

        Assert.Null(_pump.ResetFault(Now));
        AdvanceTime(1);
        Assert.Equal((null, null, PacerCommandKind.Stop), (_pump.Fault, _pump.Rhythm, _lastCommand));
    }

    [Fact]
    public void Two_seconds_without_pressure_data_is_a_fault_but_only_while_pacing()
    {
        AdvanceTime(5, mmHg: null);
        StartPump();
        AdvanceTime(1.99, mmHg: null);
        Assert.Null(_pump.Fault);

        AdvanceTime(0.01, mmHg: null);
        AssertStoppedBy(FaultCode.PressureLost);
        Assert.NotNull(_pump.ResetFault(Now));
    }

    [Fact]
    public void Readings_pinned_at_the_bottom_are_a_fault()
    {
        StartPump();
        AdvanceTime(0.5, mmHg: -99);

        AssertStoppedBy(FaultCode.PressureLost);
    }

    [Theory]
    [InlineData((int)PacerFlags.TriggerWriteFailed, (int)FaultCode.TriggerLost)]
    [InlineData((int)PacerFlags.ButtonOpen, (int)FaultCode.StopButton)]
    [InlineData((int)PacerFlags.ValveWriteFailed, (int)FaultCode.ValveLost)]
    public void What_the_pacer_finds_is_a_fault_for_as_long_as_it_lasts(int flag, int code)
    {
        StartPump();
        _pump.SetPacerFlags((PacerFlags)flag, Now);

        AssertStoppedBy((FaultCode)code);
        Assert.NotNull(_pump.ResetFault(Now));
        _pump.SetPacerFlags(PacerFlags.None, Now);
        Assert.Null(_pump.ResetFault(Now));
    }

    [Fact]
    public void A_lost_pacer_is_a_fault_and_its_successor_does_not_resume()
    {
        StartPump();
        _pump.OnPacerLost("it died", isLineLow: true, Now);
        Assert.NotNull(_pump.ResetFault(Now));
        _pump.SetPacerFlags(PacerFlags.None, Now);

        AssertStoppedBy(FaultCode.PacerLost);
    }

    [Fact]
    public void Four_hours_after_the_last_command_the_pump_stops()
    {
        StartPump();
        AdvanceTime(3600, pulseBpm: 60);
        _pump.RecordUserCommand(Now);
        AdvanceTime(4 * 3600 - 1, pulseBpm: 60);
        Assert.NotNull(_pump.Rhythm);

        AdvanceTime(1, pulseBpm: 60);
        Assert.Equal((null, null, PacerCommandKind.Stop), (_pump.Fault, _pump.Rhythm, _lastCommand));
        Assert.Contains("unattended", Warnings);
    }

    [Fact]
    public void No_pulse_is_a_warning_and_after_five_minutes_a_fault()
    {
        AdvanceTime(1, mmHg: 0);
        Assert.Null(_pump.SetRhythm(RhythmTests.CreateRhythm(60), Now));
        AdvanceTime(299, mmHg: 0);
        Assert.Equal(["no-pulse"], Warnings);
        Assert.Null(_pump.Fault);

        AdvanceTime(1.01, mmHg: 0);
        AssertStoppedBy(FaultCode.NoPulse);
    }

    [Fact]
    public void A_pulse_at_another_rate_is_a_warning_that_names_the_switch()
    {
        StartPump();
        AdvanceTime(10, pulseBpm: 60);
        Assert.Empty(Warnings);

        AdvanceTime(10, pulseBpm: 75);
        Assert.Contains("health.pulse-causes", _pump.GetWarnings(Now).Single(warning => warning.Code == "wrong-rate")
            .Message.GetIds());
    }

    [Fact]
    public void A_pulse_while_stopped_is_a_notice_and_with_a_fault_an_alarm()
    {
        AdvanceTime(10, pulseBpm: 75);
        Assert.Equal(
            ("manual-timing", WarningLevel.Notice),
            _pump.GetWarnings(Now).Select(warning => (warning.Code, warning.Level)).Single());

        AdvanceTime(1, mmHg: 250, pulseBpm: 75);
        Assert.Equal(
            ("close-the-air", WarningLevel.Alarm),
            _pump.GetWarnings(Now).Select(warning => (warning.Code, warning.Level)).Single());
    }

    [Fact]
    public void Pressure_that_stays_over_the_limit_is_an_alarm_even_if_it_hides_the_pulse()
    {
        AdvanceTime(4, mmHg: 300);

        Assert.Equal(["close-the-air"], Warnings);
    }

    [Fact]
    public void Whatever_happens_the_pump_runs_only_after_a_pace_and_never_in_a_fault() => SeededRandom.CheckProperty(
        200, random =>
    {
        var rig = new PumpTests();
        for (var i = 0; i < 100; i++)
        {
            var (action, wasRunning) = (random.Next(9), rig._pump.Rhythm is not null);
            Action[] actions =
            [
                () => rig._pump.SetRhythm(RhythmTests.CreateRhythm(random.Next(30, 180)), rig.Now),
                () => rig._pump.Stop(rig.Now),
                () => rig._pump.ResetFault(rig.Now),
                () => rig._pump.SetPacerFlags((PacerFlags)(random.Next(4) == 0 ? random.Next(8) : 0), rig.Now),
                () => rig._pump.OnPacerLost("", isLineLow: true, rig.Now),
                () => rig.AdvanceTime(random.NextBetween(0, 3), mmHg: null),
                () => rig.AdvanceTime(random.NextBetween(0, 0.6), random.Next(2) == 0 ? -99 : 250),
            ];
            (actions.ElementAtOrDefault(action) ?? (() => rig.AdvanceTime(0.5)))();

            var running = rig._pump.Rhythm is not null;
            Assert.Equal(running, rig._lastCommand == PacerCommandKind.Repeat);
            Assert.False(running && (rig._pump.Fault is not null || !(wasRunning || action == 0)));
        }
    });

    void IPacer.SendCommand(PacerCommand command) => _lastCommand = command.Kind;

    private void StartPump()
    {
        AdvanceTime(1);
        Assert.Null(_pump.SetRhythm(RhythmTests.CreateRhythm(60), Now));
    }

    private void AssertStoppedBy(FaultCode code) => Assert.Equal(
        (code, null, PacerCommandKind.Stop), (_pump.Fault?.Code, _pump.Rhythm, _lastCommand));

    private void AdvanceTime(double seconds, double? mmHg = 100, double? calibrated = null, int? pulseBpm = null)
    {
        for (var end = _ticks + Math.Round(seconds * 100); _ticks < end;)
        {
            _ticks++;
            if (mmHg is { } raw)
            {
                var ripple = pulseBpm is null ? 0 : _ticks % 2;
                _pump.AddPressure(Now, raw + ripple, (calibrated ?? raw) + ripple);
            }

            if (pulseBpm is { } bpm && _ticks % (6000 / bpm) == 0)
            {
                _pump.AddBeat(Now - 60.0 / bpm, 60.0 / bpm);
            }

            _pump.OnTick(Now);
        }
    }
}
