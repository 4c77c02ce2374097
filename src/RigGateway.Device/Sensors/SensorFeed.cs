using RigGateway.Device.Boards;
using RigGateway.Device.Pacing;

namespace RigGateway.Device.Sensors;

/// <summary>
/// Converts one port's bytes to the samples and states of one board's channels. It takes times, and reads no clock.
/// </summary>
internal sealed class SensorFeed(HardwareConfiguration hardware, Board board)
{
    // A few late conversions are gaps, and do not make the rate unreachable.
    private const double MinRateRatio = 0.97;

    private readonly SampleStream[] _streams = SampleStream.CreateAll(board);
    private readonly List<(BoardChannel Channel, Sample Sample)> _samples = [];
    private readonly ChannelMonitor[] _monitors = [.. board.Channels.Select(channel => new ChannelMonitor(channel))];
    private BoardDetector _detector = new(hardware.GetCandidateBoards(board));
    private Message? _missingReason = SensorMessages.Searching(board.DisplayName);
    private long _previousRejectedCount;
    private double _lastByteTime, _lastReadingTime;
    private (Board? Board, double Time) _lastOtherBoard;

    public Board Board => board;

    public string? Port { get; private set; }

    public long RejectedCount =>
        _previousRejectedCount + _detector.PrimaryDecoder.RejectedCount + _streams.Sum(stream => stream.OutlierCount);

    public double? RateHz => GetRateHz(board.Channels[0]);

    public IReadOnlyList<int>? BoardStatus => _detector.PrimaryDecoder.Status;

    public double? GetRateHz(BoardChannel channel)
    {
        var stream = GetStream(GetChannelIndex(channel));
        return stream.RateHz / stream.DecimationFactor;
    }

    public void OnPortOpened(string port)
    {
        var previous = _detector.PrimaryDecoder;
        _previousRejectedCount += previous.RejectedCount;
        _detector = new BoardDetector(hardware.GetCandidateBoards(board));

        // Uploading another sketch reopens the port, and must not make its layout the valid one.
        _detector.PrimaryDecoder.InheritLayout(previous);
        (_lastByteTime, _lastReadingTime, _lastOtherBoard) =
            (double.NegativeInfinity, double.NegativeInfinity, default);
        (Port, _missingReason) = (port, null);
        Array.ForEach(_monitors, monitor => monitor.Reset());
        Array.ForEach(_streams, stream => stream.ResetTiming());
    }

    public void OnPortLost(Message reason) => (Port, _missingReason) = (null, reason);

    /// <summary>The samples that these bytes complete, in their channels' units, until the next call.</summary>
    public IReadOnlyList<(BoardChannel Channel, Sample Sample)> DecodeSamples(double time, ReadOnlySpan<byte> bytes)
    {
        _samples.Clear();
        _lastByteTime = time;
        var (detected, readings) = _detector.DecodeBytes(bytes);
        if (detected?.Name != board.Name)
        {
            _lastOtherBoard = detected is null ? _lastOtherBoard : (detected, time);
            return _samples;
        }

        _lastReadingTime = time;
        for (var i = 0; i < _monitors.Length; i++)
        {
            _monitors[i].AddReadings(time, readings, i);
        }

        foreach (var stream in _streams)
        {
            foreach (var (readingTime, reading) in stream.AddReadings(time, readings))
            {
                AddSamples(stream, time, readingTime, reading);
            }
        }

        return _samples;
    }

    /// <summary>The fault for a pressure whose lines arrive but cannot be interpreted, or null.</summary>
    public Fault? GetFormatFault(double now, BoardChannel channel)
    {
        var index = GetChannelIndex(channel);

        // Losing another channel is only a warning, but an interleaved one may hide a value over the limit.
        if (channel.Name != Channel.Pressure && !GetStream(index).IsInterleaved(index))
        {
            return null;
        }

        return DescribeFormatProblem(now, index) is { } problem
            ? new Fault(FaultCode.PressureUnreadable, problem.With("channel", channel.Name))
            : null;
    }

    /// <summary>A channel's state and, unless it is ok, what to check.</summary>
    public (SensorState State, Message? Detail) GetState(double now, BoardChannel channel)
    {
        var index = GetChannelIndex(channel);
        var (monitor, timeout) = (_monitors[index], GetStateTimeout(index));
        return now switch
        {
            _ when _missingReason is not null => (SensorState.Missing, _missingReason),
            _ when DescribeFormatProblem(now, index) is { } problem => (SensorState.NoSignal, problem),
            _ when now - monitor.LastValueTime < timeout && !monitor.IsPinned => GetRateState(GetStream(index)),
            _ when now - _lastByteTime >= timeout =>
                (SensorState.Silent,
                    SensorMessages.Silent(Port!, board.DisplayName)),
            _ when _lastOtherBoard is ({ } other, var time) && now - time < timeout =>
                (SensorState.WrongDevice,
                    SensorMessages.WrongDevice(other.DisplayName, Port!)),
            _ when now - _lastReadingTime < timeout => (SensorState.NoSignal, monitor.Problem is null
                ? SensorMessages.MeasuringRate
                : SensorMessages.NoReading(board.DisplayName, monitor.Problem)),
            _ => (SensorState.NoSignal, SensorMessages.Unreadable(
                Port!, board.DisplayName, _detector.PrimaryDecoder.LastRejection ?? SensorMessages.NoPacket)),
        };
    }

