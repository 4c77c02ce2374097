namespace RigGateway.Device.Pressure;

internal sealed record Calibration(double OffsetMmHg, double Gain)
{
    public const double MinGain = 0.8, MaxGain = 1.25, MaxOffsetMmHg = 150;

    public static Calibration None { get; } = new(0, 1);

    public bool IsPlausible => Gain is >= MinGain and <= MaxGain && Math.Abs(OffsetMmHg) <= MaxOffsetMmHg;

    /// <summary>The line through two pairs of a reading and its true pressure.</summary>
    public static Calibration FromPoints((double Raw, double True) first, (double Raw, double True) second) =>
        new Calibration(0, (second.True - first.True) / (second.Raw - first.Raw)).WithZero(first.Raw, first.True);

    public double CorrectPressure(double rawMmHg) => Gain * rawMmHg + OffsetMmHg;

    /// <summary>The same gain, with the offset at which this reading gives this pressure.</summary>
    public Calibration WithZero(double rawMmHg, double trueMmHg) =>
        this with { OffsetMmHg = trueMmHg - Gain * rawMmHg };
}
