using RigGateway.Device.Sensors;
using RigGateway.Models.Beats;
using RigGateway.Rig.Live;
using RigGateway.Rig.Pacing;

namespace RigGateway.Rig.Twin;

/// <summary>
/// Finds the beats in the live pressure, passes each to the safety rules and the twin, and publishes it with every
/// channel's values. It comes after <see cref="TwinRunner"/>, which must have had a beat's samples first.
/// </summary>
internal sealed class BeatPublisher(
    HardwareConfiguration hardware, ActiveChannels active, PumpControl pump, TwinRunner twin, RigBus bus)
    : IRigListener
{
    private readonly Dictionary<string, ChannelBeatMeter> _channels = hardware.Channels.ToDictionary(
        boardChannel => boardChannel.Name,
        boardChannel => new ChannelBeatMeter(boardChannel.Channel, hardware.Pressure.Channel));

    private readonly Dictionary<string, (double, double)> _calibrations = [];
    private BeatDetector _detector = new();

    public void OnMessage(RigMessage message)
    {
        switch (message)
        {
            case SamplesMessage { Derived: false } batch:
                _channels[batch.Channel].Add(batch);
                for (var i = 0; batch.Channel == Channel.Pressure && i < batch.T.Length; i++)
                {
                    if (_detector.AddSample(batch.T[i], batch.V[i]) is { } beat)
                    {
                        OnBeatDetected(beat);
                    }
                }

                break;
            case CalibrationMessage calibration when (calibration.OffsetMmHg,
                calibration.Gain) != _calibrations.GetValueOrDefault(
                calibration.Channel):
                _calibrations[calibration.Channel] = (calibration.OffsetMmHg, calibration.Gain);
                _channels[calibration.Channel].OnCalibrationChanged();
                _detector = calibration.Channel == Channel.Pressure ? new BeatDetector() : _detector;
                break;
        }
    }

    private void OnBeatDetected(Beat beat)
    {
        pump.AddBeat(beat.Onset, beat.Period);
        var flow = twin.FitBeat(beat);
        if (beat.Usable)
        {
            bus.Publish(new BeatMessage(
                SampleBatch.RoundTime(beat.Onset),
                Math.Round(beat.Bpm, 1),
                Math.Round(beat.SystolicMmHg, 1),
                Math.Round(beat.DiastolicMmHg, 1),
                Math.Round(beat.MeanMmHg, 1),
                flow?.FlowLMin.RoundToFigures(4),
                flow?.StrokeMl.RoundToFigures(4))
            {
                Channels = active.All.ToDictionary(
                    channel => channel.Name, channel => _channels[channel.Name].MeasureBeat(beat)),
            });
        }
    }
}
