using RigGateway.Device.Boards;
using RigGateway.Device.Sensors;

namespace RigGateway.Device.Serial;

/// <param name="Bytes">Empty after a timeout. Valid until the next chunk is read.</param>
/// <param name="Detected">The board whose readings these bytes completed.</param>
internal readonly record struct PortChunk(
    double Time, SerialSettings Settings, ReadOnlyMemory<byte> Bytes, Board? Detected);

internal sealed class BaudRateDetector
{
    // A wrong rate yields non-text bytes, which end an attempt early. A slow meter's lines take seconds to detect.
    private const double MinAttemptSeconds = 0.4, SilentAttemptSeconds = 1.2, MaxAttemptSeconds = 6;
    private const int MaxGarbledBytes = 40, MaxGarbledBytesAfterDetection = 200;

    private static readonly TimeSpan ReadTimeout = TimeSpan.FromMilliseconds(250);

    private readonly IReadOnlyList<Board> _candidates;
    private readonly SerialSettings[] _settingsToTry;
    private BoardDetector _detector;
    private double _attemptStartTime;
    private double? _firstByteTime;
    private int _garbledCount;
    private int _failureCount;
    private int _settingsIndex;
    private bool _hasDetected;
    private bool _wasSilentAtDefault;

    /// <param name="configured">The board configured for this port, if any.</param>
    /// <param name="lastWorking">The last settings that worked on this port, which are tried first.</param>
    public BaudRateDetector(
        IReadOnlyList<Board> candidates, Board? configured, double now, SerialSettings? lastWorking = null)
    {
        (_candidates, _detector, _attemptStartTime, _hasDetected) =
            (candidates, new(candidates), now, lastWorking is not null);
        var documented = (configured is { IsBaudRateConfigured: true } ? [configured] : candidates).Select(
            board => board.SerialSettings);
        var others =
            from rate in Board.CommonBaudRates
            from board in configured is null ? candidates : [configured]
            where !board.IsBaudRateConfigured
            select board.SerialSettings with { BaudRate = rate };
        _settingsToTry = [.. documented.Prepend(lastWorking).OfType<SerialSettings>().Concat(others).Distinct()];
        CurrentSettings = _settingsToTry[0];
    }

    public SerialSettings CurrentSettings { get; private set; }

    /// <summary>Whether bytes were received at every rate, twice, and no board was detected.</summary>
    public bool IsUnknownDevice => _failureCount >= 2 * _settingsToTry.Length;

    /// <summary>Reads until the link fails, and applies each new <see cref="CurrentSettings"/> to it.</summary>
    public IEnumerable<PortChunk> ReadChunks(IBoardLink link, RigClock clock)
    {
        var buffer = new byte[4096];
        while (true)
        {
            var bytes = buffer.AsMemory(0, link.ReadBytes(buffer, ReadTimeout));
            var (now, settings) = (clock.Now, CurrentSettings);
            yield return new PortChunk(now, settings, bytes, DetectBoard(now, bytes.Span));
            if (CurrentSettings != settings)
            {
                link.ApplySettings(CurrentSettings);
            }
        }
    }

    /// <summary>Returns the board detected in these bytes, if any. Call it after a read timeout too.</summary>
    public Board? DetectBoard(double time, ReadOnlySpan<byte> bytes)
    {
        var (board, _) = _detector.DecodeBytes(bytes);
        _firstByteTime ??= bytes.IsEmpty ? null : time;
        foreach (var next in bytes)
        {
            _garbledCount += next is (>= 0x20 and < 0x7F) or 9 or 10 or 13 ? 0 : 1;
        }

        if (board is not null)
        {
            (_attemptStartTime, _firstByteTime, _garbledCount, _failureCount, _hasDetected) = (time, null, 0, 0, true);
        }
        else if (HasAttemptFailed(time))
        {
            StartNextAttempt(time);
        }

        return board;
    }

    // A board that was detected at this rate may fall silent, or print a banner, when it restarts.
    private bool HasAttemptFailed(double time) =>
        (_garbledCount > (_hasDetected ? MaxGarbledBytesAfterDetection : MaxGarbledBytes)
            && time - _attemptStartTime > MinAttemptSeconds)
        || (!_hasDetected && (time - _firstByteTime > MaxAttemptSeconds
            || (_firstByteTime is null && time - _attemptStartTime > SilentAttemptSeconds)));

    private void StartNextAttempt(double time)
    {
        _failureCount += _firstByteTime is null ? 0 : 1;

        // A board that is only switched off will most likely come back at its documented rate.
        var isAtDefault = CurrentSettings == _settingsToTry[0];
        _wasSilentAtDefault = isAtDefault ? _firstByteTime is null : _wasSilentAtDefault;
        var next = !isAtDefault && _wasSilentAtDefault ? _settingsToTry[0]
            : _settingsToTry[++_settingsIndex % _settingsToTry.Length];
        _detector = next == CurrentSettings ? _detector : new BoardDetector(_candidates);
        (CurrentSettings, _attemptStartTime, _firstByteTime, _garbledCount, _hasDetected) =
            (next, time, null, 0, false);
    }
}
