namespace RigGateway.Device.Boards;

/// <summary>One of a board's sampling instants.</summary>
/// <param name="Values">A number for each of the board's channels, before any scale or unit; NaN for a gap.</param>
/// <param name="Problem">Why a value is NaN.</param>
internal readonly record struct Reading(double[] Values, Message? Problem = null)
{
    /// <summary>The interval since the previous reading: 1, or seconds if the board sends timestamps.</summary>
    public double Step { get; init; } = 1;

    /// <summary>Whether the interval comes from the board's timestamps, so that a late arrival is not a loss.</summary>
    public bool HasBoardTime { get; init; }

    /// <summary>Bit i is set if value i is NaN because its line did not have that field at all.</summary>
    public int AbsentMask { get; init; }

    /// <summary>How long after the reading's time each value was measured; null if all were measured at it.</summary>
    public double[]? DelaysSeconds { get; init; }

    public bool IsAbsent(int valueIndex) => (AbsentMask >> valueIndex & 1) == 1;

    public static Reading CreateGap(int channelCount, Message problem) =>
        new([.. Enumerable.Repeat(double.NaN, channelCount)], problem);
}

/// <summary>Decodes bytes into readings. The result never depends on how the bytes are split.</summary>
internal interface IBoardDecoder
{
    long RejectedCount { get; }

    Message? LastRejection { get; }

    /// <summary>The board's latest status codes, if it sends any.</summary>
    IReadOnlyList<int>? Status => null;

    /// <summary>How the board's lines now differ from the layout in which its fields are valid, if they do.</summary>
    Message? LayoutChange => null;

    /// <summary>Keeps the layout that the same board's decoder learned before its port was reopened.</summary>
    void InheritLayout(IBoardDecoder previous)
    {
    }

    /// <summary>Adds the readings that these bytes complete. Bytes from anything but this board yield none.</summary>
    void DecodeBytes(ReadOnlySpan<byte> bytes, List<Reading> readings);
}
