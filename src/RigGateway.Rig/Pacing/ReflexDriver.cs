using RigGateway.Device.Pacing;
using RigGateway.Models.Patient;
using RigGateway.Rig.Commands;
using RigGateway.Rig.Live;

namespace RigGateway.Rig.Pacing;

/// <summary>
/// Executes <c>reflex</c>: the measured pressure drives the patient's baroreflex, which sets each next period.
/// </summary>
internal sealed class ReflexDriver(PumpControl control, Pump pump, SafetyLimits limits, RigBus bus)
    : ICommandHandler, IRigListener, IRigTask
{
    private const string Driver = "reflex";

    // The next period is decided as late as will still reach the pacer in time.
    private const double LeadSeconds = 0.1;

    private readonly List<(double MmHg, double Baroreceptor, double Sympathetic, double Vagal)> _beatSamples = [];
    private (ReflexPacing Model, Rhythm Start)? _reflex;
    private ReflexMessage _status = new(On: false);
    private ReflexMessage? _published;
    private BeatMessage? _beat;
    private double? _decisionTime;

    public IReadOnlyList<string> CommandNames => ["reflex"];

    public void HandleCommand(string name, InputValues fields, double now)
    {
        var (on, setPoint, gain) = (fields["on"]?.GetBoolean()
            ?? true, fields["set_point_mmhg"]?.GetNumber(ApiLimits.CmdReflex.SetPointMmhg.Range),
            fields["gain"]?.GetNumber(ApiLimits.CmdReflex.Gain.Range));
        fields.ThrowIfUnknownFields();
        if (!on)
        {
            if (_reflex is { Start: var initialRhythm })
            {
                control.PaceSteadily(initialRhythm, now);
            }

            return;
        }

        control.ThrowIfNotReady(now);
        var start = _reflex?.Start ?? pump.Rhythm
            ?? throw new ValidationException("pump-stopped", PacingMessages.ReflexNeedsPump);
        setPoint ??= _status.SetPointMmHg
            ?? (_beat is { MeanMmHg: >= 1 } beat && now - beat.T < 3 * start.PeriodSeconds + 1
                ? beat.MeanMmHg
                : throw new ValidationException("no-pulse", PacingMessages.ReflexNeedsPulse));
        gain ??= _status.Gain ?? 1;
        _reflex = (new ReflexPacing(setPoint.Value, gain.Value, start.PeriodSeconds), start);
        _status = new ReflexMessage(On: true, setPoint, gain);
        _beatSamples.Clear();
        pump.SetRhythm(pump.Rhythm!, now);
        control.SetDriver(Driver);
    }

    public void OnMessage(RigMessage message)
    {
        switch (message)
        {
            case BeatMessage beat:
                _beat = beat;
                break;
            case PacingMessage { Driver: not Driver } when _reflex is not null:
                (_reflex, _decisionTime, _status) = (null, null, new ReflexMessage(On: false));
                break;
            case ValveMessage { Phase: ValvePhase.Systole } rise when _reflex is not null:
                _decisionTime = rise.T + pump.Rhythm?.PeriodSeconds - LeadSeconds;
                break;
            case SamplesMessage { Channel: Channel.Pressure } batch when _reflex is { Model: var model }:
                foreach (var (time, mmHg) in batch.T.Zip(batch.V))
                {
                    model.AddPressure(time, mmHg);
                    _beatSamples.Add((mmHg, model.BaroreceptorFiring, model.SympatheticFiring, model.VagalFiring));
                }

                break;
        }
    }

    public void OnTick(double now)
    {
        // A fault may have stopped the pump earlier in this tick, and pacing never resumes automatically.
        if (now >= _decisionTime && _reflex is var (model, start) && pump.Rhythm is not null && _beatSamples.Count > 0)
        {
            var next = Rhythm.CreateNearest(60 / model.Period, start, limits);
            pump.SetRhythm(next, now);
            _status = _status with
            {
                T = SampleBatch.RoundTime(now),
                MeanMmHg = GetBeatMean(sample => sample.MmHg),
                Bpm = Math.Round(next.Bpm, 1),
                BaroreceptorHz = GetBeatMean(sample => sample.Baroreceptor),
                SympatheticHz = GetBeatMean(sample => sample.Sympathetic),
                VagalHz = GetBeatMean(sample => sample.Vagal),
                Limited = Math.Abs(next.PeriodSeconds - model.Period) > 1e-3,
            };
            _decisionTime = null;
            _beatSamples.Clear();
        }

        if (!ReferenceEquals(_status, _published))
        {
            bus.Publish(_published = _status);
        }
    }

    private double GetBeatMean(
        Func<(double MmHg, double Baroreceptor, double Sympathetic, double Vagal), double> value) =>
        Math.Round(_beatSamples.Average(value), 2);
}
