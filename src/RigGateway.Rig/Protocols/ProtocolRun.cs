using RigGateway.Device.Pacing;
using RigGateway.Files.Recordings;

namespace RigGateway.Rig.Protocols;

internal sealed class ProtocolRun(Protocol protocol, Pump pump, double lookaheadSeconds)
{
    /// <summary>The beats that are queued in the pacer and have not begun.</summary>
    private readonly Queue<PlannedBeat> _planned = [];

    /// <summary>Whether its first beat must wait for the end of another's.</summary>
    private readonly bool _replacesRunningRhythm = pump.Rhythm is not null;

    /// <summary>The segment to plan next. A dynamic one remains so until it ends.</summary>
    private int _nextIndex;
    private SegmentRun? _dynamicRun;
    private SegmentRun? _previousRun;
    private Rhythm? _lastPlanned;
    private MeasuredStep? _timedOut;
    private bool _hasStarted;

    /// <summary>The current segment, when it began, and when its current beat or pause ends.</summary>
    private (int Index, double Since, double Until) _current = (-1, 0, double.PositiveInfinity);
    private double _completedSeconds;
    private int _emittedCueCount;

    public Protocol Protocol => protocol;

    public ProtocolSegment Segment => protocol.Segments[Math.Max(0, _current.Index)];

    public MeasuredStep? Measured =>
        (_current.Index >= 0 || !_replacesRunningRhythm)
            && Segment is { Phase: ProtocolPhase.Measuring, Step: { } step }
            ? step with { TimedOut = step == _timedOut }
            : null;

    /// <summary>The current dynamic segment's run, until it ends.</summary>
    public SegmentRun? ActiveRun =>
        _current.Index == _nextIndex && _dynamicRun is { IsFinished: false } ? _dynamicRun : null;

    /// <summary>From the protocol's start to that of the current beat, as <see cref="Protocol.Seconds"/>.</summary>
    public double Seconds { get; private set; }

    public bool IsFinished { get; private set; }

    /// <summary>During a pause, the time to the next beat; null otherwise, or if no beat follows.</summary>
    public double? GetSecondsToNextBeat(double now)
    {
        var later = protocol.Segments.Skip(Math.Max(0, _current.Index) + 1);
        return Segment is PauseSegment pause && later.Any(segment => segment is not PauseSegment)
            ? Math.Clamp(_current.Until - now, 0, pause.Seconds)
                + later.TakeWhile(segment => segment is PauseSegment).Sum(segment => segment.Seconds)
            : null;
    }

    /// <summary>Plans further beats, and returns the cues that are due.</summary>
    public List<Cue> AdvanceTo(double now)
    {
        while (_planned.TryPeek(out var first) && first.Number <= pump.PlanProgress.Number)
        {
            OnBeatStarted(_planned.Dequeue(), now);
        }

        if (_dynamicRun is not null && _current.Index == _nextIndex)
        {
            UpdateDynamicRun(_dynamicRun, now);
        }

        // A pump that a rule has stopped in this tick must not be started again.
        while (_nextIndex < protocol.Segments.Count && _planned.Sum(beatPlan => beatPlan.Seconds) < lookaheadSeconds
            && (!_hasStarted || pump.Rhythm is not null))
        {
            PlanNextBeat(now);
        }

        IsFinished = _nextIndex == protocol.Segments.Count && _planned.Count == 0 && now >= _current.Until;
        Seconds = IsFinished ? protocol.Seconds : Seconds;
        List<Cue> due =
            [.. protocol.Cues.Skip(_emittedCueCount).TakeWhile(
                cue => IsFinished || cue.SegmentIndex <= Math.Max(0, _current.Index))];
        _emittedCueCount += due.Count;
        return due;
    }

    private void OnBeatStarted(PlannedBeat planned, double now)
    {
        if (planned.Rhythm is { } beat)
        {
            pump.OnBeatStarted(beat, now);
        }
        else
        {
            pump.OnPauseStarted(now);
        }

        var time = pump.PlanProgress.Time;
        if (planned.Index != _current.Index)
        {
            _completedSeconds += _current.Index < 0 ? 0 : Segment.Seconds;
            _current.Since = time;
        }

        (_current.Index, _current.Until) = (planned.Index, time + planned.Seconds);
        Seconds = Math.Round(_completedSeconds + Math.Min(time - _current.Since, Segment.Seconds), 3);
    }

    /// <summary>Cancels the beats planned for a dynamic segment, once its rhythm has changed.</summary>
    private void UpdateDynamicRun(SegmentRun dynamicRun, double now)
    {
        dynamicRun.OnTick(now - _current.Since);
        if (dynamicRun.IsFinished || dynamicRun.Rhythm != _lastPlanned)
        {
            pump.ClearPlan();
            _planned.Clear();
        }

        if (dynamicRun.IsFinished)
        {
            (_dynamicRun, _previousRun, _timedOut) = (null, dynamicRun, dynamicRun.TimedOut ? Segment.Step : _timedOut);
            _nextIndex++;
        }
    }

    private void PlanNextBeat(double now)
    {
        var segment = protocol.Segments[_nextIndex];
        var beat = segment is DynamicSegment dynamicRun
            ? (_dynamicRun ??= dynamicRun.StartRun(_lastPlanned, _previousRun)).Rhythm
            : (segment as BeatSegment)?.Rhythm;
        _ = beat is null ? pump.PlanPause(segment.Seconds, protocol.FirstRhythm, now) : pump.PlanBeat(beat, now);
        _planned.Enqueue(
            new PlannedBeat(pump.PlannedBeatCount, _nextIndex, beat, beat?.PeriodSeconds ?? segment.Seconds));
        (_lastPlanned, _hasStarted) = (beat ?? _lastPlanned, true);
        _nextIndex += segment is DynamicSegment ? 0 : 1;
    }

    /// <param name="Number">As the pacer reports it.</param>
    /// <param name="Index">The index of its segment.</param>
    /// <param name="Rhythm">Null for a pause.</param>
    private readonly record struct PlannedBeat(long Number, int Index, Rhythm? Rhythm, double Seconds);
}
