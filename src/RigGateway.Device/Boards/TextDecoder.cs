namespace RigGateway.Device.Boards;

internal abstract class TextDecoder : IBoardDecoder
{
    public const int MaxLineLength = 256;

    private readonly byte[] _line = new byte[MaxLineLength];
    private int _length;
    private bool _isFirstLine = true;

    public long RejectedCount { get; private set; }

    public Message? LastRejection { get; private set; }

    public void DecodeBytes(ReadOnlySpan<byte> bytes, List<Reading> readings)
    {
        foreach (var next in bytes)
        {
            if (next is not ((byte)'\r' or (byte)'\n'))
            {
                _line[Math.Min(_length, MaxLineLength - 1)] = next;
                _length = Math.Min(_length + 1, MaxLineLength);
                continue;
            }

            // The first line is usually truncated, and its remainder can look valid.
            var reading = _isFirstLine || _length == 0 ? null
                : _length == MaxLineLength ? RejectLine(SensorMessages.LineTooLong(MaxLineLength))
                : DecodeLine(_line.AsSpan(0, _length));
            if (reading is not null)
            {
                readings.Add(reading.Value);
            }

            (_length, _isFirstLine) = (0, false);
        }
    }

    protected abstract Reading? DecodeLine(ReadOnlySpan<byte> line);

    protected Reading? RejectLine(Message reason)
    {
        RejectedCount++;
        LastRejection = reason;
        return null;
    }
}
