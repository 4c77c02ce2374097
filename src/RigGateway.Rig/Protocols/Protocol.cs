using RigGateway.Device.Pacing;

namespace RigGateway.Rig.Protocols;

internal enum CueKind
{
    /// <summary>A step of beats begins.</summary>
    Step,
    Prompt,
    Mark,
    Record,
    RecordStop,
}

/// <param name="Beat">The beat, counted from 0, at whose start it happens; one past the last for the end.</param>
/// <param name="Seconds">The same moment, from the protocol's start.</param>
internal sealed record Cue(int Beat, double Seconds, int Line, CueKind Kind, Message Text)
{
    /// <summary>The same moment, as an index into the protocol's segments.</summary>
    internal int SegmentIndex { get; init; }
}

/// <summary>A protocol expanded to beats. Every beat is within the safety limits, and there is at least one.</summary>
internal sealed record Protocol(
    Message? Name, Message? About, IReadOnlyList<ProtocolSegment> Segments, IReadOnlyList<Cue> Cues)
{
    /// <summary>The beats that are known beforehand.</summary>
    public IReadOnlyList<Rhythm> Beats { get; } = [.. Segments.OfType<BeatSegment>().Select(beat => beat.Rhythm)];

    /// <summary>Without the time spent in a <c>wait</c> or a <c>settle=steady</c>.</summary>
    public double Seconds { get; } = Math.Round(Segments.Sum(segment => segment.Seconds), 3);

    /// <summary>Null if it has a <c>wait</c>.</summary>
    public double? MaxSeconds { get; } = Segments.Any(segment => segment.MaxSeconds is null)
        ? null
        : Math.Round(Segments.Sum(segment => segment.MaxSeconds!.Value), 3);

    /// <summary>What <c>pacing</c> shows during a pause with which it begins.</summary>
    public required Rhythm FirstRhythm { get; init; }

    /// <summary>A warning about an ambiguous value in a stored file.</summary>
    public Message? Warning { get; init; }
}
