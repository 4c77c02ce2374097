using MathNet.Numerics;
using RigGateway.Models.Signals;
using RigGateway.Models.Windkessels;

namespace RigGateway.Models.Analysis;

/// <summary>
/// The averaged beat as a forward wave Pf = (P + Q·Zc)/2 and a reflected one Pr = (P − Q·Zc)/2, means included, with
/// Bhavsar's indices (2012). Pi is the pressure at peak flow.
/// </summary>
public sealed record WaveSeparation
{
    private const int MinHarmonicCount = 2;

    internal WaveSeparation()
    {
    }

    /// <summary>The characteristic impedance that was used, in mmHg·s/mL.</summary>
    public double Zc { get; internal init; }

    /// <summary>Zc as the mean modulus of harmonics 3 to 10.</summary>
    public double? ZcHarmonics { get; internal init; }

    /// <summary>Zc as the slope of P on Q over the first 60 ms.</summary>
    public double? ZcSlope { get; internal init; }

    /// <summary>(Ps − Pi)/(Ps − Pd).</summary>
    public double? Aix1 { get; internal init; }

    /// <summary>Peak Pr over peak Pf.</summary>
    public double Aix2 { get; internal init; }

    /// <summary>Pr at the peak of Pf, over that peak.</summary>
    public double Aix3 { get; internal init; }

    /// <summary>Pr/Pf at the time of Ps.</summary>
    public double Aix4 { get; internal init; }

    /// <summary>(Ps − Pi)/Pi.</summary>
    public double? Aix5 { get; internal init; }

    /// <summary>The range of Pr over the range of Pf.</summary>
    public double ReflectionMagnitude { get; internal init; }

    /// <summary>Pf at each point of the averaged beat.</summary>
    public IReadOnlyList<double> ForwardMmHg { get; internal init; } = [];

    /// <summary>Pr at each point of the averaged beat.</summary>
    public IReadOnlyList<double> ReflectedMmHg { get; internal init; } = [];

    /// <summary>Null if the chosen rule gives no Zc.</summary>
    /// <param name="hasEarlySystole">Whether the signals are sampled fast enough to show it.</param>
    internal static WaveSeparation? FromBeat(
        AveragedBeat beat, IReadOnlyList<ImpedancePoint> spectrum, AnalysisOptions options, bool hasEarlySystole)
    {
        var high = spectrum.Where(point => Math.Round(point.FrequencyHz * beat.Period) is >= 3 and <= 10).ToList();
        var byHarmonics = high.Count >= MinHarmonicCount ? high.Average(point => point.Modulus) : (double?)null;
        var bySlope = hasEarlySystole ? GetEarlySlope(beat) : null;
        if ((options.Zc ?? (options.ZcRule == ZcRule.Slope ? bySlope : byHarmonics)) is not { } zc)
        {
            return null;
        }

        var (pressure, peak) = (beat.PressureMmHg, beat.PressureMmHg.FindMaxIndex());
        double[] forward = [.. pressure.Zip(beat.Flow, (p, q) => (p + q * zc) / 2)];
        double[] reflected = [.. pressure.Zip(forward, (p, f) => p - f)];
        double? atPeakFlow = hasEarlySystole ? pressure[beat.Flow.FindMaxIndex()] : null;
        return new WaveSeparation
        {
            Zc = zc,
            ZcHarmonics = byHarmonics,
            ZcSlope = bySlope,
            Aix1 = (pressure[peak] - atPeakFlow) / pressure.GetRange(),
            Aix2 = reflected.Max() / forward.Max(),
            Aix3 = reflected[forward.FindMaxIndex()] / forward.Max(),
            Aix4 = reflected[peak] / forward[peak],
            Aix5 = (pressure[peak] - atPeakFlow) / atPeakFlow,
            ReflectionMagnitude = reflected.GetRange() / forward.GetRange(),
            ForwardMmHg = forward,
            ReflectedMmHg = reflected,
        };
    }

    private static double? GetEarlySlope(AveragedBeat beat)
    {
        var points = (int)Math.Round(Estimate.EarlyEjectionSeconds / beat.Interval) + 1;
        var (_, slope) = Fit.Line([.. beat.Flow.Take(points)], [.. beat.PressureMmHg.Take(points)]);
        return Windkessel.IsElement(slope) ? slope : null;
    }
}
