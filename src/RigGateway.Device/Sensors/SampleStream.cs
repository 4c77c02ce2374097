using RigGateway.Device.Boards;

namespace RigGateway.Device.Sensors;

/// <summary>Filters and times the readings of those channels of a board that share one sample clock.</summary>
internal sealed class SampleStream
{
    // A little over the limit of 1 kHz, for a board whose crystal is fast.
    private const double MaxRateHz = 1050;

    private readonly Board _board;
    private readonly SampleClock _clock = new();
    private readonly List<Reading> _present = [];
    private readonly List<(double Time, Reading Reading)> _stamped = [];
    private Dictionary<int, GlitchFilter> _filters = [];
    private long _previousOutlierCount;
    private long _readingCount;

    /// <param name="channelIndexes">The channels' indexes on the board.</param>
    public SampleStream(Board board, int[] channelIndexes)
    {
        (_board, ChannelIndexes) = (board, channelIndexes);
        ResetTiming();
    }

    public int[] ChannelIndexes { get; }

    /// <summary>The rate of the board's readings, before decimation.</summary>
    public double? RateHz => _clock.RateHz;

    public int DecimationFactor => (int)Math.Ceiling(Math.Min(_clock.RateHz ?? 1, 1e6) / MaxRateHz);

    public long OutlierCount => _previousOutlierCount + _filters.Values.Sum(filter => filter.OutlierCount);

    /// <summary>One stream for each channel if the board prints them independently, or else one for all.</summary>
    public static SampleStream[] CreateAll(Board board)
    {
        int[] indexes = [.. Enumerable.Range(0, board.Channels.Count)];
        return board.HasClockPerChannel
            ? [.. indexes.Select(index => new SampleStream(board, [index]))]
            : [new SampleStream(board, indexes)];
    }

    public bool IsInterleaved(int channelIndex) => _filters.GetValueOrDefault(channelIndex)?.IsInterleaved == true;

    public void ResetTiming()
    {
        _previousOutlierCount = OutlierCount;
        _filters = ChannelIndexes
            .Where(index => _board.CanPrintOutliers
                && _board.Channels[index].Channel.Quantity == ChannelQuantity.Pressure)
            .ToDictionary(
                index => index, index => new GlitchFilter(_board.Channels[index], index, ChannelIndexes.Length == 1));
        _clock.ResetFit();
    }

    /// <summary>
    /// Adds the readings that arrived together, and returns the timed ones. The result is valid until the next call.
    /// </summary>
    public List<(double Time, Reading Reading)> AddReadings(double arrival, IReadOnlyList<Reading> readings)
    {
        if (_board.HasClockPerChannel)
        {
            _present.Clear();
            _present.AddRange(readings.Where(reading => !reading.IsAbsent(ChannelIndexes[0])));
            readings = _present;
        }

        foreach (var filter in _filters.Values)
        {
            readings = filter.FilterReadings(arrival, readings);
        }

        _stamped.Clear();
        if (readings.Count > 0)
        {
            _clock.AddReadings(arrival, readings, _stamped);
        }

        if (DecimationFactor is > 1 and var factor)
        {
            _stamped.RemoveAll(_ => _readingCount++ % factor != 0);
        }

        return _stamped;
    }
}
