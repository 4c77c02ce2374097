namespace RigGateway.Device.Pacing;

/// <summary>
/// Computes the deadline of the valve's next edge. Each deadline derives from the previous deadline, not from the
/// actual write time, so latency does not accumulate. Times are nanoseconds on the monotonic clock.
/// </summary>
/// <param name="minDiastoleNs">The minimum time that the line stays low after an unplanned fall.</param>
internal sealed class BeatSchedule(long minDiastoleNs)
{
    /// <summary>A beat whose rise would be later than this is skipped.</summary>
    public const long MaxLatenessNs = 50_000_000;

    // Lead time, so that the first edge is timed as precisely as the others.
    private const long LeadNs = 5_000_000;

    private readonly Queue<BeatTiming> _planned = new(capacity: 64);
    private BeatTiming? _repeatedBeat;
    private long _beatStartNs;
    private long _earliestRiseNs;

    /// <summary>The next edge's deadline; null when stopped.</summary>
    public long? NextEdgeNs { get; private set; }

    public bool IsHigh { get; private set; }

    /// <summary>Whether a planned pause is in progress.</summary>
    public bool IsPaused { get; private set; }

    /// <summary>The current beat, even if it was skipped.</summary>
    public BeatTiming Beat { get; private set; }

    public long SkippedCount { get; private set; }

    /// <summary>Repeats a beat from the next one on, replacing any plan. The current beat is unchanged.</summary>
    public void RepeatBeat(BeatTiming beat, long now)
    {
        ClearPlan(now);
        _repeatedBeat = beat;
        NextEdgeNs ??= Math.Max(now + LeadNs, _earliestRiseNs);
    }

    /// <summary>Adds one beat to the plan. The pump stops when the plan is exhausted.</summary>
    public void PlanBeat(BeatTiming beat, long now)
    {
        _planned.Enqueue(beat);
        _repeatedBeat = null;
        NextEdgeNs ??= Math.Max(now + LeadNs, _earliestRiseNs);
    }

    /// <summary>Discards the planned beats that have not begun, and the remainder of a pause.</summary>
    public void ClearPlan(long now)
    {
        _planned.Clear();
        if (IsPaused)
        {
            (NextEdgeNs, IsPaused) = (Math.Max(now + LeadNs, _earliestRiseNs), false);
        }
    }

    /// <summary>Stops at once. The caller sets the line low.</summary>
    public void Stop(long now)
    {
        ClearPlan(now);
        if (IsHigh)
        {
            _earliestRiseNs = now + minDiastoleNs;
        }

        (NextEdgeNs, IsHigh, _repeatedBeat) = (null, false, null);
    }

    /// <summary>
    /// Advances past the deadline, which must be due. True if the line must be set to <see cref="IsHigh"/>.
    /// </summary>
    public bool AdvanceToNextEdge(long now)
    {
        var deadlineNs = NextEdgeNs!.Value;
        if (IsHigh)
        {
            _earliestRiseNs = deadlineNs + minDiastoleNs;
            if (now - deadlineNs > MaxLatenessNs)
            {
                _earliestRiseNs = now + minDiastoleNs;
            }

            (NextEdgeNs, IsHigh) = (_beatStartNs + Beat.PeriodNs, false);
            return true;
        }

        if ((_planned.TryDequeue(out var next) ? next : _repeatedBeat) is not { } beat)
        {
            (NextEdgeNs, IsPaused) = (null, false);
            return false;
        }

        (Beat, _beatStartNs, IsPaused) = (beat, deadlineNs, beat.IsPause);
        if (IsPaused)
        {
            NextEdgeNs = deadlineNs + beat.PeriodNs;
            return false;
        }

        if (now - deadlineNs > MaxLatenessNs)
        {
            SkipBeat();
            return false;
        }

        // The 1 µs tolerance admits a diastole that is exactly on the limit but for a rounding error.
        if (deadlineNs + 1000 < _earliestRiseNs)
        {
            SkipBeat();
            return false;
        }

        (NextEdgeNs, IsHigh) = (deadlineNs + beat.SystoleNs, true);
        return true;
    }

    private void SkipBeat()
    {
        NextEdgeNs = _beatStartNs + Beat.PeriodNs;
        SkippedCount++;
    }
}
