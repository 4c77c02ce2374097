using RigGateway.Device.Pacing;
using RigGateway.Models.Control;
using RigGateway.Rig.Live;

namespace RigGateway.Rig.Pacing;

/// <summary>A <see cref="PressureController"/> inside the safety limits, at the duty with which it starts.</summary>
internal sealed class PressureRegulator(double targetMmHg, Rhythm start, SafetyLimits limits)
{
    // Fractions of the pressure limit. The mean's allows for the pulse.
    private const double MaxMeanRatio = 0.75, MaxSystolicRatio = 0.95;
    private const double MinTargetMmHg = 10;

    private readonly PressureController _controller = new(
        targetMmHg, start.Bpm,
        (Rhythm.CreateNearest(0, start, limits).Bpm, Rhythm.CreateNearest(1000, start, limits).Bpm),
        MaxSystolicRatio * limits.MaxPressureMmHg);

    public double TargetMmHg => targetMmHg;

    public Rhythm Rhythm => Rhythm.CreateNearest(_controller.Bpm, start, limits);

    public HoldLimit? Limit => _controller.Limit;

    public bool IsSettled => _controller.IsSettled;

    /// <summary>Why the target is unreachable, and what to adjust; null if it is reachable.</summary>
    public Message? Advice => Limit switch
    {
        HoldLimit.Fastest => HealthMessages.LimitedFastest,
        HoldLimit.Slowest => HealthMessages.LimitedSlowest,
        HoldLimit.Filling => HealthMessages.LimitedFilling,
        HoldLimit.Systolic => HealthMessages.LimitedSystolic,
        HoldLimit.NoPulse => HealthMessages.LimitedNoPulse,
        _ => null,
    };

    /// <exception cref="ValidationException">It is no number, or too near the pressure limit.</exception>
    public static double ParseTarget(InputValue value, SafetyLimits limits) => value.GetNumber(
        MinTargetMmHg, Math.Floor(MaxMeanRatio * limits.MaxPressureMmHg), "mmHg",
        advice: PacingMessages.TargetMargin(limits.MaxPressureMmHg));

    public void OnTick(double now) => _controller.CheckPulseTimeout(now);

    public void AddBeat(BeatMessage beat, double now) =>
        _controller.AddBeat(now, beat.Bpm, beat.SystolicMmHg, beat.DiastolicMmHg, beat.MeanMmHg);
}