    private int GetChannelIndex(BoardChannel channel) =>
        Array.FindIndex(_monitors, monitor => monitor.Channel.Name == channel.Name);

    private SampleStream GetStream(int channelIndex) => _streams[_streams.Length == 1 ? 0 : channelIndex];

    // How long the last data on a port decides its state. A slow meter's line may be late, or be lost.
    private double GetStateTimeout(int channelIndex) => Math.Clamp(2.5 / GetStream(channelIndex).RateHz ?? 0, 1.2, 2.5);

    private void AddSamples(SampleStream stream, double arrival, double readingTime, Reading reading)
    {
        foreach (var i in stream.ChannelIndexes)
        {
            if (!stream.IsInterleaved(i) && _monitors[i].AcceptReading(arrival, reading.Values[i]) is { } value)
            {
                var time = reading.DelaysSeconds is { } delays
                    ? _monitors[i].GetDelayedTime(readingTime, delays[i])
                    : readingTime;
                _samples.Add((_monitors[i].Channel, new Sample(time, value)));
            }
        }
    }

    private CatalogMessage? DescribeFormatProblem(double now, int channelIndex)
    {
        var timeout = GetStateTimeout(channelIndex);
        if (now - _lastByteTime >= timeout)
        {
            return null;
        }

        if (_detector.PrimaryDecoder.LayoutChange is { } change && now - _lastReadingTime >= timeout)
        {
            return SensorMessages.LayoutChanged(board.DisplayName, change);
        }

        return GetStream(channelIndex).IsInterleaved(channelIndex)
            ? SensorMessages.NoReading(board.DisplayName, SensorMessages.Interleaved)
            : null;
    }

    private (SensorState, Message?) GetRateState(SampleStream stream)
    {
        if (stream.RateHz < MinRateRatio * board.ExpectedRateHz)
        {
            return (SensorState.TooSlow,
                SensorMessages.TooSlow(board.DisplayName, stream.RateHz, board.ExpectedRateHz));
        }

        return (SensorState.Ok, stream.DecimationFactor == 1
            ? null
            : SensorMessages.Decimated(board.DisplayName, stream.DecimationFactor));
    }

    private sealed class ChannelMonitor(BoardChannel channel)
    {
        private const double PinnedSeconds = 0.5;

        private double? _pinnedSince;
        private Message? _problem;
        private double _lastDelayedTime = double.NegativeInfinity;

        public BoardChannel Channel => channel;

        /// <summary>Whether every reading is the board's minimum, which is not a valid sample.</summary>
        public bool IsPinned { get; private set; }

        public double LastValueTime { get; private set; } = double.NegativeInfinity;

        public Message? Problem => IsPinned
            ? SensorMessages.Pinned(channel.Range.Min, channel.Channel.Unit)
            : _problem;

        public void Reset() => (_pinnedSince, IsPinned, LastValueTime) = (null, false, double.NegativeInfinity);

        public void AddReadings(double time, IReadOnlyList<Reading> readings, int index)
        {
            for (var i = 0; i < readings.Count; i++)
            {
                var value = channel.ConvertReading(readings[i].Values[index]);
                _problem = double.IsNaN(value) ? readings[i].Problem : null;
                _pinnedSince = value <= channel.Range.Min ? _pinnedSince ?? time
                    : double.IsNaN(value) ? _pinnedSince
                    : null;
            }

            IsPinned = time - _pinnedSince >= PinnedSeconds;
        }

        /// <summary>The time of a value measured after its reading's time. Such times always increase.</summary>
        public double GetDelayedTime(double readingTime, double delaySeconds) =>
            _lastDelayedTime = Math.Max(readingTime + delaySeconds, _lastDelayedTime + 1e-4);

        /// <summary>Null for a gap.</summary>
        public double? AcceptReading(double time, double reading)
        {
            var value = channel.ConvertReading(reading);
            if (!double.IsFinite(value) || (IsPinned && value <= channel.Range.Min))
            {
                return null;
            }

            LastValueTime = time;
            return value;
        }
    }
}
