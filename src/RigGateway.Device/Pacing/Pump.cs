namespace RigGateway.Device.Pacing;

/// <summary>
/// Decides whether the pump may run. Every pacer command and every safety rule passes through here. It takes times in
/// seconds and reads no clock. A method that can reject a command returns the error, or null.
/// </summary>
/// <param name="minMmHg">The main pressure board's minimum reading, which is not a valid sample.</param>
internal sealed class Pump(SafetyLimits limits, IPacer pacer, double minMmHg)
{
    private static readonly Fault ButtonOpenFault = new(FaultCode.StopButton, FaultMessages.StopButton);

    private static readonly Fault ValveWriteFault = new(FaultCode.ValveLost, FaultMessages.ValveLost);

    private static readonly Fault TriggerWriteFault = new(FaultCode.TriggerLost, FaultMessages.TriggerLost);

    private static readonly Fault PacerRestartingFault = new(FaultCode.PacerLost, FaultMessages.PacerRestarting);

    private readonly PressureLossMonitor _pressure = new(limits, minMmHg);
    private readonly Dictionary<string, OverPressureMonitor> _overPressure = [];
    private readonly StuckPressureMonitor _stuckPressure = new(minMmHg);
    private readonly Dictionary<string, Fault> _inputFaults = [];
    private readonly PulseMonitor _pulse = new();
    private PacerFlags? _pacerFlags;
    private double _lastCommandTime;
    private bool _stoppedUnattended;

    /// <summary>The current rhythm; null while it is stopped, but not in a pause.</summary>
    public Rhythm? Rhythm { get; private set; }

    public Fault? Fault { get; private set; }

    public bool HasPacer => _pacerFlags is not null;

    public long PlannedBeatCount { get; private set; }

    /// <summary>The number of the last planned beat that the pacer has reached, and the time of its report.</summary>
    public (long Number, double Time) PlanProgress { get; private set; }

    /// <summary>Starts the pump, or changes its rhythm from the next beat.</summary>
    public ValidationError? SetRhythm(Rhythm rhythm, double now) =>
        SendBeatCommand(PacerCommandKind.Repeat, rhythm.Timing, rhythm, now);

    /// <summary>Appends one beat to the pacer's queue.</summary>
    public ValidationError? PlanBeat(Rhythm beat, double now) =>
        SendBeatCommand(PacerCommandKind.Plan, beat.Timing with { Number = ++PlannedBeatCount }, beat, now);

    /// <summary>Adds a pause to the plan. The pump counts as running through it, so every rule applies.</summary>
    /// <param name="rhythm">What <see cref="Rhythm"/> becomes if the pump starts with this pause.</param>
    public ValidationError? PlanPause(double seconds, Rhythm rhythm, double now) =>
        SendBeatCommand(
            PacerCommandKind.Plan, BeatTiming.CreatePause(seconds) with { Number = ++PlannedBeatCount }, rhythm, now);

    /// <summary>A planned pause has begun. It lasts until the next beat, change of pacing or stop.</summary>
    public void OnPauseStarted(double now) => _pulse.BeginPause(now);

    /// <summary>Discards the planned beats that have not begun, and the remainder of a pause.</summary>
    public void ClearPlan() => pacer.SendCommand(new PacerCommand(PacerCommandKind.ClearPlan));

    public void OnBeatStarted(Rhythm beat, double now)
    {
        if (Rhythm is not null)
        {
            _pulse.SetExpectedRhythm(Rhythm = beat, now);
        }
    }

    /// <summary>
    /// Sends the stop command even if the pump's state is already stopped, as that state could be stale.
    /// </summary>
    public void Stop(double now)
    {
        pacer.SendCommand(new PacerCommand(PacerCommandKind.Stop));
        _pulse.SetExpectedRhythm(Rhythm = null, now);
    }

    /// <summary>Clears the fault unless its cause remains. The pump stays stopped.</summary>
    public ValidationError? ResetFault(double now)
    {
        if (GetFaultCause(now) is { } cause)
        {
            return CreateFaultError("cause-remains", PacingMessages.CauseRemains(cause.Message), cause);
        }

        Fault = null;
        return null;
    }

    /// <summary>Returns the cause that prevents a reset, or null.</summary>
    public Fault? GetFaultCause(double now)
    {
        if (Fault is null)
        {
            return null;
        }

        if (!HasPacer)
        {
            return PacerRestartingFault;
        }

        if (Fault.Code == FaultCode.PressureLost && !_pressure.HasData(now))
        {
            return Fault;
        }

        return GetHardwareFault() ?? GetOverPressureFault() ?? GetSensorFault();
    }

    public void RecordUserCommand(double now) => (_lastCommandTime, _stoppedUnattended) = (now, false);

    public ValidationError? GetStartError(double now)
    {
        if (Fault is not null)
        {
            return CreateFaultError("in-fault", PacingMessages.InFault(Fault.Message), Fault);
        }

        if (!HasPacer)
        {
            return new ValidationError("pacer-starting", PacingMessages.PacerStarting);
        }

        if (Rhythm is null && GetSensorFault() is { } cause)
        {
            return CreateFaultError("sensor-failed", PacingMessages.SensorFailed(cause.Message), cause);
        }

        if (Rhythm is null && !_pressure.HasData(now))
        {
            return new ValidationError("no-pressure", PacingMessages.NoPressure);
        }

        return null;
    }

