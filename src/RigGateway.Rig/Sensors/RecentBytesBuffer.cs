namespace RigGateway.Rig.Sensors;

/// <summary>A thread-safe buffer of a board's latest bytes, for checking its decoding.</summary>
internal sealed class RecentBytesBuffer
{
    // Eight of the longest lines, or some seconds of packets.
    private const int Capacity = 2048;

    private readonly Lock _lock = new();
    private readonly Queue<byte[]> _reads = [];
    private int _length;

    public void Add(byte[] read)
    {
        lock (_lock)
        {
            _reads.Enqueue(read);
            _length += read.Length;
            while (_length - _reads.Peek().Length >= Capacity)
            {
                _length -= _reads.Dequeue().Length;
            }
        }
    }

    public void Clear()
    {
        lock (_lock)
        {
            _reads.Clear();
            _length = 0;
        }
    }

    public byte[] ToArray()
    {
        lock (_lock)
        {
            return [.. _reads.SelectMany(read => read)];
        }
    }
}
