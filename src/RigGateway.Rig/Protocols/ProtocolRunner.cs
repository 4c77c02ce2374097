using RigGateway.Device.Pacing;
using RigGateway.Rig.Commands;
using RigGateway.Rig.Live;
using RigGateway.Rig.Pacing;
using RigGateway.Rig.Recordings;

namespace RigGateway.Rig.Protocols;

/// <summary>
/// Executes <c>protocol</c> and <c>continue</c>: keeps the pacer's queue filled, and fires each cue as its beat begins.
/// </summary>
internal sealed class ProtocolRunner(
    ProtocolLibrary library, PumpControl control, Pump pump, Recorder recorder, SafetyLimits limits,
    HealthRegistry health,
    RigBus bus)
    : ICommandHandler, IRigListener, IRigTask
{
    private const string Driver = "protocol";
    private const string WarningCode = "protocol";
    private const double FinalPromptSeconds = 30;

    private ProtocolMessage _status = new(ProtocolState.Idle);
    private ProtocolMessage? _published;
    private ProtocolRun? _run;
    private bool _ownsRecording;
    private int? _libraryRevision;
    private double _now;
    private double _finishedAt;

    public IReadOnlyList<string> CommandNames => ["protocol", "continue"];

    public void HandleCommand(string name, InputValues fields, double now)
    {
        if (name == "continue")
        {
            fields.ThrowIfUnknownFields();
            ContinueAfterWait(now);
            return;
        }

        var (id, text) = (fields["name"]?.GetString(64), fields["text"]?.GetString(CommandPayload.MaxBytes));
        fields.ThrowIfUnknownFields();
        var protocol = (id, text) switch
        {
            (null, not null) => library.Parse(text),
            (not null, null) => library.GetRunnable(id),
            _ => throw new ValidationException("no-protocol-given", ProtocolMessages.NoneGiven),
        };
        if (recorder.IsRecording && !_ownsRecording && protocol.Cues.Any(cue => cue.Kind == CueKind.Record))
        {
            throw new ValidationException("recording", ProtocolMessages.OtherRecording);
        }

        control.ThrowIfNotReady(now);
        _now = now;
        EndRun();
        pump.ClearPlan();

        // Longer than the live thread can stall before the pacer stops by itself.
        _run = new ProtocolRun(protocol, pump, lookaheadSeconds: limits.HeartbeatTimeoutSeconds + 1.5);
        _status = new ProtocolMessage(
            ProtocolState.Running, id, protocol.Name ?? id, 0, protocol.Seconds, Warning: protocol.Warning);
        _libraryRevision = null;
        OnTick(now);
        control.SetDriver(Driver);
    }

    public void OnMessage(RigMessage message)
    {
        _run?.ActiveRun?.OnMessage(message);

        // Once a user has stopped the protocol's recording, the next recording is not the protocol's.
        _ownsRecording &= message is not ReplyMessage { Command: "record" or "record-stop", Ok: true };
        if (message is PacingMessage { Driver: not Driver } pacing && _run is not null)
        {
            EndRun();
            var reason = pacing.Fault is { } fault ? ProtocolMessages.EndedByFault(fault.Code.ToKebabCase())
                : pacing.Driver is null
                ? ProtocolMessages.EndedByStop
                : ProtocolMessages.EndedByPacing;
            _status = CreateFinalMessage(ProtocolState.Ended) with { Prompt = null, Reason = reason };
        }
    }

    public void OnTick(double now)
    {
        _now = now;
        foreach (var cue in _run?.AdvanceTo(now) ?? [])
        {
            ExecuteCue(cue);
        }

        if (_run is not null)
        {
            control.Regulator = _run.Segment is RegulatedSegment
                ? (_run.ActiveRun as RegulatedSegment.RegulatedRun)?.Regulator ?? control.Regulator : null;
        }

        if (_run is not null && _status.Protocol is { } id && _libraryRevision != library.Revision.Number)
        {
            _libraryRevision = library.Revision.Number;
            _status = _status with { Changed = !library.IsStoredAs(id, _run.Protocol) };
        }

        if (_run is { } run && CreateProgressMessage(run, now) is var progress && progress != _status)
        {
            _status = progress;
        }

        if (_run is { IsFinished: true })
        {
            EndRun();
            pump.Stop(_finishedAt = now);
        }

        if (_status is { State: ProtocolState.Finished, Prompt: not null }
            && now - _finishedAt > FinalPromptSeconds)
        {
            _status = _status with { Prompt = null };
        }

        if (!ReferenceEquals(_status, _published))
        {
            bus.Publish(_published = _status);
        }
    }

    private void ContinueAfterWait(double now)
    {
        if (_run is not { Segment: WaitSegment, ActiveRun: { } wait })
        {
            throw new ValidationException("not-waiting", ProtocolMessages.NotWaiting);
        }

        wait.EndRun();
        OnTick(now);
    }

    private ProtocolMessage CreateProgressMessage(ProtocolRun run, double now) => run.IsFinished
        ? CreateFinalMessage(ProtocolState.Finished) with { Seconds = run.Seconds }
        : _status with
        {
            Seconds = run.Seconds,
            Phase = run.Segment.Phase,
            Measured = run.Measured,
            Recording = recorder.RunningId ?? _status.Recording,
            Wait = run is { Segment: WaitSegment wait, ActiveRun: not null } ? wait.Text : null,
            NextBeatSeconds = run.GetSecondsToNextBeat(now) is { } remaining ? Math.Ceiling(remaining) : null,
        };

    private ProtocolMessage CreateFinalMessage(ProtocolState state) =>
        _status with { State = state, Phase = null, Measured = null, Wait = null, NextBeatSeconds = null };

    private void ExecuteCue(Cue cue)
    {
        switch (cue.Kind)
        {
            case CueKind.Step:
                _status = _status with { Line = cue.Line, Step = cue.Text.ToString() };
                break;
            case CueKind.Prompt:
                _status = _status with { Prompt = cue.Text == Message.Empty ? null : cue.Text };
                break;
            case CueKind.Mark when recorder.IsRecording:
                recorder.AddMark(cue.Text, _now);
                break;
            case CueKind.Record:
                StartRecording(cue);
                break;
            case CueKind.RecordStop:
                StopOwnRecording();
                break;
        }
    }

    // A recorder error does not stop the protocol's beats.
    private void StartRecording(Cue cue)
    {
        try
        {
            recorder.Start(cue.Text == Message.Empty ? _status.Name : cue.Text, _now);
            _ownsRecording = true;
            health.ClearWarning(WarningCode);
        }
        catch (ValidationException error)
        {
            var warning =
                HealthMessages.RecordRejected(cue.Line, error.LocalizedMessage).With("code", error.Error.Code);
            _status = _status with { Warning = Message.Join(" ", _run!.Protocol.Warning, warning) };
            health.SetWarning(WarningCode, warning);
        }
    }

    private void EndRun()
    {
        _run = null;
        health.ClearWarning(WarningCode);
        StopOwnRecording();
    }

    private void StopOwnRecording()
    {
        if (_ownsRecording && recorder.IsRecording)
        {
            recorder.Stop(_now);
        }

        _ownsRecording = false;
    }
}