    /// <param name="isSaturated">Whether its sensor is at full scale.</param>
    public void AddPressure(
        double time, double rawMmHg, double calibratedMmHg, string channel = Channel.Pressure, bool isSaturated = false)
    {
        if (channel == Channel.Pressure)
        {
            _pressure.AddSample(time, rawMmHg, calibratedMmHg);
            _stuckPressure.AddSample(time, rawMmHg, calibratedMmHg, _pulse.IsPaused ? null : Rhythm?.PeriodSeconds);
        }

        if (!_overPressure.TryGetValue(channel, out var monitor))
        {
            _overPressure[channel] = monitor = new OverPressureMonitor(limits, channel);
        }

        monitor.AddSample(time, rawMmHg, calibratedMmHg, isSaturated);
        LatchFault(monitor.Fault, time);
    }

    /// <summary>Adds a sample of the main flow, which can show that a constant pressure reading is stuck.</summary>
    public void AddFlow(double time, double mlPerS) => _stuckPressure.AddFlow(time, mlPerS);

    /// <summary>Sets why an input of the pressure limit is invalid. That stops the pump and rejects a start.</summary>
    /// <param name="source">Identifies the input.</param>
    /// <param name="cause">Null once the input is valid.</param>
    public void SetInputFault(string source, Fault? cause)
    {
        if (cause is null)
        {
            _inputFaults.Remove(source);
            return;
        }

        _inputFaults[source] = cause;
    }

    /// <summary>Removes a channel's monitor, so that its last pressure does not prevent a reset.</summary>
    public void RemoveChannel(string channel) => _overPressure.Remove(channel);

    public void AddBeat(double onset, double period) => _pulse.AddBeat(onset, period);

    public void SetPacerFlags(PacerFlags flags, double now)
    {
        _pacerFlags = flags;
        LatchFault(GetHardwareFault(), now);
    }

    public void SetPlanProgress(long beatNumber, double time)
    {
        if (beatNumber > PlanProgress.Number)
        {
            PlanProgress = (beatNumber, time);
        }
    }

    public void OnPacerLost(Message reason, bool isLineLow, double now)
    {
        _pacerFlags = null;
        var line = isLineLow ? FaultMessages.ValveLow : FaultMessages.ValveNotLow;
        var message = FaultMessages.PacerLost(reason, line).With("line_is_low", isLineLow);
        LatchFault(new Fault(FaultCode.PacerLost, message), now);
    }

    /// <summary>Evaluates the timeout-based rules.</summary>
    public void OnTick(double now)
    {
        if (Rhythm is null)
        {
            return;
        }

        LatchFault(GetSensorFault(), now);
        LatchFault(_pressure.GetLossFault(now), now);
        if (_pulse.GetSecondsWithoutPulse(now) >= limits.NoPulseSeconds)
        {
            LatchFault(PulseMonitor.CreateNoPulseFault(limits.NoPulseSeconds), now);
        }

        if (now - _lastCommandTime >= limits.UnattendedSeconds)
        {
            Stop(now);
            _stoppedUnattended = true;
        }
    }

    public IEnumerable<Warning> GetWarnings(double now)
    {
        if (_overPressure.Values.Any(monitor => monitor.IsSustained))
        {
            yield return new Warning("close-the-air", WarningLevel.Alarm, HealthMessages.SustainedOverPressure);
        }
        else if (_pulse.GetWarning(now, Fault is not null) is { } pulse)
        {
            yield return pulse;
        }

        if (_stoppedUnattended)
        {
            yield return new Warning("unattended", WarningLevel.Notice,
                HealthMessages.Unattended(limits.UnattendedSeconds / 3600).With("seconds", limits.UnattendedSeconds));
        }
    }

    private static ValidationError CreateFaultError(string code, Message message, Fault fault) => new(code, message)
    {
        Values = new([("code", fault.Code.ToKebabCase()), ("message", fault.Message), ("values", fault.Values)]),
    };

    private ValidationError? SendBeatCommand(PacerCommandKind kind, BeatTiming timing, Rhythm rhythm, double now)
    {
        if (GetStartError(now) is { } error)
        {
            return error;
        }

        pacer.SendCommand(new PacerCommand(kind, timing));
        if (Rhythm is null)
        {
            _stuckPressure.RecordPumpStart(now);
        }

        if (kind == PacerCommandKind.Repeat || Rhythm is null)
        {
            _pulse.SetExpectedRhythm(Rhythm = rhythm, now);
        }

        return null;
    }

    private Fault? GetOverPressureFault() =>
        _overPressure.Values.Select(monitor => monitor.Fault).OfType<Fault>().FirstOrDefault();

    private Fault? GetSensorFault() =>
        _inputFaults.Values.FirstOrDefault() ?? _pressure.BelowRangeFault ?? _stuckPressure.Fault;

    private Fault? GetHardwareFault()
    {
        if (_pacerFlags?.HasFlag(PacerFlags.ButtonOpen) == true)
        {
            return ButtonOpenFault;
        }

        if (_pacerFlags?.HasFlag(PacerFlags.ValveWriteFailed) == true)
        {
            return ValveWriteFault;
        }

        if (_pacerFlags?.HasFlag(PacerFlags.TriggerWriteFailed) == true)
        {
            return TriggerWriteFault;
        }

        return null;
    }

    /// <summary>Stops the pump. Only the first fault is latched, as later ones tend to be its effects.</summary>
    public void LatchFault(Fault? fault, double now)
    {
        if (fault is not null && Fault is null)
        {
            Stop(now);
            Fault = fault;
        }
    }
}
