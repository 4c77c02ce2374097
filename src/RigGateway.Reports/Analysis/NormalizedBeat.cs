using MathNet.Numerics;
using RigGateway.Models.Signals;

namespace RigGateway.Reports.Analysis;

/// <summary>A recording's averaged beat at fixed parts of its period, so that recordings can be averaged.</summary>
internal sealed record NormalizedBeat(
    double Period, double[] PressureMmHg, double[]? FlowMlPerS, FlowPosition? FlowPosition, double[]? Compliance)
{
    /// <summary>From one foot to the next, both included.</summary>
    public static double[] Phases { get; } = Generate.LinearSpaced(201, 0, 1);

    public static NormalizedBeat? FromDocument(AnalysisDocument document) => document.AveragedBeat is { } beat
        ? new NormalizedBeat(
            beat.Period, ResampleAtPhases(beat.PressureMmHg),
            beat.FlowMlPerS is { } flow ? ResampleAtPhases(flow) : null, document.Source.FlowPosition,
            ComparisonMetric.GetNonlinearFit(document.Analysis) is { } fit ? ResampleAtPhases(fit.ComplianceMlPerMmHg)
                : null)
        : null;

    private static double[] ResampleAtPhases(IReadOnlyList<double> period) => Generate.Map(
        Phases, Interpolate.Linear(Generate.LinearSpaced(period.Count + 1, 0, 1), period.CloseLoop()).Interpolate);
}
