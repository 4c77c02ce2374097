using RigGateway.Models.Analysis;
using RigGateway.Reports.Rendering;
using static RigGateway.Numbers;

namespace RigGateway.Reports.Analysis;

/// <summary>The results of a second pressure: the transit to a distal one, and the valve's indices.</summary>
internal static class PairSections
{
    // Below this regurgitant fraction, the valve's section is omitted.
    private const double MinRegurgitation = 0.005;

    public static ReportSection? CreateTransitSection(ArterialAnalysis analysis) =>
        analysis is not { Transit: { } transit, AveragedBeat: { } beat } ? null : new ReportSection(
            LabelMessages.Transit,
            ReportMessages.TransitText,
            transit.DistalMmHg is not { } distal ? [] :
            [
                CreatePairChart(ReportMessages.ProximalAndDistalPressure, beat, LabelMessages.Proximal,
                    LabelMessages.Distal, distal),
            ],
            [
                new ReportTable(
                    LabelMessages.Transit,
                    [new(LabelMessages.Drop, "mmHg"), new(LabelMessages.Transit, "ms"),
                        new(LabelMessages.Distance, "m"), new(LabelMessages.WaveVelocity, "m/s")],
                    [[FormatFixed(transit.DropMmHg, 1), FormatFixed(transit.TransitMs, 1),
                        FormatSignificant(transit.DistanceM),
                        FormatSignificant(transit.PwvMPerS)]])
                { Headline = true, Notes = transit.Reason is { } reason ? [reason] : [] },
            ]);

    public static ReportSection? CreateValveSection(ArterialAnalysis analysis)
    {
        if (analysis is not { Valve: { } valve, AveragedBeat: { } beat }
            || valve is { VentricleMmHg: null, RegurgitantFraction: null or < MinRegurgitation })
        {
            return null;
        }

        Chart?[] charts =
        [
            valve.VentricleMmHg is { } ventricle
                ? CreatePairChart(ReportMessages.PressureAcrossTheValve, beat, LabelMessages.Artery,
                    LabelMessages.Ventricle, ventricle)
                : null,
            valve.ForwardMl is not null && beat.FlowMlPerS is { } flow
                ? new(ReportMessages.FlowThroughTheValve, Axis.Time, Axis.Flow,
                [
                    CreateShiftedTrace(
                        LabelMessages.Forward, beat, [.. flow.Select(value => Math.Max(0, value))], ChartColor.Flow),
                    CreateShiftedTrace(LabelMessages.Backward, beat, [.. flow.Select(value => Math.Min(0, value))],
                        ChartColor.Volume, StrokeStyle.Dashed),
                ])
                : null,
        ];
        return new ReportSection(
            LabelMessages.Valve,
            ReportMessages.ValveText,
            charts.OfType<Chart>(),
            [
                new ReportTable(
                    LabelMessages.Valve,
                    [
                        new(LabelMessages.Forward, "mL"), new(LabelMessages.Closing, "mL"),
                        new(LabelMessages.Leakage, "mL"), new(LabelMessages.Regurgitant, "%"),
                        new(LabelMessages.Gradient, "mmHg"), new(LabelMessages.Area, "cm²"),
                    ],
                    [[FormatFixed(valve.ForwardMl, 1), FormatFixed(valve.ClosingMl, 2), FormatFixed(valve.LeakageMl, 2),
                        FormatFixed(100 * valve.RegurgitantFraction, 1), FormatFixed(valve.MeanGradientMmHg, 1),
                        FormatFixed(valve.EoaCm2, 2)]])
                { Headline = valve.VentricleMmHg is not null, Notes = valve.Reason is { } reason ? [reason] : [] },
            ]);
    }

    private static Chart CreatePairChart(
        Message title, AveragedBeat beat, Message first, Message second, IReadOnlyList<double> other) =>
        new(title, Axis.Time, Axis.Pressure,
        [
            CreateShiftedTrace(first, beat, beat.PressureMmHg, ChartColor.Pressure),
            CreateShiftedTrace(second, beat, other, ChartColor.A, StrokeStyle.Dashed),
        ]);

    /// <summary>The averaged beat from a sixth of a period before its foot, so that no upstroke is cut.</summary>
    private static Trace CreateShiftedTrace(
        Message label, AveragedBeat beat, IReadOnlyList<double> values, ChartColor color,
        StrokeStyle style = StrokeStyle.Solid) =>
        Trace.FromItems(
            label, Enumerable.Range(-values.Count / 6, values.Count),
            step => (step * beat.Interval, values[(step + values.Count) % values.Count]), color) with
        { Style = style };
}
