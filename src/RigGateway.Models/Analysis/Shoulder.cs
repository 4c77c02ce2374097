using RigGateway.Models.Signals;

namespace RigGateway.Models.Analysis;

/// <summary>
/// Augmentation from pressure alone. The inflection of the upstroke, where the rise slows and then picks up again,
/// approximates the moment of peak flow.
/// </summary>
public sealed record Shoulder
{
    private const double SmoothingSeconds = 0.02;

    // The rise must pick up by this fraction of the steepest one, or it could be noise.
    private const double MinReboundFraction = 0.02;

    internal Shoulder(double time, double pressureMmHg, double augmentationMmHg, double aix) =>
        (Time, PressureMmHg, AugmentationMmHg, Aix) = (time, pressureMmHg, augmentationMmHg, aix);

    /// <summary>The seconds from the foot to the inflection.</summary>
    public double Time { get; }

    /// <summary>The pressure there, Pi.</summary>
    public double PressureMmHg { get; }

    /// <summary>Ps − Pi.</summary>
    public double AugmentationMmHg { get; }

    /// <summary>(Ps − Pi)/(Ps − Pd).</summary>
    public double Aix { get; }

    internal static Shoulder? FromBeat(AveragedBeat beat)
    {
        var (pressure, peak) = (beat.PressureMmHg, beat.PressureMmHg.FindMaxIndex());
        double[] slopes = [.. Enumerable.Range(0, peak + 1).Select(i => GetSmoothedSlope(beat, i))];
        var i = slopes.FindMaxIndex();
        var minRebound = MinReboundFraction * slopes[i];
        for (var slowest = i; i <= peak; i++)
        {
            slowest = slopes[i] < slopes[slowest] ? i : slowest;
            if (slopes[i] - slopes[slowest] > minRebound)
            {
                var augmentation = pressure[peak] - pressure[slowest];
                return new Shoulder(
                    slowest * beat.Interval, pressure[slowest], augmentation, augmentation / pressure.GetRange());
            }
        }

        return null;
    }

    /// <summary>In arbitrary units, by the derivative of a Gaussian.</summary>
    private static double GetSmoothedSlope(AveragedBeat beat, int point)
    {
        var (count, width) = (beat.PressureMmHg.Count, SmoothingSeconds / beat.Interval);
        var radius = Math.Min(count, (int)(4 * width));
        return Enumerable.Range(-radius, 2 * radius + 1)
            .Sum(k => k * Math.Exp(-k * k / (2 * width * width)) * beat.PressureMmHg[(point + k + count) % count]);
    }
}
