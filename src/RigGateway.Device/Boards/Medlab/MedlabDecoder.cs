namespace RigGateway.Device.Boards.Medlab;

/// <summary>
/// Reads a Medlab EG02000. Its packets have no checksum and one noise byte in sixty-four begins a well-formed one, so a
/// reading counts only once the packets around it are well-formed too.
/// </summary>
/// <param name="fields">The inputs to read, 1 or 2.</param>
/// <param name="disconnectedStatusCodes">The status codes which indicate that an input has no transducer.</param>
internal sealed class MedlabDecoder(int[] fields, IReadOnlyList<int> disconnectedStatusCodes) : IBoardDecoder
{
    public const int MinMmHg = -99, MaxMmHg = 300;

    // Noise makes six well-formed packets in a row about once in a billion bytes.
    private const int MinConsecutivePackets = 6;

    // No pulse moves this far in one sample, so such a reading is buffered until the next packet confirms it.
    private const int SuspectStepMmHg = 30;

    private readonly byte[] _packet = new byte[9];
    private readonly List<Reading> _unconfirmed = [];
    private readonly int[] _previousMmHg = new int[fields.Length];
    private int _packetLength;
    private int _receivedCount;
    private bool _isSkipping = true;
    private bool _isAfterNoise;
    private int _consecutivePackets;

    public long RejectedCount { get; private set; }

    public Message? LastRejection { get; private set; }

    /// <summary>The last status byte of each input. The vendor's codes are not known.</summary>
    public IReadOnlyList<int>? Status { get; private set; }

    private bool IsSynchronized => _consecutivePackets >= MinConsecutivePackets;

    private bool IsInWaveformPacket => _receivedCount > 0 && _packet[0] >> 4 == 0xC;

    /// <summary>An input's pressure in a waveform packet, whose first byte holds the high bits of both.</summary>
    public static int DecodePressure(byte[] packet, int field) =>
        128 * (packet[0] >> (field == 1 ? 2 : 0) & 0b11) + packet[field] - 100;

    public void DecodeBytes(ReadOnlySpan<byte> bytes, List<Reading> readings)
    {
        foreach (var next in bytes)
        {
            if (next >= 0x80)
            {
                BeginPacket(next, readings);
            }
            else if (_receivedCount > 0)
            {
                _packet[_receivedCount++] = next;
                if (_receivedCount == _packetLength)
                {
                    CompletePacket(readings);
                }
            }
            else if (!_isSkipping)
            {
                RejectPacket(SensorMessages.OutsidePacket, readings);
            }
        }
    }

    private void BeginPacket(byte first, List<Reading> readings)
    {
        if (_receivedCount > 0)
        {
            RejectPacket(SensorMessages.TruncatedPacket, readings);
        }

        _packet[0] = first;
        _packetLength = first < 0xC0 ? 9 : 3;
        _isSkipping = first >= 0xE0;
        _receivedCount = _isSkipping ? 0 : 1;
    }

    private void CompletePacket(List<Reading> readings)
    {
        if (IsInWaveformPacket)
        {
            CompleteWaveform(readings);
            return;
        }

        (_receivedCount, _consecutivePackets) = (0, Math.Min(_consecutivePackets + 1, MinConsecutivePackets));
        if (IsSynchronized && _packet[0] >> 4 == 0xD && (Status?[0], Status?[1]) != (_packet[1], _packet[2]))
        {
            Status = [_packet[1], _packet[2]];
        }
    }

    private void CompleteWaveform(List<Reading> readings)
    {
        // One input may be out of range because it has no transducer, while the other is valid.
        if (Array.TrueForAll(fields, field => DecodePressure(_packet, field) is < MinMmHg or > MaxMmHg))
        {
            RejectPacket(SensorMessages.OutOfRange, readings);
            return;
        }

        (_receivedCount, _consecutivePackets) = (0, Math.Min(_consecutivePackets + 1, MinConsecutivePackets));
        var (reading, isSuspect) = ReadWaveform();

        // The last bytes of a burst of noise can form a packet, and only its value shows that it is invalid.
        if (_isAfterNoise && _unconfirmed.Count == 1)
        {
            _unconfirmed.RemoveRange(0, isSuspect ? 1 : 0);
            _isAfterNoise = false;
        }

        _unconfirmed.Add(reading);
        if (IsSynchronized)
        {
            ConfirmReadings(_unconfirmed.Count - (isSuspect ? 1 : 0), readings);
        }
    }

    private (Reading Reading, bool IsSuspect) ReadWaveform()
    {
        var (reading, isSuspect) = (new Reading(new double[fields.Length]), false);
        for (var i = 0; i < fields.Length; i++)
        {
            var mmHg = DecodePressure(_packet, fields[i]);
            var problem = Status?[fields[i] - 1] is { } code && disconnectedStatusCodes.Contains(code)
                ? SensorMessages.NoTransducer(code)
                : mmHg is < MinMmHg or > MaxMmHg ? SensorMessages.OutOfRange : null;
            isSuspect |= problem is null && Math.Abs(mmHg - _previousMmHg[i]) > SuspectStepMmHg;
            (reading.Values[i], _previousMmHg[i]) = (problem is null ? mmHg : double.NaN, mmHg);
            reading = reading with { Problem = problem ?? reading.Problem };
        }

        return (reading, isSuspect);
    }

    private void ConfirmReadings(int count, List<Reading> readings)
    {
        for (var i = 0; i < count; i++)
        {
            readings.Add(_unconfirmed[i]);
        }

        _unconfirmed.RemoveRange(0, count);
        _isAfterNoise = false;
    }

    private void RejectPacket(Message reason, List<Reading> readings)
    {
        if (IsSynchronized && IsInWaveformPacket)
        {
            readings.AddRange(Enumerable.Repeat(Reading.CreateGap(fields.Length, reason), _unconfirmed.Count + 1));
        }

        RejectedCount++;
        LastRejection = reason;
        _unconfirmed.Clear();
        (_receivedCount, _consecutivePackets, _isSkipping, _isAfterNoise) = (0, 0, true, true);
    }
}
