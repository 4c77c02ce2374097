using RigGateway.Models.Analysis;
using RigGateway.Reports.Rendering;
using static RigGateway.Numbers;

namespace RigGateway.Reports.Analysis;

internal static class SpectrumSection
{
    private const int MaxRowCount = 300;

    public static ReportSection? Create(ArterialAnalysis analysis)
    {
        if (analysis.Impedance is not { } spectrum)
        {
            return null;
        }

        // If the input is only a spectrum, its parameters are in the summary.
        var (isSpectrumOnly, methods) = (analysis.Beats is null, analysis.Reconstructions);
        double[] hz = [.. spectrum.Select(point => point.FrequencyHz)];
        return new ReportSection(
            LabelMessages.InputImpedance,
            isSpectrumOnly ? ReportMessages.SpectrumOnlyText : ReportMessages.ImpedanceText,
            [
                new(ReportMessages.ModulusOfTheImpedance, Axis.Frequency, Axis.Modulus with { Log = true },
                    CreatePointTraces([.. spectrum.Select(point => point.Modulus)])),
                new(ReportMessages.PhaseOfTheImpedance, Axis.Frequency, Axis.Phase,
                    CreatePointTraces([.. spectrum.Select(point => point.PhaseDeg)])),
            ],
            [
                new ReportTable(
                    ReportMessages.ParametersByEachMethod,
                    [new(LabelMessages.Method), Axis.R, Axis.C, Axis.Zc, new(LabelMessages.PressureRms, "mmHg"),
                        new(LabelMessages.FlowRms, "mL/s")],
                    [
                        .. methods.Select(method => new Message[]
                        {
                            GetMethodName(method), FormatSignificant(method.R), FormatSignificant(method.C),
                            FormatSignificant(method.Zc),
                            FormatFixed(method.PressureMmHg.Rms, 2), FormatFixed(method.FlowMlPerS.Rms, 1),
                        }),
                    ]) { Headline = isSpectrumOnly },
                new ReportTable(
                    ReportMessages.ErrorsTitle,
                    [new(LabelMessages.Method), .. CreateErrorColumns(LabelMessages.Pressure, "mmHg"),
                        .. CreateErrorColumns(LabelMessages.Flow, "mL/s")],
                    [.. methods.Select(method =>
                        (Message[])[GetMethodName(method), .. FormatErrors(method.PressureMmHg, 2),
                            .. FormatErrors(method.FlowMlPerS, 1)])])
                { Folded = true },
                .. analysis.Rcr is { } rcr
                    ? [CreateRcrTable(rcr) with { Headline = isSpectrumOnly, Folded = !isSpectrumOnly }]
                    : Array.Empty<ReportTable>(),
                new ReportTable(
                    ReportMessages.TableOfTheSpectrum,
                    [Axis.Frequency, Axis.Modulus, Axis.Phase],
                    [.. spectrum.Take(MaxRowCount).Select(Message[] (point) =>
                    [
                        FormatFixed(point.FrequencyHz, 2), FormatSignificant(point.Modulus),
                        FormatFixed(point.PhaseDeg, 1),
                    ])])
                { Folded = true },
            ]);

        Trace[] CreatePointTraces(double[] y) =>
        [
            new("", hz, y, ChartColor.Muted, StrokeStyle.Dotted),
            new(LabelMessages.Impedance, hz, y, ChartColor.A, StrokeStyle.Points),
        ];
    }

    private static ReportTable CreateRcrTable(RcrBoundary rcr) => new(
        ReportMessages.RcrTitle,
        [new(LabelMessages.From), new("Rp", "dyn·s/cm⁵"), new("C", "cm⁵/dyn"), new("Rd", "dyn·s/cm⁵"),
            new("Pd", "dyn/cm²")],
        [[GetMethodName(rcr.Method), FormatSignificant(rcr.Rp, 4), FormatSignificant(rcr.C, 4),
            FormatSignificant(rcr.Rd, 4), FormatSignificant(rcr.Pd, 4)]]);

    private static Axis[] CreateErrorColumns(Message signal, string unit) =>
        [new(ReportMessages.SignalAmplitude(signal), unit), new(LabelMessages.DiastolicMean, unit), new("RMS", unit)];

    private static Message[] FormatErrors(ReconstructionErrors errors, int decimals) =>
        [FormatFixed(errors.Amplitude, decimals), FormatFixed(errors.DiastolicMean, decimals),
            FormatFixed(errors.Rms, decimals)];

    private static Message GetMethodName(Reconstruction method) => Message.Join(
        ", ", GetMethodName(method.Method),
        method.Method == ParameterSource.LeastSquares ? method.Model.ToKebabCase() : null);

    private static Message GetMethodName(ParameterSource source) => source switch
    {
        ParameterSource.PhelpsMinimum => LabelMessages.Phelps1Minimum,
        ParameterSource.PhelpsAfterMinimum => LabelMessages.Phelps2AfterMinimum,
        ParameterSource.PhelpsPhaseTurn => LabelMessages.Phelps3PhaseTurn,
        ParameterSource.PhelpsWk2 => new VerbatimMessage("Phelps, wk2"),
        ParameterSource.Shim => new VerbatimMessage("Shim"),
        _ => LabelMessages.LeastSquares,
    };
}
