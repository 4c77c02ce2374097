using RigGateway.Models.Analysis;
using RigGateway.Models.Windkessels;
using RigGateway.Reports.Rendering;
using static RigGateway.Numbers;

namespace RigGateway.Reports.Analysis;

internal static class FitSections
{
    private static readonly Axis Rms = new("RMS", "mmHg");

    /// <param name="origin">The label of the analysed pressure.</param>
    public static ReportSection? CreateFitSection(ArterialAnalysis analysis, Message origin)
    {
        var fits =
            analysis.Fits.Where(fit => fit.Value is not null).Select(fit => (Kind: fit.Key, Fit: fit.Value!)).ToList();
        ReportTable[] estimates = analysis.Estimates.Count > 0 ? [CreateEstimateTable(analysis.Estimates)] : [];
        if (analysis is not { AveragedBeat: { } beat, Fitted: { } samples })
        {
            return estimates is []
                ? null
                : new ReportSection(LabelMessages.Compliance, ReportMessages.EstimatesOnlyText, [], estimates);
        }

        var (times, ranked) = (beat.GetTimes(), fits[0].Fit.Rank is not null);
        var drawn = fits.Where(fit => fit.Fit.PressureMmHg is not null).ToList();
        Chart[] charts =
        [
            new(ReportMessages.ModelledPressure(origin), Axis.Time, Axis.Pressure,
            [
                new(origin, times, beat.PressureMmHg, ChartColor.Pressure),
                .. drawn.Select(fit => CreateModelTrace(fit.Kind, times, fit.Fit.PressureMmHg!)),
            ]),
            new(ReportMessages.ResidualPressure(origin), Axis.Time,
                Axis.Pressure with { Label = LabelMessages.Residual },
                [.. drawn.Select(fit => CreateModelTrace(
                    fit.Kind, times, [.. beat.PressureMmHg.Zip(fit.Fit.PressureMmHg!, (p, m) => p - m)]))]),
        ];
        var fitText = samples.OnePeriod
            ? ReportMessages.PeriodFitText(samples.Seconds)
            : ReportMessages.BeatsFitText(samples.Seconds, ReportMessages.RunCount(samples.Stretches));
        var text = ranked ? fitText + " " + ReportMessages.UncertaintyText
            : ReportMessages.TwinFitText(samples.Seconds);
        return new ReportSection(
            ReportMessages.WindkesselFits, text, drawn.Count > 0 ? charts : [], [CreateFitTable(fits), .. estimates]);
    }

    public static ReportSection? CreateNonlinearSection(ArterialAnalysis analysis)
    {
        if (analysis is not { AveragedBeat: { } beat, Nonlinear: { Count: > 0 } fits })
        {
            return null;
        }

        return new ReportSection(
            ReportMessages.PressureDependentCompliance,
            ReportMessages.NonlinearText,
            [
                new(ReportMessages.ComplianceThroughTheBeat, Axis.Time, Axis.C with { Include = [0] },
                    [.. fits.Select(fit => CreateModelTrace(fit.Key, beat.GetTimes(), fit.Value.ComplianceMlPerMmHg))]),
                new(ReportMessages.CompliancePressureLoop, Axis.Pressure, Axis.C with { Include = [0] },
                    [.. fits.Select(fit =>
                        CreateModelTrace(
                            fit.Key, beat.PressureMmHg.CloseLoop(), fit.Value.ComplianceMlPerMmHg.CloseLoop()))],
                    Loop: true),
            ],
            [
                new ReportTable(
                    ReportMessages.NonlinearTable,
                    [new(LabelMessages.Model), new("a", "mL/mmHg"), new("b", "1/mmHg"), Axis.R, Axis.Zc, Axis.L,
                        Rms, Rms with { Label = LabelMessages.LinearRms }],
                    [
                        .. fits.Select(fit => new Message[]
                        {
                            fit.Key.ToKebabCase(), FormatSignificant(fit.Value.A), FormatFixed(fit.Value.B, 4),
                            FormatSignificant(fit.Value.R),
                            FormatSignificant(fit.Value.Zc), FormatSignificant(fit.Value.L),
                            FormatFixed(fit.Value.RmsMmHg, 2),
                            FormatFixed(fit.Value.LinearRmsMmHg, 2),
                        }),
                    ])
                {
                    Notes =
                    [
                        .. fits.Where(fit => fit.Value.RmsMmHg > 0.99 * fit.Value.LinearRmsMmHg - 0.02)
                            .Select(fit => ReportMessages.ConstantComplianceFits(fit.Key.ToKebabCase())),
                    ],
                },
            ]);
    }

