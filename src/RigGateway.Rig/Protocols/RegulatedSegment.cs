using RigGateway.Device.Pacing;
using RigGateway.Files.Recordings;
using RigGateway.Rig.Pacing;

namespace RigGateway.Rig.Protocols;

/// <summary>The settling or the measuring of a <c>hold mean=</c>. One controller runs through both.</summary>
/// <param name="Rhythm">Its duty, and its first rate if no beat comes before it.</param>
/// <param name="UntilSteady">Whether it ends before <paramref name="TimeoutSeconds"/> once it is on target.</param>
internal sealed record RegulatedSegment(
    double TargetMmHg, Rhythm Rhythm, SafetyLimits Limits, ProtocolPhase Phase, double TimeoutSeconds,
    bool UntilSteady = false)
    : DynamicSegment(UntilSteady ? 0 : TimeoutSeconds, Phase)
{
    public override double? MaxSeconds => TimeoutSeconds;

    public override SegmentRun StartRun(Rhythm? previousRhythm, SegmentRun? previousRun) => new RegulatedRun(
        this,
        previousRun is RegulatedRun settling && settling.Segment.Step == Step
            ? settling.Regulator
            : new PressureRegulator(
                TargetMmHg, Rhythm.CreateNearest((previousRhythm ?? Rhythm).Bpm, Rhythm, Limits), Limits));

    internal sealed class RegulatedRun(RegulatedSegment segment, PressureRegulator regulator)
        : SegmentRun(regulator.Rhythm)
    {
        public RegulatedSegment Segment => segment;

        public PressureRegulator Regulator => regulator;

        public override void OnTick(double seconds)
        {
            var isSteady = segment.UntilSteady && regulator.IsSettled;
            (Rhythm, IsFinished) = (regulator.Rhythm, isSteady || seconds >= segment.TimeoutSeconds);
            TimedOut = IsFinished && segment.UntilSteady && !isSteady;
        }
    }
}
