using RigGateway.Device.Valve;

namespace RigGateway.Device.Pacing;

internal readonly record struct PacerLimits(long MinDiastoleNs, long MaxSystoleNs, long HeartbeatTimeoutNs)
{
    public static PacerLimits FromSafetyLimits(SafetyLimits limits) => new(
        (long)(limits.MinDiastoleMs * 1e6), (long)(limits.MaxSystoleMs * 1e6),
        (long)(limits.HeartbeatTimeoutSeconds * 1e9));
}

/// <summary>
/// The pacer's state machine: follows the schedule, and sets both lines low on any error. It reads the clock, never
/// blocks, and allocates nothing unless a write fails. It is not thread-safe.
/// </summary>
internal sealed class Pacer(
    IValveLine line, PacerLimits limits, TimeProvider time, Action<PacerReport> sendReport,
    IValveLine? triggerLine = null)
{
    private const long HeartbeatIntervalNs = 100_000_000;

    private readonly BeatSchedule _schedule = new(limits.MinDiastoleNs);
    private readonly Trigger _trigger = new(triggerLine ?? ValveAddress.None.OpenLine(), time);
    private long _lastCommandNs;
    private long _nextHeartbeatNs;
    private bool _isLowConfirmed;

    private enum WriteResult
    {
        Written,

        /// <summary>The line is a FIFO that no process has opened for reading.</summary>
        NoReader,
        Failed,
    }

    public PacerFlags Flags { get; private set; }

    /// <summary>Set once the pacer has set the line low permanently.</summary>
    public PacerExitCode? ExitCode { get; private set; }

    /// <summary>When either line must next be written.</summary>
    public long? NextEdgeNs =>
        _schedule.NextEdgeNs is { } valveDeadlineNs ? _trigger.GetNextEdgeNs(valveDeadlineNs) ?? valveDeadlineNs : null;

    /// <summary>The latest time at which <see cref="OnTick"/> must be called, if no edge is due before.</summary>
    public long NextHeartbeatNs => _nextHeartbeatNs;

    private long Now => RigClock.GetNanoseconds(time);

    public void SetRealTimeFlag() => Flags |= PacerFlags.RealTime;

    public void ExecuteCommand(PacerCommand command)
    {
        _lastCommandNs = Now;
        var isBeatAllowed = IsBeatAllowed(command.Beat);
        switch (command.Kind)
        {
            case PacerCommandKind.Repeat when isBeatAllowed:
                _schedule.RepeatBeat(command.Beat, _lastCommandNs);
                break;
            case PacerCommandKind.Plan when isBeatAllowed:
                _schedule.PlanBeat(command.Beat, _lastCommandNs);
                break;
            case PacerCommandKind.ClearPlan:
                _schedule.ClearPlan(_lastCommandNs);
                break;
            case PacerCommandKind.Trigger:
                _trigger.SetTiming(command.Trigger);
                break;
            case not PacerCommandKind.Heartbeat:
                StopPacing();
                break;
        }
    }

    public void SetButtonState(bool isOpen)
    {
        if (isOpen != Flags.HasFlag(PacerFlags.ButtonOpen))
        {
            Flags ^= PacerFlags.ButtonOpen;
            if (isOpen)
            {
                StopPacing();
            }

            SendReport(PacerReportKind.Heartbeat, Now);
        }
    }

    public void RequestExit(PacerExitCode exitCode)
    {
        if (ExitCode is null)
        {
            ExitCode = exitCode;
            StopPacing();
        }
    }

    /// <summary>Writes the edges and sends the heartbeat that are due.</summary>
    public void OnTick()
    {
        var now = Now;
        if (_schedule.NextEdgeNs is not null && now - _lastCommandNs > limits.HeartbeatTimeoutNs)
        {
            RequestExit(PacerExitCode.GatewayHung);
        }

        if (_schedule.NextEdgeNs is { } deadlineNs && now >= deadlineNs)
        {
            if (_schedule.AdvanceToNextEdge(now))
            {
                WriteEdge(deadlineNs, now);
            }
            else if (_schedule.IsPaused)
            {
                // A pause starts without an edge, so a heartbeat reports it.
                _nextHeartbeatNs = now;
            }
        }

        ReportTrigger(AdvanceTrigger());
        if (_trigger.HasFailed && _schedule.NextEdgeNs is not null)
        {
            // Report the flag before a successful write clears it.
            Flags |= PacerFlags.TriggerWriteFailed;
            SendReport(PacerReportKind.Heartbeat, Now);
            StopPacing();
        }

        if (_schedule.NextEdgeNs is null)
        {
            StopTrigger();
        }

        if (now >= _nextHeartbeatNs && ExitCode is null)
        {
            _nextHeartbeatNs = now + HeartbeatIntervalNs;
            if (_schedule.NextEdgeNs is null && !_isLowConfirmed)
            {
                SetLow();
            }

            SendReport(PacerReportKind.Heartbeat, now);
        }
    }

    private bool IsBeatAllowed(BeatTiming beat)
    {
        if (ExitCode is not null)
        {
            return false;
        }

        if ((Flags & (PacerFlags.ValveWriteFailed | PacerFlags.ButtonOpen)) != 0)
        {
            return false;
        }

        if (_trigger.HasFailed)
        {
            return false;
        }

        return beat.SystoleNs <= limits.MaxSystoleNs + 1000;
    }

    private void WriteEdge(long deadlineNs, long wakeNs)
    {
        if (WriteLevel(_schedule.IsHigh) == WriteResult.Written)
        {
            var written = Now;
            if (_schedule.IsHigh)
            {
                _trigger.OnBeatStarted(deadlineNs, _schedule.Beat.PeriodNs);
            }

            // A pulse that is due with this edge does not wait for its report.
            var pulse = AdvanceTrigger();
            var kind = _schedule.IsHigh ? PacerReportKind.Rise : PacerReportKind.Fall;
            SendReport(kind, written, written - deadlineNs, wakeNs - deadlineNs);
            ReportTrigger(pulse);
            return;
        }

        Flags |= PacerFlags.ValveWriteFailed;
        _isLowConfirmed = false;
        _schedule.Stop(Now);
        SendReport(PacerReportKind.Heartbeat, Now);
        SetLow();
    }

    private void StopPacing()
    {
        var wasHigh = _schedule.IsHigh;
        SetLow();
        _schedule.Stop(Now);
        if (wasHigh && _isLowConfirmed)
        {
            SendReport(PacerReportKind.Fall, Now);
        }

        StopTrigger(); // After the valve, which matters more.
    }

    private (long TimeNs, long LateNs)? AdvanceTrigger() =>
        _schedule.NextEdgeNs is { } valveDeadlineNs ? _trigger.WriteDueEdge(valveDeadlineNs) : null;

    private void ReportTrigger((long TimeNs, long LateNs)? edge)
    {
        if (edge is var (written, lateNs))
        {
            SendReport(_trigger.IsHigh ? PacerReportKind.TriggerRise : PacerReportKind.TriggerFall, written, lateNs);
        }
    }

    private void StopTrigger()
    {
        var wasHigh = _trigger.IsHigh;
        _trigger.Stop();
        Flags &= ~PacerFlags.TriggerWriteFailed;
        if (_trigger.HasFailed)
        {
            Flags |= PacerFlags.TriggerWriteFailed;
        }

        if (wasHigh && !_trigger.IsHigh)
        {
            SendReport(PacerReportKind.TriggerFall, Now);
        }
    }

    private void SetLow()
    {
        var result = WriteLevel(high: false);
        _isLowConfirmed = result == WriteResult.Written;
        if (result == WriteResult.Failed)
        {
            Flags |= PacerFlags.ValveWriteFailed;
        }
        else if (_isLowConfirmed)
        {
            Flags &= ~PacerFlags.ValveWriteFailed;
        }
    }

    private WriteResult WriteLevel(bool high)
    {
        try
        {
            return line.SetLevel(high) ? WriteResult.Written : WriteResult.NoReader;
        }
        catch (IOException)
        {
            return WriteResult.Failed;
        }
    }

    private void SendReport(PacerReportKind kind, long timeNs, long? lateNs = null, long? wakeNs = null) =>
        sendReport(new PacerReport(
            kind, Flags, timeNs, lateNs, _schedule.Beat.Number, _schedule.SkippedCount, _schedule.NextEdgeNs,
            _trigger.Timing, wakeNs));
}
