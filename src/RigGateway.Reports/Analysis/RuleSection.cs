using MathNet.Numerics;
using RigGateway.Models.Analysis;
using RigGateway.Reports.Rendering;
using static RigGateway.Numbers;

namespace RigGateway.Reports.Analysis;

/// <summary>The response of the model of each of Phelps's rules, plotted over the analysed data.</summary>
internal static class RuleSection
{
    private const int FrequencyCount = 120;

    private static readonly Dictionary<ParameterSource, (Message Label, ChartColor Color, StrokeStyle Style)> Styles =
        new()
        {
            [ParameterSource.PhelpsMinimum] = (LabelMessages.Rule1, ChartColor.A, StrokeStyle.Dashed),
            [ParameterSource.PhelpsAfterMinimum] = (LabelMessages.Rule2, ChartColor.B, StrokeStyle.DashDot),
            [ParameterSource.PhelpsPhaseTurn] = (LabelMessages.Rule3, ChartColor.C, StrokeStyle.Solid),
            [ParameterSource.PhelpsWk2] = ("wk2", ChartColor.D, StrokeStyle.Dotted),
        };

    /// <param name="origin">The label of the analysed signals.</param>
    public static ReportSection? Create(ArterialAnalysis analysis, Message origin)
    {
        var rules = analysis.Reconstructions.Where(method => Styles.ContainsKey(method.Method)).ToList();
        if (rules is [] || analysis.Impedance is not { } spectrum)
        {
            return null;
        }

        var (beat, isSpectrumOnly) = (rules[0].Rebuilt.Beat, analysis.Beats is null);
        var (times, hz) = (beat.GetTimes(), Generate.LinearSpaced(FrequencyCount, 0, spectrum[^1].FrequencyHz));
        return new ReportSection(
            ReportMessages.PhelpsRules,
            Message.Join(" ", ReportMessages.RulesText, isSpectrumOnly ? ReportMessages.InflowAssumed : null),
            [
                new(ReportMessages.PressureRebuiltByEachRule, Axis.Time, Axis.Pressure,
                [
                    new(isSpectrumOnly ? LabelMessages.Spectrum : origin, times, beat.PressureMmHg, ChartColor.Text),
                    .. CreateTraces(times, rebuilt => rebuilt.ComputePressure()),
                ]),
                new(ReportMessages.FlowRebuiltByEachRule, Axis.Time, Axis.Flow,
                [
                    new(isSpectrumOnly ? LabelMessages.Assumed : origin, times, beat.Flow, ChartColor.Text),
                    .. CreateTraces(times, rebuilt => rebuilt.ComputeFlow()),
                ]),
                CreateImpedanceChart(
                    ReportMessages.ModulusByEachRule, Axis.Modulus with { Log = true }, point => point.Modulus),
                CreateImpedanceChart(ReportMessages.PhaseByEachRule, Axis.Phase, point => point.PhaseDeg),
            ],
            [CreateComplianceTable(rules) with { Headline = isSpectrumOnly }]);

        IEnumerable<Trace> CreateTraces(double[] x, Func<ReconstructedBeat, double[]> y) =>
            from rule in rules
            let style = Styles[rule.Method]
            select new Trace(style.Label, x, y(rule.Rebuilt), style.Color, style.Style);

        Chart CreateImpedanceChart(Message title, Axis axis, Func<ImpedancePoint, double> selector) => new(
            title, Axis.Frequency, axis,
            [
                Trace.FromItems(isSpectrumOnly ? LabelMessages.Spectrum
                    : origin, spectrum, point => (point.FrequencyHz, selector(point)), ChartColor.Text)
                    with { Style = StrokeStyle.Points },
                .. CreateTraces(hz, rebuilt =>
                    [.. hz.Select(frequency => selector(ImpedancePoint.Create(rebuilt.Model, frequency)))]),
            ]);
    }

    private static ReportTable CreateComplianceTable(List<Reconstruction> rules) => new(
        ReportMessages.BestComplianceTitle,
        [new(LabelMessages.Rule), Axis.C, new("RMS", "mmHg"), Axis.C with { Label = LabelMessages.BestC },
            new(LabelMessages.BestRms, "mmHg")],
        [.. rules.Select(Message[] (rule) =>
        [
            Styles[rule.Method].Label, FormatSignificant(rule.C), FormatFixed(rule.PressureMmHg.Rms, 2),
            FormatSignificant(rule.BestC),
            FormatFixed(rule.BestRmsMmHg, 2),
        ])])
    {
        Notes = rules.Exists(rule => rule.BestC is null) ? [ReportMessages.NoBestCompliance] : [],
    };
}
