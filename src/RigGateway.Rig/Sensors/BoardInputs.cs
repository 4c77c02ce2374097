using RigGateway.Device.Boards;
using RigGateway.Device.Sensors;
using RigGateway.Device.Serial;
using RigGateway.Rig.Live;

namespace RigGateway.Rig.Sensors;

/// <summary>
/// Marshals the boards' bytes onto the live thread, decodes them, and publishes each channel's state.
/// </summary>
internal sealed class BoardInputs(
    HardwareConfiguration hardware, ActiveChannels active, LiveQueue queue, SampleProcessor measurements, RigBus bus,
    HealthRegistry health)
    : IPortSink, IRigTask
{
    // A second of four boards arriving a line at a time, at the fastest rate.
    private const int MaxPendingReads = 4000;

    // A change of state is published at once; the statistics at this interval.
    private const double StatisticsIntervalSeconds = 2;

    private readonly Dictionary<string, BoardState> _boards =
        hardware.Boards.ToDictionary(board => board.Name, board => new BoardState(new SensorFeed(hardware, board)));

    private readonly Dictionary<string, (SensorMessage Message, double Time)> _published = [];

    /// <summary>Each board with the last bytes that it sent. It is thread-safe.</summary>
    public IEnumerable<(Board Board, byte[] Bytes)> RecentBytes =>
        _boards.Values.Select(input => (input.Feed.Board, input.RecentBytes.ToArray()));

    public void OnPortOpened(string board, string port) => queue.PostAction(() => ResetBoard(board).OnPortOpened(port));

    public void OnPortLost(string board, Message reason) =>
        queue.PostAction(() => ResetBoard(board).OnPortLost(reason));

    public void OnBytesReceived(string board, double time, ReadOnlySpan<byte> bytes, int? baudRate = null)
    {
        var copy = bytes.ToArray();
        if (!queue.TryPostAction(() => DecodeBytes(_boards[board], time, copy, baudRate), MaxPendingReads))
        {
            health.CountDropped("serial_reads");
        }

        queue.WakeThread();
    }

    public void OnTick(double now)
    {
        foreach (var channel in hardware.Channels)
        {
            ReportChannel(channel, _boards[channel.Board], now);
        }

        measurements.SetPressureFormatFault(
            hardware.Channels.Select(channel => _boards[channel.Board].Feed.GetFormatFault(now, channel))
                .FirstOrDefault(fault => fault is not null));
        if (!_published.ContainsKey(Channel.Flow))
        {
            var absent = new SensorMessage(
                Channel.Flow, SensorState.Missing, null, 0, SensorMessages.NoFlowChannel, null, null);
            PublishState(absent, now);
        }
    }

    private SensorFeed ResetBoard(string board)
    {
        _boards[board].RecentBytes.Clear();
        return _boards[board].Feed;
    }

    private void DecodeBytes(BoardState input, double arrival, byte[] bytes, int? baudRate)
    {
        input.RecentBytes.Add(bytes);
        input.BaudRate = baudRate;
        foreach (var (channel, (time, value)) in input.Feed.DecodeSamples(arrival, bytes))
        {
            measurements.AddSample(channel.Name, time, value);
        }
    }

    private void ReportChannel(BoardChannel channel, BoardState input, double now)
    {
        var (feed, (previous, publishTime)) = (input.Feed, _published.GetValueOrDefault(channel.Name));
        if (previous is null && !active.IsEnabled(channel))
        {
            return;
        }

        var (state, detail) =
            active.IsEnabled(channel) ? feed.GetState(now, channel) : (SensorState.Missing, SensorMessages.Disabled);
        var isOk = state is SensorState.Ok or SensorState.TooSlow;
        if (state != previous?.State || feed.BoardStatus != previous.BoardStatus
            || now - publishTime >= (isOk ? StatisticsIntervalSeconds : 0.25))
        {
            var rate = isOk && feed.GetRateHz(channel) is { } hz ? Math.Round(hz, 1) : (double?)null;
            PublishState(
                new SensorMessage(channel.Name, state, rate, feed.RejectedCount, detail, feed.Port, feed.BoardStatus)
                {
                    Baud = isOk ? input.BaudRate : null,
                },
                now);
        }
    }

    private void PublishState(SensorMessage message, double now)
    {
        _published[message.Channel] = (message, now);
        bus.Publish(message);
    }

    private sealed record BoardState(SensorFeed Feed)
    {
        public RecentBytesBuffer RecentBytes { get; } = new();

        public int? BaudRate { get; set; }
    }
}
