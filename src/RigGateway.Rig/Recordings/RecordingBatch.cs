using RigGateway.Files.Recordings;
using RigGateway.Rig.Live;

namespace RigGateway.Rig.Recordings;

/// <summary>
/// The data that the live thread passes to the writer at one time. Its times are relative to the recording's start.
/// </summary>
internal sealed class RecordingBatch
{
    /// <summary>Each with the time at which it was published.</summary>
    public List<(double T, RigMessage Message)> Messages { get; } = [];

    public List<RigEvent> Events { get; } = [];

    public double Seconds { get; set; }

    /// <param name="start">The recording's start on the gateway's clock.</param>
    public void WriteTo(RecordingFileWriter file, double start)
    {
        Messages.ForEach(entry => WriteMessage(file, entry.Message, entry.T, start));
        Events.ForEach(file.Add);
        file.SetDuration(Seconds);
    }

    private static void WriteMessage(RecordingFileWriter file, RigMessage message, double publishTime, double start)
    {
        switch (message)
        {
            case SamplesMessage samples:
                foreach (var (time, value) in samples.T.Zip(samples.V))
                {
                    file.Add(samples.Channel, new Sample(time - start, value));
                }

                break;
            case ValveMessage edge:
                file.AddRow("edges", edge.T - start, edge.Phase == ValvePhase.Systole, edge.LateUs);
                break;
            case TriggerMessage pulse:
                file.Add(CreateEvent(pulse, pulse.T - start));
                break;
            case BeatMessage beat:
                file.AddRow(
                    "beats", beat.T - start, beat.Bpm, beat.SystolicMmHg, beat.DiastolicMmHg, beat.MeanMmHg,
                    beat.FlowLMin, beat.StrokeMl);
                foreach (var (channel, channelBeat) in beat.Channels.Where(entry => Channel.IsExtra(entry.Key)))
                {
                    var downstream = channelBeat as DownstreamBeat;
                    file.AddRow(
                        "channel_beats", beat.T - start, channel, channelBeat.Max, channelBeat.Min, channelBeat.Mean,
                        downstream?.DropMmHg,
                        downstream?.TransitMs, downstream?.PwvMS);
                }

                break;
            case InfoMessage info:
                file.DeclareChannels(info.Channels);
                file.Add(CreateEvent(message, publishTime));
                break;
            case TwinMessage twin:
                file.AddRow(
                    "twin", publishTime, twin.Model, twin.Mode.ToKebabCase(), twin.R, twin.C, twin.Zc, twin.L,
                    twin.FloorMmHg,
                    twin.RmsMmHg);
                break;
            default:
                file.Add(CreateEvent(message, publishTime));
                break;
        }
    }

    private static RigEvent CreateEvent(RigMessage message, double time)
    {
        var data = (message as ReplyMessage)?.Request ?? RigJsonContext.Codec.Serialize(message);
        var kind = message switch
        {
            ReplyMessage => "command",
            PacingMessage { Fault: not null } => RigEvent.Fault,
            _ => message.Topic,
        };
        return new RigEvent(time, kind, DescribeMessage(message) ?? data, data);
    }

    private static Message? DescribeMessage(RigMessage message) => message switch
    {
        ReplyMessage reply => $"{reply.Command} {reply.Request}".TrimEnd(),
        PacingMessage { Fault: { } fault } => Message.Join(": ", fault.Code.ToKebabCase(), fault.Message),
        PacingMessage { State: PacingState.Running } pacing => EventMessages.Running(pacing.Bpm, pacing.Duty),
        PacingMessage => EventMessages.Stopped,
        TriggerMessage pulse => EventMessages.Trigger(pulse.WidthMs, pulse.Phase),
        SensorMessage sensor => Message.Join(": ", sensor.State.ToKebabCase(), sensor.Detail)
            + (sensor.BoardStatus is { } codes ? EventMessages.BoardStatus(string.Join(' ', codes)) : null),
        CalibrationMessage calibration =>
            EventMessages.Calibration(calibration.Method, calibration.Gain, calibration.OffsetMmHg),
        InfoMessage info => EventMessages.Info(info.Id, info.Source.ToKebabCase(), info.Version),
        ProtocolMessage { Wait: { } wait } => string.Join(' ', "wait", wait).TrimEnd(),
        ProtocolMessage { Phase: ProtocolPhase.Settling } protocol => EventMessages.Settling(protocol.Step ?? ""),
        ProtocolMessage { State: ProtocolState.Running } protocol => protocol.Step ?? "",
        ProtocolMessage { State: ProtocolState.Finished } => EventMessages.Finished,
        ProtocolMessage { State: ProtocolState.Ended } => EventMessages.Ended,
        ProtocolMessage protocol => protocol.State.ToKebabCase(),
        _ => null,
    };
}
