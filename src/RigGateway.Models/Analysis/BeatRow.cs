using RigGateway.Models.Beats;

namespace RigGateway.Models.Analysis;

/// <summary>One row of the beat table: a <see cref="Beat"/> and its stroke volume. Times are in seconds.</summary>
public sealed record BeatRow
{
    private readonly Beat _beat;

    internal BeatRow(Beat beat, double? strokeMl) => (_beat, StrokeMl) = (beat, strokeMl);

    /// <inheritdoc cref="Beat.Onset"/>
    public double Onset => _beat.Onset;

    /// <inheritdoc cref="Beat.Period"/>
    public double Period => _beat.Period;

    /// <inheritdoc cref="Beat.SystolicMmHg"/>
    public double SystolicMmHg => _beat.SystolicMmHg;

    /// <inheritdoc cref="Beat.DiastolicMmHg"/>
    public double DiastolicMmHg => _beat.DiastolicMmHg;

    /// <inheritdoc cref="Beat.MeanMmHg"/>
    public double MeanMmHg => _beat.MeanMmHg;

    /// <inheritdoc cref="Beat.PulseMmHg"/>
    public double PulseMmHg => _beat.PulseMmHg;

    /// <inheritdoc cref="Beat.MaxSlopeMmHgPerS"/>
    public double MaxSlopeMmHgPerS => _beat.MaxSlopeMmHgPerS;

    /// <inheritdoc cref="Beat.PeakTime"/>
    public double PeakTime => _beat.PeakTime;

    /// <inheritdoc cref="Beat.NotchTime"/>
    public double? NotchTime => _beat.NotchTime;

    /// <inheritdoc cref="Beat.NotchMmHg"/>
    public double? NotchMmHg => _beat.NotchMmHg;

    /// <inheritdoc cref="Beat.EjectionTime"/>
    public double? EjectionTime => _beat.EjectionTime;

    /// <summary>The volume that passed the probe, if there is a flow beside the whole beat.</summary>
    public double? StrokeMl { get; }

    /// <inheritdoc cref="Beat.Usable"/>
    public bool Usable => _beat.Usable;

    internal Beat Beat => _beat;
}
