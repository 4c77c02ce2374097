using System.Numerics;
using RigGateway.Models.Signals;
using RigGateway.Models.Windkessels;

namespace RigGateway.Models.Analysis;

/// <summary>
/// With no flow to rebuild from, the methods are evaluated on the pressure that the textbook inflow would meet.
/// </summary>
internal static class SpectrumAnalyzer
{
    private const int PointCount = 200;

    public static ArterialAnalysis AnalyzeSpectrum(IReadOnlyList<ImpedancePoint> spectrum)
    {
        if (spectrum is not [{ FrequencyHz: 0 }, _, _, ..]
            || !spectrum.All(
                point => Windkessel.IsElement(point.Modulus) && double.IsFinite(point.PhaseDeg + point.FrequencyHz))
            || spectrum.Zip(spectrum.Skip(1)).Any(pair => pair.First.FrequencyHz >= pair.Second.FrequencyHz))
        {
            throw new ArgumentException(
                "A spectrum begins at 0 Hz, rises through at least two more frequencies, and has positive moduli.",
                nameof(spectrum));
        }

        var (beat, phelps) = (SynthesizeBeat(spectrum), new PhelpsEstimator(spectrum));
        var fit = WindkesselFit.Find(
            WindkesselKind.Wk3, new Signal(beat.PressureMmHg.ToArray(), 1 / beat.Interval), beat.FlowSignal);
        List<Reconstruction> methods =
        [
            .. phelps.GetModels().Select(
                candidate => Reconstruction.Create(candidate.Source, candidate.Model, beat, 0)),
            .. fit is null ? [] : new[] { Reconstruction.Create(ParameterSource.LeastSquares, fit.Model, beat, 0) },
        ];
        return new ArterialAnalysis
        {
            Impedance = spectrum,
            Reconstructions = methods,
            Rcr = RcrBoundary.FromBestModel(methods, 0),
            LeftOut =
            [
                .. new[]
                {
                    ResultMessages.Beats, ResultMessages.Fits, ResultMessages.Estimates, ResultMessages.Nonlinear,
                    ResultMessages.Waves,
                }
                    .Select(result => new Omission(result, AnalysisMessages.SpectrumOnly)),
                .. phelps.Omissions,
            ],
            LocalizedWarnings = [AnalysisMessages.AssumedInflow(60 / beat.Period)],
        };
    }

    /// <summary>
    /// The first frequency is the heart rate if it can be one. The flow holds only harmonics that are known.
    /// </summary>
    private static AveragedBeat SynthesizeBeat(IReadOnlyList<ImpedancePoint> spectrum)
    {
        var lowest = spectrum[1].FrequencyHz;
        var rateHz = lowest >= 0.5 ? lowest : Math.Min(1.2, spectrum[^1].FrequencyHz / 2);
        var shape = new TextbookInflow(bpm: 60);
        var scale = 100 / spectrum[0].Modulus / shape.StrokeMl;
        var flow = Harmonics.ApplyGain(
            [.. Enumerable.Range(0, PointCount).Select(i => shape.At((double)i / PointCount))],
            order => order * rateHz <= 1.01 * spectrum[^1].FrequencyHz ? scale : 0);
        return new AveragedBeat(
            1, 1 / rateHz, Harmonics.ApplyGain(flow, order => InterpolateImpedance(spectrum, order * rateHz)), flow);
    }

    private static Complex InterpolateImpedance(IReadOnlyList<ImpedancePoint> spectrum, double frequencyHz)
    {
        var next = Math.Min(
            spectrum.Count - 1, 1 + spectrum.Skip(1).TakeWhile(point => point.FrequencyHz < frequencyHz).Count());
        var (below, above) = (spectrum[next - 1], spectrum[next]);
        var fraction = Math.Min(1, (frequencyHz - below.FrequencyHz) / (above.FrequencyHz - below.FrequencyHz));

        // A compliance's admittance is linear in frequency, so it is the admittance that is interpolated.
        return 1 / ((1 - fraction) / below.Value + fraction / above.Value);
    }
}