    private static Trace CreateModelTrace(WindkesselKind kind, IReadOnlyList<double> x, IReadOnlyList<double> y) =>
        kind switch
        {
            WindkesselKind.Wk2 => new(kind.ToKebabCase(), x, y, ChartColor.Model, StrokeStyle.Dashed),
            WindkesselKind.Wk3 => new(kind.ToKebabCase(), x, y, ChartColor.A),
            WindkesselKind.Wk4s => new(kind.ToKebabCase(), x, y, ChartColor.Volume, StrokeStyle.Dotted),
            _ => new(kind.ToKebabCase(), x, y, ChartColor.C, StrokeStyle.DashDot),
        };

    private static ReportTable CreateFitTable(List<(WindkesselKind Kind, ModelFit Fit)> fits)
    {
        (Axis Axis, Func<ModelFit, Message> Cell)[] all =
        [
            (Axis.R, fit => FormatWithError(fit.R, fit.StandardErrors.R)),
            (Axis.C, fit => FormatWithError(fit.C, fit.StandardErrors.C)),
            (Axis.Zc, fit => FormatWithError(fit.Zc, fit.StandardErrors.Zc)),
            (Axis.L, fit => FormatWithError(fit.L, fit.StandardErrors.L)),
            (new(LabelMessages.Floor, "mmHg"), fit => fit.FloorMmHg == 0 ? Unknown
                : Message.Join(
                    " ± ", FormatFixed(fit.FloorMmHg, 1),
                    fit.StandardErrors.FloorMmHg is { } error ? FormatFixed(error, 1) : null)),
            (Rms, fit => FormatFixed(fit.RmsMmHg, 2)),
            (new("ΔAIC"), fit => FormatFixed(fit.DeltaAic, 0)),
        ];
        var columns = all.Where(column => fits.Any(fit => column.Cell(fit.Fit) != Unknown)).ToList();
        return new ReportTable(
            ReportMessages.FittedModels,
            [new(LabelMessages.Model), .. columns.Select(column => column.Axis)],
            [.. fits.Select(
                fit => (Message[])[fit.Kind.ToKebabCase(), .. columns.Select(column => column.Cell(fit.Fit))])])
        {
            Headline = true,
            Notes =
            [
                .. fits.Where(fit => fit.Fit.LocalizedNote is not null)
                    .GroupBy(fit => fit.Fit.LocalizedNote, fit => fit.Kind.ToKebabCase())
                    .Select(group => Message.Join(": ", string.Join(", ", group), group.Key)),
            ],
        };
    }

    private static ReportTable CreateEstimateTable(IReadOnlyDictionary<EstimateMethod, Estimate> estimates) => new(
        ReportMessages.ComplianceByTheClassicalMethods,
        [.. estimates.Keys.Select(method => Axis.C with { Label = GetMethodName(method) })],
        [[.. estimates.Values.Select(estimate => FormatSignificant(estimate.C))]])
    {
        Headline = true,
    };

    private static Message GetMethodName(EstimateMethod method) => method switch
    {
        EstimateMethod.PulsePressure => LabelMessages.PulsePressure,
        EstimateMethod.StrokeVolume => LabelMessages.StrokeOverPulse,
        EstimateMethod.Decay => ReportMessages.DecayMethod,
        EstimateMethod.Area => LabelMessages.Area,
        _ => new VerbatimMessage(method.ToString()),
    };
}
