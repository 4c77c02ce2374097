using RigGateway.Device;
using RigGateway.Device.Pacing;
using RigGateway.Rig.Commands;
using RigGateway.Rig.Live;

namespace RigGateway.Rig.Pacing;

/// <summary>
/// Executes <c>pace</c>, <c>start</c>, <c>stop</c> and <c>reset</c>, feeds the safety rules, and publishes
/// <c>pacing</c>.
/// </summary>
internal sealed class PumpControl(Pump pump, SafetyLimits limits, RigSetup setup, RigBus bus, RigClock clock)
    : ICommandHandler, IRigListener, IRigTask
{
    private const string Steady = "steady";

    private (double Bpm, double Duty) _lastSteady = (NamedRhythm.Rest.Bpm, NamedRhythm.Rest.Duty);
    private string _driver = Steady;
    private PacingMessage? _published;

    public IReadOnlyList<string> CommandNames => ["pace", "start", "stop", "reset"];

    /// <summary>The pressure that <c>pace</c> or a protocol is holding. A change of driver or a stop ends it.</summary>
    public PressureRegulator? Regulator { get; set; }

    /// <summary>What sets the beats; null while the pump is stopped.</summary>
    public string? Driver => pump.Rhythm is null ? null : _driver;

    /// <summary>The published rhythm: the current beat's, or else the last steady rhythm.</summary>
    private (double Bpm, double Duty) PublishedRhythm => pump.Rhythm is { } rhythm && _driver != Steady
        ? (Math.Round(rhythm.Bpm, 1), Math.Round(rhythm.Duty, 3))
        : _lastSteady;

    public void HandleCommand(string name, InputValues fields, double now)
    {
        switch (name)
        {
            case CommandRequest.Stop:
                pump.Stop(now);
                break;
            case "pace":
                HandlePaceCommand(fields, now);
                break;
            case "start":
                fields.ThrowIfUnknownFields();

                // A second press must not end a protocol, or make the rate jump.
                if (pump.Rhythm is null)
                {
                    PaceSteadily(CreateRhythm((_lastSteady.Bpm, _lastSteady.Duty, null)), now);
                }

                break;
            default:
                fields.ThrowIfUnknownFields();
                ThrowIfError(pump.ResetFault(now));
                break;
        }

        PublishState();
    }

    public void PaceSteadily(Rhythm rhythm, double now)
    {
        ThrowIfNotReady(now);
        ThrowIfError(pump.SetRhythm(rhythm, now));
        _lastSteady = (rhythm.Bpm, rhythm.Duty);
        SetDriver(Steady);
    }

    public bool TryStart(double now) => Rhythm.TryCreate(
        _lastSteady.Bpm, _lastSteady.Duty, limits, out var rhythm, out _)
        && pump.SetRhythm(rhythm, now) is null;

    /// <exception cref="ValidationException">The pump may not run now.</exception>
    public void ThrowIfNotReady(double now)
    {
        if (!setup.CanPace)
        {
            throw setup.Source == RigSource.Replay
                ? new ValidationException("replay", PacingMessages.Replay)
                : new ValidationException("no-valve", PacingMessages.NoValve);
        }

        ThrowIfError(pump.GetStartError(now));
    }

    /// <summary>
    /// Sets the running pump's driver. Each driver releases control when <c>pacing</c> names another, or none.
    /// </summary>
    public void SetDriver(string driver, PressureRegulator? regulator = null)
    {
        (_driver, Regulator) = (driver, regulator);
        PublishState();
    }

    /// <summary>Adds every pulse, even one whose pressures are invalid.</summary>
    public void AddBeat(double onset, double period)
    {
        if (setup.AppliesSafetyRules)
        {
            pump.AddBeat(onset, period);
        }
    }

    public void OnMessage(RigMessage message)
    {
        if (message is ReplyMessage { Ok: true })
        {
            pump.RecordUserCommand(clock.Now);
        }
    }

    public void OnTick(double now)
    {
        pump.OnTick(now);
        PublishState();
    }

    private static void ThrowIfError(ValidationError? error)
    {
        if (error is not null)
        {
            throw new ValidationException(error);
        }
    }

    private void HandlePaceCommand(InputValues fields, double now)
    {
        var input = (Bpm: fields["bpm"]?.GetNumber(), Duty: fields["duty"]?.GetNumber(),
            Preset: fields["preset"]?.GetChoice(NamedRhythm.All, rhythm => rhythm.Preset));
        var (mean, canStart) = (fields["mean_mmhg"], fields["start"]?.GetBoolean() ?? true);
        fields.ThrowIfUnknownFields();
        if (!canStart && pump.Rhythm is null)
        {
            // It is checked here, since a slider's message may race with another client's Stop.
            var next = mean is null ? CreateRhythm(input) : throw mean.CreateError(
                "not-running", PacingMessages.NotRunning);
            _lastSteady = (next.Bpm, next.Duty);
            return;
        }

        if (mean is null)
        {
            PaceSteadily(CreateRhythm(input), now);
            return;
        }

        if (input is not (null, _, null))
        {
            throw mean.CreateError("mean-and-rate", PacingMessages.MeanAndRate);
        }

        // The rate that pacing shows is rounded, and may then lie just outside a limit.
        var start = input.Duty is null && pump.Rhythm is { } running
            ? running
            : CreateRhythm((null, input.Duty ?? PublishedRhythm.Duty, null));
        var regulator = new PressureRegulator(PressureRegulator.ParseTarget(mean, limits), start, limits);
        ThrowIfNotReady(now);
        ThrowIfError(pump.SetRhythm(regulator.Rhythm, now));
        SetDriver(PressureDriver.Name, regulator);
    }

    private Rhythm CreateRhythm((double? Bpm, double? Duty, NamedRhythm? Preset) input)
    {
        var (bpm, duty) = input switch
        {
            (null, null, null) => throw new ValidationException("no-rhythm", PacingMessages.NoRhythm),
            (null, null, { } preset) => (preset.Bpm, preset.Duty),
            (_, _, null) => (input.Bpm ?? PublishedRhythm.Bpm, input.Duty ?? PublishedRhythm.Duty),
            _ => throw new ValidationException("preset-and-rhythm", PacingMessages.PresetAndRhythm),
        };
        return Rhythm.TryCreate(bpm, duty, limits, out var rhythm, out var error)
            ? rhythm
            : throw new ValidationException(error);
    }

    private void PublishState()
    {
        var (bpm, duty) = PublishedRhythm;
        var state = pump.Fault is not null ? PacingState.Fault : pump.Rhythm is null ? PacingState.Stopped
            : PacingState.Running;
        Regulator = state == PacingState.Running ? Regulator : null;
        var message = new PacingMessage(
            state, bpm, duty, pump.Fault, state == PacingState.Running ? _driver : null,
            CauseRemains: pump.GetFaultCause(clock.Now) is not null, Regulator?.TargetMmHg,
            Regulator?.Limit is not null);
        if (message != _published)
        {
            bus.Publish(_published = message);
        }
    }
}
