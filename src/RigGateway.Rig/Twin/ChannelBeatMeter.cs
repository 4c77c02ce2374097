using RigGateway.Models.Beats;
using RigGateway.Models.Signals;
using RigGateway.Rig.Live;

namespace RigGateway.Rig.Twin;

internal sealed class ChannelBeatMeter(Channel channel, Channel main)
{
    private const double HistorySeconds = 8;

    // The resolution of the foot detection. A shorter transit time would give an arbitrary speed.
    private const double MinTransitSeconds = 0.003;

    private readonly Queue<Sample> _recent = [];
    private readonly Queue<double> _feet = [];
    private BeatDetector? _detector = IsSecondPressure(channel) && channel.Board == main.Board ? new() : null;

    public void Add(SamplesMessage batch)
    {
        for (var i = 0; i < batch.T.Length; i++)
        {
            _recent.Enqueue(new Sample(batch.T[i], batch.V[i]));

            // A beat ends at the next one's foot, which is known a whole beat before that one has ended.
            if (_detector?.AddSample(batch.T[i], batch.V[i]) is { Usable: true } beat)
            {
                _feet.Enqueue(beat.End);
            }
        }

        while (_recent.TryPeek(out var first) && first.Time < batch.T[^1] - HistorySeconds)
        {
            _recent.Dequeue();
        }

        while (_feet.TryPeek(out var foot) && foot < batch.T[^1] - HistorySeconds)
        {
            _feet.Dequeue();
        }
    }

    /// <summary>Its values have jumped, so no beat that spans this moment is valid.</summary>
    public void OnCalibrationChanged()
    {
        _recent.Clear();
        _detector = _detector is null ? null : new BeatDetector();
    }

    public ChannelBeat MeasureBeat(Beat beat)
    {
        var values = GetGaplessValues(beat);
        var mean = values?.Average();
        var measured = new ChannelBeat(RoundValue(values?.Max()), RoundValue(values?.Min()), RoundValue(mean));
        if (channel.Name == Channel.Pressure)
        {
            // A script that reads both must find the same numbers.
            return new(Math.Round(beat.SystolicMmHg, 1), measured.Min, Math.Round(beat.MeanMmHg, 1));
        }

        if (!IsSecondPressure(channel))
        {
            return measured;
        }

        var seconds = _feet.Select(double? (foot) => foot - beat.Onset)
            .FirstOrDefault(delay => Math.Abs(delay!.Value) < beat.Period / 2);
        var reason = _detector is null ? "other-clock" : seconds is null ? "no-foot" : seconds < MinTransitSeconds
            ? "upstream" : null;
        return new DownstreamBeat(
            measured, (beat.MeanMmHg - mean)?.RoundToDecimals(1),
            reason is null ? (1000 * seconds)?.RoundToDecimals(1) : null,
            reason is null ? (channel.DistanceM / seconds)?.RoundToFigures(3) : null, reason);
    }

    private static bool IsSecondPressure(Channel channel) =>
        channel is { Quantity: ChannelQuantity.Pressure, Name: not Channel.Pressure };

    private double? RoundValue(double? value) =>
        channel.Quantity == ChannelQuantity.Other ? value?.RoundToFigures(6) : value?.RoundToDecimals(1);

    // The values within a beat, or null if there is a gap in them.
    private List<double>? GetGaplessValues(Beat beat)
    {
        var (values, lastTime, maxGap, step) = (new List<double>(), beat.Onset, 0.0, double.PositiveInfinity);
        var previous = double.NegativeInfinity;
        foreach (var (time, value) in _recent)
        {
            (step, previous) = (Math.Min(step, time - previous), time);
            if (time >= beat.Onset && time < beat.End)
            {
                (maxGap, lastTime) = (Math.Max(maxGap, time - lastTime), time);
                values.Add(value);
            }
        }

        var maxBridgedGap = Gaps.GetMaxInterpolatedInterval(Math.Min(step, Gaps.MaxStep));
        return values.Count > 0 && Math.Max(maxGap, beat.End - lastTime) <= maxBridgedGap ? values : null;
    }
}
