using RigGateway.Device.Pacing;
using RigGateway.Files.Recordings;
using RigGateway.Models.Beats;
using RigGateway.Rig.Live;

namespace RigGateway.Rig.Protocols;

/// <summary>One element of a protocol: beats, a pause, or a segment that is decided at run time.</summary>
/// <param name="Seconds">The length that is known beforehand.</param>
internal abstract record ProtocolSegment(double Seconds, ProtocolPhase Phase)
{
    public MeasuredStep? Step { get; init; }

    /// <summary>Null if only the rule for an unattended pump bounds it.</summary>
    public virtual double? MaxSeconds => Seconds;
}

internal sealed record BeatSegment(Rhythm Rhythm, ProtocolPhase Phase) : ProtocolSegment(Rhythm.PeriodSeconds, Phase);

internal sealed record PauseSegment(double Seconds) : ProtocolSegment(Seconds, ProtocolPhase.Paused);

internal abstract record DynamicSegment(double Seconds, ProtocolPhase Phase) : ProtocolSegment(Seconds, Phase)
{
    /// <summary>Is called a few seconds before it begins, when its first beat is planned.</summary>
    /// <param name="previousRhythm">The beat that comes before it, if any.</param>
    /// <param name="previousRun">The last dynamic segment to have run, if any.</param>
    public abstract SegmentRun StartRun(Rhythm? previousRhythm, SegmentRun? previousRun);
}

internal class SegmentRun(Rhythm rhythm)
{
    public Rhythm Rhythm { get; protected set; } = rhythm;

    public bool IsFinished { get; protected set; }

    /// <summary>Whether it ended before the pressure had settled.</summary>
    public bool TimedOut { get; protected set; }

    /// <summary>Is called in every tick from its first beat on, with the time since then.</summary>
    public virtual void OnTick(double seconds)
    {
    }

    /// <summary>Receives every published message from its first beat on.</summary>
    public virtual void OnMessage(RigMessage message)
    {
    }

    public void EndRun() => IsFinished = true;
}

/// <summary>Beats until the command <c>continue</c>.</summary>
internal sealed record WaitSegment(Rhythm Rhythm, string Text) : DynamicSegment(0, ProtocolPhase.Waiting)
{
    public override double? MaxSeconds => null;

    /// <summary>Whether it keeps the rate at which a <c>hold mean=</c> ended.</summary>
    public bool KeepsRate { get; init; }

    public override SegmentRun StartRun(Rhythm? previousRhythm, SegmentRun? previousRun) =>
        new(KeepsRate ? previousRhythm! : Rhythm);
}

internal sealed record SettlingSegment(Rhythm Rhythm, double TimeoutSeconds) : DynamicSegment(0, ProtocolPhase.Settling)
{
    public override double? MaxSeconds => TimeoutSeconds;

    public override SegmentRun StartRun(Rhythm? previousRhythm, SegmentRun? previousRun) =>
        new SettlingRun(Rhythm, TimeoutSeconds);

    private sealed class SettlingRun(Rhythm rhythm, double timeoutSeconds) : SegmentRun(rhythm)
    {
        private const double WindowSeconds = 6, ToleranceMmHg = 0.4;
        private const int MinBeatCount = 6;

        private readonly List<double> _means = [];

        public override void OnTick(double seconds)
        {
            TimedOut |= !IsFinished && seconds >= timeoutSeconds;
            IsFinished |= TimedOut;
        }

        public override void OnMessage(RigMessage message)
        {
            if (message is BeatMessage beat)
            {
                // The first beat to be found is the last of the step before.
                _means.Add(beat.MeanMmHg);
                var window = Math.Max(MinBeatCount, (int)(WindowSeconds / Rhythm.PeriodSeconds));
                IsFinished |= _means.Count > window && Settling.IsSteady(_means[^window..], ToleranceMmHg);
            }
        }
    }
}
