using RigGateway.Models.Signals;
using RigGateway.Reports.Rendering;

namespace RigGateway.Reports.Analysis;

/// <summary>The conditions' mean beats, superimposed as in Bhavsar (2012).</summary>
internal static class OverlaySection
{
    public static ReportSection? Create(IReadOnlyList<Condition> conditions)
    {
        // An inflow and an outflow have different shapes, so they are never averaged together.
        Chart[] charts =
        [
            new(ComparisonMessages.MeanBeat, Axis.Time, Axis.Pressure, CreateTraces(
                conditions, GetTimes, shape => shape.PressureMmHg)),
            CreateFlowChart(ComparisonMessages.MeanInflow, FlowPosition.Inflow),
            CreateFlowChart(ComparisonMessages.MeanOutflow, FlowPosition.Outflow),
            new(ReportMessages.CompliancePressureLoop, Axis.Pressure, Axis.C with { Include = [0] },
                CreateTraces(conditions, shape => shape.PressureMmHg, shape => shape.Compliance), Loop: true),
        ];
        return charts[0].Traces is [] ? null : new ReportSection(
            ComparisonMessages.MeanBeats,
            ComparisonMessages.OverlayText,
            [.. charts.Where(chart => chart.Traces is not []).Select(AddTraceLabelToTitle)], []);

        Chart CreateFlowChart(Message title, FlowPosition position) => new(
            title, Axis.Time, Axis.Flow,
            CreateTraces(conditions, GetTimes, shape => shape.FlowPosition == position ? shape.FlowMlPerS : null));
    }

    /// <summary>A chart with one trace has no legend, so its title names the trace.</summary>
    private static Chart AddTraceLabelToTitle(Chart chart) =>
        chart.Traces is [var only] ? chart with { Title = chart.Title + ": " + only.Label } : chart;

    /// <summary>A trace for each condition that has the curve. A condition has one style in all charts.</summary>
    private static Trace[] CreateTraces(
        IReadOnlyList<Condition> conditions, Func<NormalizedBeat, double[]> x, Func<NormalizedBeat, double[]?> y) =>
    [
        .. from entry in conditions.Index()
           let recordings = entry.Item.Recordings
           let shapes = recordings.Select(item => item.Shape).OfType<NormalizedBeat>()
               .Where(item => y(item) is not null).ToList()
           where shapes.Count > 0
           select new Trace(
               shapes.Count < recordings.Count
                   ? Message.Concat($"{entry.Item.Label} (n = {shapes.Count})")
                   : new VerbatimMessage(entry.Item.Label),
               AverageCurves(shapes.ConvertAll(shape => x(shape))),
               AverageCurves(shapes.ConvertAll(shape => y(shape)!)),
               Trace.Series[entry.Index % Trace.Series.Length], Trace.Strokes[entry.Index % Trace.Strokes.Length]),
    ];

    private static double[] GetTimes(NormalizedBeat shape) =>
        [.. NormalizedBeat.Phases.Select(phase => phase * shape.Period)];

    private static double[] AverageCurves(List<double[]> curves) =>
        [.. NormalizedBeat.Phases.Select((_, i) => curves.Average(curve => curve[i]))];
}
