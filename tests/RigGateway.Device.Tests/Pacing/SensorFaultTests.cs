using RigGateway.Device.Pacing;

namespace RigGateway.Device.Tests.Pacing;

/// <summary>
/// The rules for a failed sensor, on a board that sends integer mmHg 100 times a second with no noise.
/// </summary>
public sealed class SensorFaultTests : IPacer
{
    private readonly Pump _pump;
    private long _sampleCount;

    public SensorFaultTests()
    {
        _pump = new Pump(new SafetyLimits(), this, double.NegativeInfinity);
        _pump.SetPacerFlags(PacerFlags.None, 0);
    }

    private double Now => _sampleCount / 100.0;

    [Theory]
    [InlineData(0.1, 80)]
    [InlineData(0.3, 80)]
    [InlineData(0.99, 80)]
    [InlineData(0.99, 10)]
    public void A_reading_that_freezes_at_any_phase_is_stuck_until_it_changes(double phase, double diastolicMmHg)
    {
        StartPumpAt(0);
        AdvanceTime(5 + phase, time => GetPulse(time, diastolicMmHg));
        var frozenMmHg = GetPulse(Now, diastolicMmHg);

        AdvanceTime(3.1, _ => frozenMmHg);

        Assert.Equal((FaultCode.PressureStuck, null), (_pump.Fault?.Code, _pump.Rhythm));
        Assert.NotNull(_pump.ResetFault(Now));
        AdvanceTime(0.1, _ => 3);
        Assert.Null(_pump.ResetFault(Now));
    }

    [Fact]
    public void A_jump_to_the_level_of_rest_is_stuck()
    {
        StartPumpAt(0);
        AdvanceTime(5, time => GetPulse(time));
        AdvanceTime(3.1, _ => 0);

        Assert.Equal(FaultCode.PressureStuck, _pump.Fault?.Code);
    }

    [Fact]
    public void Noise_that_ends_at_the_level_of_rest_is_stuck()
    {
        var random = new Random(1);
        AdvanceTime(3, _ => random.Next(-2, 7));
        AdvanceTime(1, _ => 2);
        StartPumpAt(2);
        AdvanceTime(3.1, _ => 2);

        Assert.Equal(FaultCode.PressureStuck, _pump.Fault?.Code);
    }

    [Theory]
    [InlineData(100, 0, true)]
    [InlineData(45, 0, true)]
    [InlineData(0, 80, true)]
    [InlineData(0, 0, false)]
    [InlineData(20, 0, false)]
    [InlineData(70, 0, false)]
    public void A_constant_from_before_the_start_is_stuck_unless_a_rig_rests_so(double mmHg, double flow, bool isStuck)
    {
        _pump.AddFlow(Now, 0);
        StartPumpAt(mmHg);
        AdvanceTime(3.1, time =>
        {
            _pump.AddFlow(time, flow);
            return mmHg;
        });

        Assert.Equal(isStuck ? FaultCode.PressureStuck : null, _pump.Fault?.Code);
    }

    [Theory]
    [InlineData(0, 0.1)]
    [InlineData(0, 1.4)]
    [InlineData(50, 0.3)]
    [InlineData(70, 12)]
    [InlineData(0, 40)]
    public void Air_that_is_turned_off_is_no_fault(double restMmHg, double timeConstant)
    {
        StartPumpAt(restMmHg);
        AdvanceTime(5, time => restMmHg + GetPulse(time));
        var offTime = Now;

        AdvanceTime(120, time => restMmHg + 80 * Math.Exp((offTime - time) / timeConstant));

        Assert.Null(_pump.Fault);
        Assert.Equal(HealthMessages.NoPulse(HealthMessages.PulseCauses), Assert.Single(_pump.GetWarnings(Now)).Message);
    }

    [Fact]
    public void The_static_pressures_of_a_calibration_are_no_fault()
    {
        AdvanceTime(5, _ => 0);
        AdvanceTime(0.5, time => 240 * (time - 5));
        AdvanceTime(30, _ => 120);
        AdvanceTime(5, _ => 0);
        StartPumpAt(0);
        AdvanceTime(10, _ => 0);

        Assert.Null(_pump.Fault);
    }

    [Fact]
    public void Time_in_a_pause_does_not_count()
    {
        StartPumpAt(100);
        _pump.OnPauseStarted(Now);
        AdvanceTime(30, _ => 100);

        Assert.Null(_pump.Fault);
    }

