using RigGateway.Device.Pacing;
using RigGateway.Files.Recordings;
using RigGateway.Models.Beats;
using RigGateway.Rig.Pacing;

namespace RigGateway.Rig.Protocols;

/// <summary>
/// Converts steps to segments, each validated against the safety limits, and to the cues between them.
/// </summary>
internal sealed class ProtocolBuilder(SafetyLimits limits)
{
    public const int MaxBeats = 20_000, MaxCues = 2000;
    public const double MaxPauseSeconds = 60;
    private const double MaxSettleSeconds = 3600, DefaultSettleTimeoutSeconds = 60;

    private readonly List<ProtocolSegment> _segments = [];
    private readonly List<Cue> _cues = [];
    private Rhythm? _firstRhythm;
    private int _beatCount;
    private int _measuredStepCount;
    private double _seconds;
    private double _maxSeconds;

    /// <summary>The last rate and duty that a step named. A step that omits one inherits it.</summary>
    private (double Bpm, double Duty) _last = (60, 0.4);

    /// <summary>The last beat of a list of intervals, until a step names a rhythm.</summary>
    private Rhythm? _lastInterval;

    public Protocol BuildProtocol(string? name, string? about) => _firstRhythm is not null
        ? new Protocol(name, about, _segments, _cues) { FirstRhythm = _firstRhythm }
        : throw new ValidationException("no-beats", ProtocolMessages.NoBeats);

    public void AddCue(int line, CueKind kind, Message text) => _cues.Add(_cues.Count < MaxCues
        ? new Cue(_beatCount, Math.Round(_seconds, 3), line, kind, text) { SegmentIndex = _segments.Count }
        : throw new ValidationException("too-many-steps", ProtocolMessages.TooManySteps(MaxCues)));

    /// <param name="keyword"><c>hold</c>, <c>ramp</c>, <c>sinus</c>, <c>irregular</c> or <c>premature</c>.</param>
    /// <param name="sweptName">In a sweep, the name of its first list. The step is then marked with its
    /// conditions.</param>
    public void AddStep(int line, string keyword, InputValues values, string? sweptName = null)
    {
        var from = _last;
        var (bpm, duty) = _last =
            (values["bpm"]?.GetNumber(0, 1000) ?? from.Bpm, values["duty"]?.GetNumber(0, 1) ?? from.Duty);
        var (seconds, beats) = (values["seconds"]?.GetNumber(0.1, 86_400), values["beats"]?.GetInt32(1, MaxBeats));
        if (keyword == "hold" && values["mean"] is { } mean)
        {
            AddRegulatedStep(line, mean, values, sweptName);
            return;
        }

        var next = keyword switch
        {
            "ramp" => (count, elapsed) => InterpolateRamp(elapsed / seconds ?? (count + 1.0) / beats!.Value),
            "sinus" => Rhythms.CreateSinus(
                bpm, duty, values["swing"]?.GetNumber(0, 60) ?? 8, values["breath"]?.GetNumber(1, 60) ?? 5),
            "irregular" => Rhythms.CreateIrregular(
                bpm, duty, values["spread"]?.GetNumber(0, 0.4) ?? 0.18, values["seed"]?.GetInt32(0, int.MaxValue) ?? 1),
            "premature" => Rhythms.CreatePremature(
                bpm, duty, values["every"]?.GetInt32(2, 1000) ?? 5, values["early"]?.GetNumber(0.3, 0.95) ?? 0.65),
            _ => (_, _) => (bpm, duty),
        };
        var settle = keyword == "ramp" ? default : ParseSettling(values);
        values.ThrowIfUnknownFields();
        if (seconds is null == beats is null)
        {
            var stepKeyword = sweptName is null ? keyword : "sweep";
            throw new ValidationException("no-length", ProtocolMessages.NoLength(stepKeyword));
        }

        // A ramp never reaches its end value, which must still be safe.
        var rhythm = CreateRhythm(bpm, duty);
        var step = keyword == "ramp" ? null : new MeasuredStep(++_measuredStepCount, bpm, duty) { Swept = sweptName };
        if (sweptName is not null)
        {
            AddCue(line, CueKind.Mark, step!.Label);
        }

        if (settle.Steady)
        {
            AddSegment(new SettlingSegment(rhythm, settle.Seconds) { Step = step });
        }

        var (beatCount, start) = (0, _seconds);
        AddBeats(ProtocolPhase.Settling, settle.Steady ? 0 : settle.Seconds, null);
        AddBeats(step is null ? ProtocolPhase.Pacing : ProtocolPhase.Measuring, seconds, beats);
        _lastInterval = null;

        void AddBeats(ProtocolPhase phase, double? length, int? count)
        {
            for (var (first, since) = (beatCount, _seconds);
                count is null ? _seconds - since < length - 1e-6 : beatCount - first < count;
                beatCount++)
            {
                var beat = next(beatCount, _seconds - start);
                var validated = CreateRhythm(beat.Bpm, beat.Duty, ProtocolMessages.InBeat(beatCount + 1));
                AddSegment(new BeatSegment(validated, phase) { Step = step });
            }
        }

        (double, double) InterpolateRamp(double fraction) =>
            (double.Lerp(from.Bpm, bpm, fraction), double.Lerp(from.Duty, duty, fraction));
    }

