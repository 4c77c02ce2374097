using System.Collections.Concurrent;
using RigGateway.Device.Pacing;
using RigGateway.Rig.Commands;
using RigGateway.Rig.Live;

namespace RigGateway.Rig.Sensors;

/// <summary>Holds each pressure's calibration, and executes <c>calibrate</c>. Only a real rig's is stored.</summary>
internal sealed class Calibrator(
    RigSettings settings, RigSetup setup, ActiveChannels active, Pump pump, RigBus bus, HealthRegistry health,
    TimeProvider time)
    : ICommandHandler, IRigTask, IDisposable
{
    private const double UpdateIntervalSeconds = 0.25;
    private const double MinMmHg = ApiLimits.CmdCalibrate.Mmhg.Min, MaxMmHg = ApiLimits.CmdCalibrate.Mmhg.Max;

    private readonly Dictionary<string, ChannelCalibration> _channels = ChannelCalibration.CreateAll(
        setup.Hardware, setup.Source == RigSource.Rig ? settings.DataDirectory : null, health, time);

    private readonly ConcurrentQueue<(string Channel, StoredCalibration Stored)> _restored = [];
    private double _nextUpdateTime;

    private enum CalibrationStep
    {
        Zero,
        FirstPoint,
        SecondPoint,
        Clear,
    }

    public IReadOnlyList<string> CommandNames => ["calibrate"];

    private IEnumerable<ChannelCalibration> Active =>
        _channels.Values.Where(entry => active.IsEnabled(entry.BoardChannel));

    public ChannelCalibration GetCalibration(string channel) => _channels[channel];

    /// <summary>The calibration of the channel that a user names, or else the main one. It is thread-safe.</summary>
    public ChannelCalibration SelectCalibration(InputValue? channel) => GetCalibration(
        channel?.GetChoice(active.All.Select(entry => entry.Name).Where(_channels.ContainsKey), name => name)
        ?? Channel.Pressure);

    /// <summary>
    /// Applies a calibration from a backup as soon as the pump is stopped, since the safety rules and the pressure
    /// regulator depend on it. It is thread-safe.
    /// </summary>
    public void RestoreCalibration(string channel, StoredCalibration stored) => _restored.Enqueue((channel, stored));

    public void OnTick(double now)
    {
        while (pump.Rhythm is null && _restored.TryDequeue(out var restored))
        {
            _channels.GetValueOrDefault(restored.Channel)?.ApplyRestored(restored.Stored);
        }

        ReportDamagedFiles(now);
        if (now < _nextUpdateTime)
        {
            return;
        }

        _nextUpdateTime = now + UpdateIntervalSeconds;
        foreach (var calibration in Active)
        {
            calibration.GetSteadyLevel(now);
            bus.Publish(calibration.Message);
        }
    }

    public void HandleCommand(string name, InputValues fields, double now)
    {
        var (step, mmHg) = (fields["step"]?.GetChoice<CalibrationStep>(), fields["mmhg"]?.GetNumber(MinMmHg, MaxMmHg));
        var calibration = SelectCalibration(fields["channel"]);
        fields.ThrowIfUnknownFields();
        ThrowIfInvalid(step, mmHg);
        var raw = calibration.GetSteadyLevel(now)
            ?? throw new ValidationException("not-flat", CalibrationMessages.NotSteady);
        switch (step)
        {
            case CalibrationStep.FirstPoint:
                calibration.SetFirstPoint(raw, mmHg!.Value);
                break;
            case CalibrationStep.SecondPoint:
                calibration.SetSecondPoint(raw, mmHg!.Value);
                break;
            case CalibrationStep.Zero:
                calibration.SetZero(raw, mmHg ?? 0);
                break;
            default:
                calibration.Clear();
                break;
        }

        ReportDamagedFiles(now);
        bus.Publish(calibration.Message);
    }

    public void Dispose() => Task.WaitAll([.. _channels.Values.Select(entry => entry.Saved)], TimeSpan.FromSeconds(5));

    private void ThrowIfInvalid(CalibrationStep? step, double? mmHg)
    {
        if (step is null)
        {
            throw new ValidationException(new("missing", CalibrationMessages.NeedsStep) { Field = "step" });
        }

        if (step is CalibrationStep.FirstPoint or CalibrationStep.SecondPoint && mmHg is null)
        {
            throw new ValidationException(new("missing", CalibrationMessages.NeedsPressure) { Field = "mmhg" });
        }

        if (setup.Source == RigSource.Replay)
        {
            throw new ValidationException("replay", CalibrationMessages.Replay);
        }

        if (pump.Rhythm is not null)
        {
            throw new ValidationException("pump-running", CalibrationMessages.PumpRunning);
        }
    }

    // A gateway without a valve has no pump to stop, and returns only the warning.
    private void ReportDamagedFiles(double now)
    {
        if (setup.CanPace)
        {
            var fault = _channels.Values.FirstOrDefault(entry => entry.Fault is not null)?.Fault;
            pump.SetInputFault(nameof(Calibrator), fault);
            pump.LatchFault(fault, now);
        }
    }
}