    [Fact]
    public void An_unplugged_sensor_is_lost_and_rejects_a_start()
    {
        var random = new Random(1);
        StartPumpAt(0);
        AdvanceTime(2.1, _ => random.NextBetween(-18, -15));

        Assert.Equal(FaultCode.PressureLost, _pump.Fault?.Code);
        Assert.NotNull(_pump.ResetFault(Now));
        AdvanceTime(0.1, _ => 0);
        Assert.Null(_pump.ResetFault(Now));
        AdvanceTime(2.1, _ => -17);
        Assert.Equal("sensor-failed", _pump.SetRhythm(RhythmTests.CreateRhythm(60), Now)?.Code);
    }

    [Fact]
    public void A_sensor_that_clips_is_a_fault_with_no_full_scale()
    {
        StartPumpAt(0);
        AdvanceTime(4.5, time => Math.Min(190, 2 * GetPulse(time)));

        Assert.Equal(FaultCode.PressureClipped, _pump.Fault?.Code);
        Assert.Contains("clips at 190 mmHg", _pump.Fault!.Message?.ToString());
    }

    [Fact]
    public void A_relief_valves_noisy_plateau_and_a_rounded_peak_are_no_fault()
    {
        var random = new Random(1);
        StartPumpAt(0);
        AdvanceTime(120, time => Math.Min(190 + random.NextBetween(-0.7, 0.7), 2 * GetPulse(time)));
        AdvanceTime(60, time => 100 + 3 * Math.Sin(Math.PI * time));
        AdvanceTime(60, time => 100 + 40 * Math.Sin(Math.PI * time));

        Assert.Null(_pump.Fault);
    }

    [Fact]
    public void A_plateau_whose_noise_shows_in_only_some_beats_is_no_fault()
    {
        StartPumpAt(0);
        AdvanceTime(60, time => Math.Min(time % 3 < 1 && _sampleCount % 5 == 0 ? 189 : 190, 2 * GetPulse(time)));

        Assert.Null(_pump.Fault);
    }

    [Theory]
    [InlineData(2, 0.25)]
    [InlineData(10, 1.15)]
    public void Time_over_the_limit_adds_up_across_low_readings(int period, double seconds)
    {
        StartPumpAt(0);
        AdvanceTime(seconds, _ => _sampleCount % period == 0 ? 298 : 5);

        Assert.Equal(FaultCode.OverPressure, _pump.Fault?.Code);
        Assert.Contains("298 mmHg", _pump.Fault!.Message?.ToString());
    }

    [Fact]
    public void Time_over_the_limit_leaves_the_window()
    {
        StartPumpAt(0);
        AdvanceTime(60, time => _sampleCount % 100 == 0 ? 298 : GetPulse(time));

        Assert.Null(_pump.Fault);
    }

    [Fact]
    public void An_invalid_input_stops_the_pump_and_blocks_the_reset()
    {
        StartPumpAt(0);
        _pump.SetInputFault("test", new Fault(FaultCode.PressureUnreadable, ""));
        AdvanceTime(0.01, _ => 0);

        Assert.Equal(FaultCode.PressureUnreadable, _pump.Fault?.Code);
        Assert.NotNull(_pump.ResetFault(Now));
        _pump.SetInputFault("test", null);
        Assert.Null(_pump.ResetFault(Now));
    }

    void IPacer.SendCommand(PacerCommand command)
    {
    }

    // A straight rise of 50 mmHg in 0.3 s and a straight fall, once a second.
    private static double GetPulse(double time, double diastolicMmHg = 80) =>
        diastolicMmHg + 50 * (time % 1 is var phase && phase < 0.3 ? phase / 0.3 : (1 - phase) / 0.7);

    private void StartPumpAt(double mmHg)
    {
        AdvanceTime(2, _ => mmHg);
        Assert.Null(_pump.SetRhythm(RhythmTests.CreateRhythm(60), Now));
    }

    private void AdvanceTime(double seconds, Func<double, double> getMmHg)
    {
        for (var end = _sampleCount + Math.Round(100 * seconds); _sampleCount < end;)
        {
            _sampleCount++;
            var mmHg = Math.Round(getMmHg(Now));
            _pump.AddPressure(Now, mmHg, mmHg);
            _pump.OnTick(Now);
        }
    }
}
