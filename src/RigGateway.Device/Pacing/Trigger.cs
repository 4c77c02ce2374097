using RigGateway.Device.Valve;

namespace RigGateway.Device.Pacing;

/// <summary>The trigger's pulse timing. The default value disables it.</summary>
/// <param name="Phase">From 0 to 1 of the beat, from the start of systole.</param>
/// <param name="Every">The number of beats per pulse.</param>
internal readonly record struct TriggerTiming(double Phase, long WidthNs, int Every)
{
    public const long MaxWidthNs = 100_000_000;

    public bool IsOn => Every > 0 && Phase is >= 0 and <= 1 && WidthNs is > 0 and <= MaxWidthNs;
}

/// <summary>
/// The trigger's line, and when it must next rise or fall. A pulse's deadline follows from its own beat's deadline and
/// period, so it keeps its phase in any rhythm. Times are nanoseconds on the monotonic clock.
/// </summary>
internal sealed class Trigger(IValveLine line, TimeProvider time)
{
    /// <summary>An edge due this soon before the valve's is deferred until after it, as a write takes time.</summary>
    public const long ValvePriorityNs = 200_000;

    // A pulse at the very end of a beat is still to come when the next beat begins.
    private readonly Queue<long> _riseDeadlinesNs = new(capacity: 4);
    private long _fallNs;
    private long _beatCount;
    private bool _isLowConfirmed;

    public TriggerTiming Timing { get; private set; }

    /// <summary>Whether the last write that succeeded set the line high.</summary>
    public bool IsHigh { get; private set; }

    /// <summary>Whether the line's level is unknown, until it has been set low.</summary>
    public bool HasFailed { get; private set; }

    private long? Deadline => IsHigh && !HasFailed ? _fallNs : _riseDeadlinesNs.TryPeek(out var rise) ? rise : null;

    /// <summary>Applies from the next beat. A pulse in progress keeps its width.</summary>
    public void SetTiming(TriggerTiming timing)
    {
        (Timing, _beatCount) = (timing, 0);
        _riseDeadlinesNs.Clear();
    }

    public void OnBeatStarted(long start, long periodNs)
    {
        if (Timing.IsOn && _beatCount++ % Timing.Every == 0)
        {
            _riseDeadlinesNs.Enqueue(start + (long)(Timing.Phase * periodNs));
        }
    }

    /// <summary>The next edge's deadline; null if there is none, or if the valve's edge comes first.</summary>
    public long? GetNextEdgeNs(long valveDeadlineNs)
    {
        if (valveDeadlineNs - Math.Max(Deadline ?? 0, RigClock.GetNanoseconds(time)) < ValvePriorityNs)
        {
            return null;
        }

        return Deadline;
    }

    /// <summary>Writes the edge that is due, if any, and returns its write time and latency.</summary>
    public (long TimeNs, long LateNs)? WriteDueEdge(long valveDeadlineNs)
    {
        var now = RigClock.GetNanoseconds(time);
        if (GetNextEdgeNs(valveDeadlineNs) is not { } deadlineNs || now < deadlineNs)
        {
            return null;
        }

        if (!IsHigh)
        {
            _riseDeadlinesNs.Dequeue();
            if (now - deadlineNs > BeatSchedule.MaxLatenessNs || deadlineNs < _fallNs)
            {
                return null;
            }
        }

        if (!TrySetLevel(!IsHigh))
        {
            HasFailed = true;
            return null;
        }

        // From the write, so that a late pulse is no shorter.
        var written = RigClock.GetNanoseconds(time);
        _fallNs = IsHigh ? written + Timing.WidthNs : written;
        return (written, written - deadlineNs);
    }

    /// <summary>Discards the pending pulses, and sets the line low unless that is already confirmed.</summary>
    public void Stop()
    {
        SetTiming(Timing);
        if (!_isLowConfirmed && TrySetLevel(false))
        {
            HasFailed = false;
        }
    }

    private bool TrySetLevel(bool high)
    {
        var written = false;
        try
        {
            written = line.SetLevel(high);
        }
        catch (IOException)
        {
            HasFailed = true;
        }

        (IsHigh, _isLowConfirmed) = (written ? high : IsHigh, written && !high);
        return written;
    }
}