    /// <param name="interval">In seconds, or in milliseconds if it is over 20.</param>
    public void AddInterval(double interval, double? duty)
    {
        _last.Duty = duty ?? _last.Duty;
        _lastInterval = CreateRhythm(
            60 / (interval > 20 ? interval / 1000 : interval), _last.Duty, ProtocolMessages.ForInterval(interval));
        AddSegment(new BeatSegment(_lastInterval, ProtocolPhase.Pacing));
    }

    public void AddWait(
        string text) => AddSegment(new WaitSegment(_lastInterval ?? CreateRhythm(_last.Bpm, _last.Duty), text)
        {
            KeepsRate = _segments.FindLast(segment => segment is not (PauseSegment or WaitSegment)) is RegulatedSegment,
        });

    public void AddPause(InputValues values)
    {
        var inputSeconds = values["seconds"]?.GetNumber(0.1, MaxPauseSeconds);
        values.ThrowIfUnknownFields();
        var seconds = inputSeconds ?? throw new ValidationException("no-length", ProtocolMessages.PauseNeedsLength);

        // After a long pause the pump appears stopped, and must not restart automatically.
        if (seconds + _segments.AsEnumerable().Reverse().TakeWhile(segment => segment is PauseSegment).Sum(
            segment => segment.Seconds)
            > MaxPauseSeconds + 1e-6)
        {
            throw new ValidationException("pause-too-long", ProtocolMessages.PauseTooLong(MaxPauseSeconds));
        }

        AddSegment(new PauseSegment(seconds));
    }

    /// <returns>For <c>steady</c>, the seconds are the timeout.</returns>
    private static (bool Steady, double Seconds) ParseSettling(InputValues values) =>
        (values["settle"], values["settle_max"]) switch
        {
            ({ } keyword, var timeout) when keyword.Text.Equals("steady", StringComparison.OrdinalIgnoreCase) =>
                (true, timeout?.GetNumber(1, MaxSettleSeconds) ?? DefaultSettleTimeoutSeconds),
            (_, { } timeout) => throw timeout.CreateError("needs-steady", ProtocolMessages.NeedsSteady),
            (var seconds, _) =>
                (false, seconds?.GetNumber(0, MaxSettleSeconds, advice: ProtocolMessages.MayBeSteady) ?? 0),
        };

    private void AddRegulatedStep(int line, InputValue mean, InputValues values, string? sweptName)
    {
        var target = PressureRegulator.ParseTarget(mean, limits);
        var (seconds, settle) = (values["seconds"]?.GetNumber(0.1, 86_400), ParseSettling(values));
        values.ThrowIfUnknownFields();
        if ((values["bpm"] ?? values["beats"]) is { } other)
        {
            throw other.CreateError("mean-and-rate", ProtocolMessages.MeanAndRate(other.Name));
        }

        var length = seconds ?? throw new ValidationException("no-length", ProtocolMessages.MeanNeedsLength);
        var rhythm = CreateRhythm(_last.Bpm, _last.Duty);
        var step = new MeasuredStep(++_measuredStepCount, null, _last.Duty) { TargetMmHg = target, Swept = sweptName };
        if (sweptName is not null)
        {
            AddCue(line, CueKind.Mark, step.Label);
        }

        if (settle.Seconds > 0)
        {
            AddSegment(new RegulatedSegment(
                target, rhythm, limits, ProtocolPhase.Settling, settle.Seconds, settle.Steady)
            { Step = step });
        }

        AddSegment(new RegulatedSegment(target, rhythm, limits, ProtocolPhase.Measuring, length) { Step = step });
        _lastInterval = null;
    }

    private Rhythm CreateRhythm(double bpm, double duty, Message? location = null)
    {
        if (!Rhythm.TryCreate(Math.Round(bpm, 9), Math.Round(duty, 9), limits, out var rhythm, out var error))
        {
            throw new ValidationException(error with { Message = Message.Join("", location, error.Message) });
        }

        _firstRhythm ??= rhythm;
        return rhythm;
    }

    private void AddSegment(ProtocolSegment segment)
    {
        _segments.Add(segment);
        _beatCount += segment is BeatSegment ? 1 : 0;
        _seconds += segment.Seconds;
        _maxSeconds += segment.MaxSeconds ?? 0;
        if (_beatCount > MaxBeats || _maxSeconds > limits.UnattendedSeconds)
        {
            throw new ValidationException(
                "protocol-too-long", ProtocolMessages.TooLong(MaxBeats, limits.UnattendedSeconds));
        }
    }
}
