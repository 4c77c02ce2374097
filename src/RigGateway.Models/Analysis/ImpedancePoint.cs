using System.Numerics;
using RigGateway.Models.Signals;
using RigGateway.Models.Windkessels;

namespace RigGateway.Models.Analysis;

/// <summary>The input impedance at one frequency.</summary>
/// <param name="Modulus">In mmHg·s/mL.</param>
/// <param name="PhaseDeg">Negative where the flow leads the pressure.</param>
public sealed record ImpedancePoint(double FrequencyHz, double Modulus, double PhaseDeg)
{
    // A harmonic of the flow counts if it stands this far above the noise, and is this fraction of the largest.
    private const double MinSignalToNoise = 3;
    private const double MinMagnitudeFraction = 0.01;

    internal Complex Value => Complex.FromPolarCoordinates(Modulus, double.DegreesToRadians(PhaseDeg));

    internal static ImpedancePoint Create(double frequencyHz, Complex value) =>
        new(frequencyHz, value.Magnitude, double.RadiansToDegrees(value.Phase));

    internal static ImpedancePoint Create(Windkessel model, double frequencyHz) =>
        Create(frequencyHz, model.GetImpedance(frequencyHz));

    /// <summary>P/Q at zero frequency, and at each harmonic that the sampling and the flow's noise allow.</summary>
    /// <param name="rateHz">The rate of the slower signal.</param>
    internal static List<ImpedancePoint> ComputeSpectrum(AveragedBeat beat, double floorMmHg, double rateHz)
    {
        var (pressure, flow) = (Harmonics.FromPeriod(beat.PressureMmHg), Harmonics.FromPeriod(beat.Flow));
        pressure[0] -= floorMmHg;

        // The upper half of what the probe can show holds only its noise.
        var sampled = Math.Min(flow.Length, (int)(rateHz * beat.Period / 2) + 1);
        var noise = flow[(sampled / 2)..sampled].GetMedian(harmonic => harmonic.Magnitude) ?? 0;
        var minMagnitude =
            Math.Max(MinSignalToNoise * noise, MinMagnitudeFraction * flow[1..].Max(harmonic => harmonic.Magnitude));
        return
        [
            .. Enumerable.Range(0, Math.Min(Harmonics.MaxOrder + 1, sampled))
                .Where(order => order == 0 || flow[order].Magnitude > minMagnitude)
                .Select(order => Create(order / beat.Period, pressure[order] / flow[order])),
        ];
    }
}
