namespace RigGateway.Models.Beats;

/// <summary>One pulse of pressure, from its foot to the next one. Times are in seconds.</summary>
public sealed record Beat
{
    internal Beat(double onset, double period, double systolicMmHg, double diastolicMmHg, double meanMmHg) =>
        (Onset, Period, SystolicMmHg, DiastolicMmHg, MeanMmHg) = (onset, period, systolicMmHg, diastolicMmHg, meanMmHg);

    /// <summary>The time of the foot, where the upstroke's tangent meets the lowest pressure before it.</summary>
    public double Onset { get; internal init; }

    /// <summary>The time to the next foot.</summary>
    public double Period { get; internal init; }

    /// <summary>The highest pressure.</summary>
    public double SystolicMmHg { get; }

    /// <summary>The lowest pressure at the foot.</summary>
    public double DiastolicMmHg { get; }

    /// <summary>The mean over time.</summary>
    public double MeanMmHg { get; }

    /// <summary>The time of the highest pressure.</summary>
    public double PeakTime { get; internal init; }

    /// <summary>The largest dP/dt, taken over 20 ms or two sample intervals, whichever is longer.</summary>
    public double MaxSlopeMmHgPerS { get; internal init; }

    /// <summary>The time of the dicrotic notch, if the beat has one.</summary>
    public double? NotchTime { get; internal init; }

    /// <summary>The pressure at the dicrotic notch, if the beat has one.</summary>
    public double? NotchMmHg { get; internal init; }

    /// <summary>False for a flush, a clipped beat, a calibration step or a jump of the baseline.</summary>
    public bool Usable { get; internal init; } = true;

    /// <summary>Whether it holds a second pulse in diastole. See <see cref="DiastolicAugmentation"/>.</summary>
    internal bool IsAugmented { get; init; }

    /// <summary>The time of the next foot.</summary>
    public double End => Onset + Period;

    /// <summary>The rate that this beat's period gives.</summary>
    public double Bpm => 60 / Period;

    /// <summary>Systolic less diastolic pressure.</summary>
    public double PulseMmHg => SystolicMmHg - DiastolicMmHg;

    /// <summary>The time from the foot to the notch, if the beat has one.</summary>
    public double? EjectionTime => NotchTime - Onset;
}
