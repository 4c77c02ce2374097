using System.Collections.Concurrent;
using RigGateway.Files.Recordings;
using RigGateway.Models.Signals;

namespace RigGateway.Rig.Live;

internal sealed record TimeSeries(double[] T, double[] V);

/// <summary>The last ten minutes, in memory. It is thread-safe.</summary>
internal sealed class RecentHistory : IRigListener
{
    public const double MaxSeconds = 600;

    // A replay can be far faster than a board; beyond this many samples the history is shorter than ten minutes.
    private const int MaxSamples = 200_000;

    // Enough for a minute of each further channel at the fastest rate, and for all ten at the default rate.
    private const int MaxExtraSamples = 65_536;

    private readonly Lock _lock = new();
    private readonly ConcurrentDictionary<string, Queue<(double T, double V)>> _samples = [];
    private readonly Queue<ValveMessage> _edges = [];
    private readonly Queue<BeatMessage> _beats = [];
    private InfoMessage? _info;
    private double _now;

    public void OnMessage(RigMessage message)
    {
        lock (_lock)
        {
            switch (message)
            {
                case SamplesMessage batch:
                    AddSamples(GetQueue(batch.Channel), batch);
                    break;
                case ValveMessage edge:
                    _edges.Enqueue(edge);
                    break;
                case BeatMessage beat:
                    _beats.Enqueue(beat);
                    break;
                case InfoMessage info:
                    // Flow from the probe's other position must not be read as flow from this one.
                    if (info.FlowPosition != _info?.FlowPosition)
                    {
                        GetQueue(Channel.Flow).Clear();
                    }

                    _info = info;
                    break;
                case HealthMessage health:
                    _now = Math.Max(_now, health.T);
                    RemoveExpired(_now - MaxSeconds);
                    break;
            }
        }
    }

    public TimeSeries GetSamples(string channel, double seconds) =>
        GetSamples(channel, Volatile.Read(ref _now) - seconds, double.PositiveInfinity);

    /// <summary>Between two times on the rig's clock, both included.</summary>
    public TimeSeries GetSamples(string channel, double from, double to)
    {
        var queue = GetQueue(channel);
        lock (_lock)
        {
            var selected = queue.SkipWhile(sample => sample.T < from).TakeWhile(sample => sample.T <= to);
            var (count, index) = (selected.Count(), 0);
            var series = new TimeSeries(new double[count], new double[count]);
            foreach (var sample in selected)
            {
                (series.T[index], series.V[index++]) = sample;
            }

            return series;
        }
    }

    /// <summary>The same samples, with NaN in a gap. Null if there are fewer than two.</summary>
    public Signal? GetSignal(string channel, double seconds)
    {
        var (times, values) = GetSamples(channel, seconds);
        return UniformResampler.CreateSignal(times, values, MaxSamples).Signal;
    }

    /// <summary>The last beat, until the next is overdue.</summary>
    public BeatMessage? GetCurrentBeat() =>
        GetBeats(MaxSeconds) is [.., var last] && GetBeats(2 * 60 / last.Bpm + 2) is [.., var current] ? current : null;

    public ValveMessage[] GetEdges(double seconds) => GetRecentItems(_edges, edge => edge.T, seconds);

    public BeatMessage[] GetBeats(double seconds) => GetRecentItems(_beats, beat => beat.T, seconds);

    /// <summary>The last <paramref name="seconds"/> up to <paramref name="until"/>, in MQTT's time base.</summary>
    public SampleRows GetRows(InfoMessage info, double seconds, double until = double.PositiveInfinity)
    {
        const double MaxLagSeconds = 0.5;
        Channel[] extraChannels = [.. info.Channels.Where(channel => Channel.IsExtra(channel.Name))];
        var start = Math.Min(Volatile.Read(ref _now), until) - seconds - 2 * MaxLagSeconds;
        var series = extraChannels.Select(channel => channel.Name).Concat(
            [Channel.Pressure, Channel.Flow, Channel.Model])
            .ToDictionary(channel => channel, channel => GetSamples(channel, start, until + 2 * MaxLagSeconds));

        // The rows end where every channel has arrived, so that samples in transit do not look like a gap.
        var ends = series.Values.SelectMany(item => item.T.TakeLast(1)).DefaultIfEmpty().ToList();
        var to = Math.Min(until, ends.Where(end => end > ends.Max() - MaxLagSeconds).Min());
        var from = series[Channel.Pressure].T.Concat(series[Channel.Flow].T)
            .FirstOrDefault(time => time > to - seconds, to);
        return new SampleRows(
            channel => series[channel].T.Zip(series[channel].V, (time, value) => new Sample(time, value)),
            GetEdges(MaxSeconds)
                .Select(edge => new RecordedEdge(edge.T, edge.Phase == ValvePhase.Systole)),
            from, to, info.CanPace, info.FlowPosition, info.Simulated, extraChannels);
    }

    private Queue<(double T, double V)> GetQueue(string channel) => _samples.GetOrAdd(channel, _ => []);

    private T[] GetRecentItems<T>(Queue<T> queue, Func<T, double> time, double seconds)
    {
        lock (_lock)
        {
            var from = _now - seconds;
            return [.. queue.SkipWhile(item => time(item) < from)];
        }
    }

    private void AddSamples(Queue<(double T, double V)> queue, SamplesMessage batch)
    {
        var capacity = Channel.IsExtra(batch.Channel) ? MaxExtraSamples : MaxSamples;
        for (var i = 0; i < batch.T.Length; i++)
        {
            if (queue.Count == capacity)
            {
                queue.Dequeue();
            }

            queue.Enqueue((batch.T[i], batch.V[i]));
            _now = Math.Max(_now, batch.T[i]);
        }
    }

    private void RemoveExpired(double cutoff)
    {
        RemoveExpired(_edges, edge => edge.T < cutoff);
        RemoveExpired(_beats, beat => beat.T < cutoff);
        foreach (var queue in _samples.Values)
        {
            RemoveExpired(queue, sample => sample.T < cutoff);
        }
    }

    private static void RemoveExpired<T>(Queue<T> queue, Func<T, bool> isExpired)
    {
        while (queue.TryPeek(out var first) && isExpired(first))
        {
            queue.Dequeue();
        }
    }
}
