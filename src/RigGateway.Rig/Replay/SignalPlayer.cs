using RigGateway.Device.Boards;
using RigGateway.Device.Sensors;
using RigGateway.Files.Signals;
using RigGateway.Models.Signals;
using RigGateway.Rig.Live;
using RigGateway.Rig.Sensors;

namespace RigGateway.Rig.Replay;

internal sealed class SignalPlayer(RecordedSignals file, RigSetup setup, SampleProcessor measurements, RigBus bus)
    : IRigTask
{
    private const double MaxRateHz = 1000;
    private const string Board = "replay";

    private readonly (string Channel, Signal? Signal)[] _signals =
    [
        (Channel.Flow, DecimateSignal(file.Flow)),
        .. file.ExtraSignals.Select(other => (other.Channel.Name, DecimateSignal(other.Signal))),
        (Channel.Pressure, DecimateSignal(file.Pressure)),
    ];

    private double _startTime;
    private double _duration;
    private double? _playedUntil;

    /// <summary>
    /// A file's channels, which have no board. The pressure board's minimum reading is still invalid.
    /// </summary>
    public static HardwareConfiguration CreateHardware(RecordedSignals file) => new(
        [],
        [
            new BoardChannel(Channel.CreatePressure(Channel.Pressure, Board))
                .WithRange(HardwareConfiguration.Default.Pressure.Range.Min, double.PositiveInfinity),
            new(Channel.CreateFlow(Channel.Flow, Board)),
            .. file.ExtraSignals.Select(other =>
                new BoardChannel(other.Channel with { Board = other.SharesClock ? Board : $"{Board}_other" })),
        ]);

    public void OnTick(double now)
    {
        if (_playedUntil is null)
        {
            Signal[] signals = [.. _signals.Select(entry => entry.Signal).OfType<Signal>()];
            (_startTime, _playedUntil) = (signals.Min(signal => signal.Start), now);
            _duration = signals.Max(signal => signal.Start + signal.Duration) - _startTime;
            Array.ForEach(_signals, entry => PublishSensorState(entry.Channel, entry.Signal));
        }

        var from = Math.Max(_playedUntil.Value, now - IRigTask.MaxCatchUpSeconds);
        for (var loop = Math.Floor(from / _duration); loop * _duration < now; loop++)
        {
            // The offset from a time in the file to the gateway's time in this iteration.
            var offset = loop * _duration - _startTime;
            PlayEdges(from - offset, now - offset, offset);
            foreach (var (channel, signal) in _signals)
            {
                PlaySignal(signal, from - offset, now - offset, (time, value) =>
                    measurements.AddSample(channel, time + offset, value));
            }
        }

        _playedUntil = now;
    }

    private static void PlaySignal(Signal? signal, double from, double to, Action<double, double> add)
    {
        for (var i = Math.Max(0, GetIndexAfter(from));
            signal is not null && i < Math.Min(signal.Count, GetIndexAfter(to));
            i++)
        {
            if (double.IsFinite(signal.Values[i]))
            {
                add(signal.GetTime(i), signal.Values[i]);
            }
        }

        int GetIndexAfter(double time) => signal is null ? 0 : (int)Math.Ceiling((time - signal.Start) * signal.RateHz);
    }

    // Downsamples a faster signal by averaging, so that no file can flood the subscribers.
    private static Signal? DecimateSignal(Signal? signal)
    {
        var step = (int)Math.Ceiling(signal?.RateHz / MaxRateHz - 0.01 ?? 1);
        return signal is null || step <= 1 || signal.Count < step ? signal : new Signal(
            signal.Values.ToArray().Chunk(step).Take(signal.Count / step).Select(block => block.Average()).ToArray(),
            signal.RateHz / step, signal.Start + (step - 1) / 2.0 / signal.RateHz);
    }

    // With a valve of its own, the gateway's edges are the pacer's.
    private void PlayEdges(double from, double to, double offset)
    {
        foreach (var edge in setup.CanPace
            ? []
            : file.Edges.SkipWhile(edge => edge.Time < from).TakeWhile(edge => edge.Time < to))
        {
            bus.Publish(
                new ValveMessage(
                    SampleBatch.RoundTime(edge.Time + offset), edge.Systole ? ValvePhase.Systole : ValvePhase.Diastole,
                    0));
        }
    }

    private void PublishSensorState(string channel, Signal? signal) => bus.Publish(
        signal is null
            ? new SensorMessage(channel, SensorState.Missing, null, 0, SensorMessages.NotInFile(channel), null, null)
            : new SensorMessage(channel, SensorState.Ok, Math.Round(signal.RateHz, 1), 0, null, "replay", null));
}
