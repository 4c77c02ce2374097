using RigGateway.Device.Boards;
using RigGateway.Device.Pacing;
using RigGateway.Rig.Live;

namespace RigGateway.Rig.Sensors;

internal sealed class SampleProcessor(
    RigSetup setup, ActiveChannels active, Calibrator calibrator, Pump pump, RigBus bus) : IRigTask
{
    // The main pressure is published last, so that the others have arrived when a beat is found in it.
    private readonly OrderedDictionary<string, (BoardChannel BoardChannel, SampleBatch Batch)> _channels = new(
        setup.Hardware.Channels.OrderBy(boardChannel => boardChannel.Name == Channel.Pressure).Select(boardChannel =>
            KeyValuePair.Create(boardChannel.Name,
                (boardChannel, new SampleBatch(boardChannel.Name, boardChannel.Channel.Unit, bus)))));

    /// <param name="raw">In the channel's unit, before calibration.</param>
    public void AddSample(string channel, double time, double raw)
    {
        var (boardChannel, batch) = _channels[channel];
        if (!active.IsEnabled(boardChannel))
        {
            return;
        }

        if (channel == Channel.Flow)
        {
            pump.AddFlow(time, raw);
        }

        if (boardChannel.Channel.Quantity != ChannelQuantity.Pressure)
        {
            batch.Add(time, raw);
            return;
        }

        batch.Add(
            time, calibrator.GetCalibration(channel).AddSample(time, raw, setup.AppliesSafetyRules ? pump : null));
    }

    /// <param name="cause">Why a pressure's lines cannot be interpreted; null while they can.</param>
    public void SetPressureFormatFault(Fault? cause) => pump.SetInputFault(nameof(SampleProcessor), cause);

    public void OnTick(double now) => PublishSamples();

    public void PublishSamples()
    {
        foreach (var (_, batch) in _channels.Values)
        {
            batch.Publish();
        }
    }
}
